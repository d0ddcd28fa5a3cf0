/* SPDX-License-Identifier: GPL-2.0 */
/* Frames between the host and the machines. */
#ifndef _KSTP_CORE_FRAMES_H
#define _KSTP_CORE_FRAMES_H

#include "core/types.h"

struct kstp_extension;

/* What a port has heard since its link came up. */
struct kstp_neighbour {
	u64 bridge_id;		/* the sender of the last BPDU */
	u64 first_heard_at;
	struct kstp_mcid mcid;	/* in MSTP, its region */
	u8 mismatch;		/* and how that differs from ours */
	bool heard;
	bool heard_pvst;
	bool speaks_stp;	/* in its last IEEE BPDU, even if the port does not yet */
	bool short_costs;	/* it seems to use 16-bit path costs */
};

/* A leaky bucket that counts thousandths of a frame. */
struct kstp_rx_limit {
	u32 refilled_at;
	u32 spent;
};

/* input.c */
u64 kstp_sender(const struct kstp_bpdu *bpdu);
u64 kstp_port_identity(const struct kstp_port *port);
bool kstp_tells_of_tc(const struct kstp_bpdu *bpdu, const u8 *frame);
void kstp_charge_for_all_vlans(struct kstp_port *port);
void kstp_iport_receive(struct kstp_iport *ip, const struct kstp_bpdu *bpdu);

/* output.c */
bool kstp_send(struct kstp_port *port, size_t len, u16 vid);
void kstp_send_bpdu(struct kstp_port *port, const struct kstp_bpdu *bpdu, u16 vid,
		    const struct kstp_extension *extension);
void kstp_send_for_iport(struct kstp_iport *ip, const struct kstp_bpdu *bpdu,
			 const struct kstp_extension *extension);

#endif /* _KSTP_CORE_FRAMES_H */

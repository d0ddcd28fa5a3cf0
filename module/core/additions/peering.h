/* SPDX-License-Identifier: GPL-2.0 */
/* Peering: two kstp ports that are alone on a link recognise each other. */
#ifndef _KSTP_CORE_ADDITIONS_PEERING_H
#define _KSTP_CORE_ADDITIONS_PEERING_H

#include "core/additions/wire.h"

struct kstp_pace;

struct kstp_peering {
	u64 source;		/* of the neighbour's frames; 0 before the first */
	u32 nonce;		/* the neighbour's, if it is kstp */
	u32 crowded_while;	/* several senders were heard */
	u16 port_number;	/* the neighbour's */
	u8 probes_left;		/* to send in answer to plain BPDUs */
	bool offering;		/* our last probe said that we want to peer */
	bool known;		/* the neighbour is kstp, and wants to peer */
	bool per_vlan;		/* it is a PVST+ trunk */
	bool extends;		/* it has sent an extension since its last probe */
	bool missed;		/* a kstp port was heard while the link was crowded */
};

struct kstp_switch_peering {
	u32 nonce;
	u32 n_starts;		/* of exchanges */
	bool has_extension;	/* the BPDU that is being received has this one: */
	struct kstp_extension extension;
};

bool kstp_is_peered(const struct kstp_iport *ip);
const struct kstp_extension *kstp_received_extension(const struct kstp_iport *ip);
u8 kstp_peering_flags(const struct kstp_port *port);
void kstp_send_probe(struct kstp_port *port);
void kstp_peering_update(struct kstp_port *port);
void kstp_peering_update_iport(struct kstp_iport *ip);
void kstp_peering_restart(struct kstp_port *port);
void kstp_peering_goodbye(struct kstp_port *port);
void kstp_peering_unanswered(struct kstp_iport *ip);
void kstp_peering_rcv_probe(struct kstp_port *port, const struct kstp_probe *probe);
void kstp_peering_rcv_bpdu(struct kstp_port *port, const struct kstp_bpdu *bpdu);
void kstp_peering_pace(const struct kstp_iport *ip, struct kstp_pace *pace);
void kstp_peering_timers(struct kstp_port *port);

#endif /* _KSTP_CORE_ADDITIONS_PEERING_H */

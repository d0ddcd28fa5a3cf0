/* SPDX-License-Identifier: GPL-2.0 */
/* Links that work in one direction only: disputes, and neighbours that fall silent. */
#ifndef _KSTP_CORE_ADDITIONS_ONE_WAY_H
#define _KSTP_CORE_ADDITIONS_ONE_WAY_H

#include "core/types.h"

struct kstp_one_way {
	bool in_dispute;	/* for the operator; the standard's flag is brief */
};

struct kstp_port_one_way {
	bool silent_bridge;	/* a bridge is there, but may not answer */
};

void kstp_one_way_heard(struct kstp_port *port, const struct kstp_bpdu *bpdu);
void kstp_one_way_silence(struct kstp_port *port);
bool kstp_one_way_may_become_edge(const struct kstp_port *port);
void kstp_one_way_message_in(const struct kstp_member *m, struct kstp_msg *msg);
void kstp_one_way_inferior(struct kstp_member *m, const struct kstp_msg *msg);
void kstp_one_way_state_changed(struct kstp_member *m);
void kstp_one_way_role_changed(struct kstp_member *m);

#endif /* _KSTP_CORE_ADDITIONS_ONE_WAY_H */

/* SPDX-License-Identifier: GPL-2.0 */
/* The points at which anything that is not IEEE 802.1Q enters the standard's
 * machines. standard/ calls nothing in cisco/ or additions/ but through these,
 * and hooks.c lists, for each point, all that happens there.
 *
 * Where a hook returns a value, the comment gives the standard's answer.
 */
#ifndef _KSTP_CORE_HOOKS_H
#define _KSTP_CORE_HOOKS_H

#include "core/switch.h"

/* Port Receive and Port Transmit */
bool kstp_hook_bpdu_in(struct kstp_iport *ip, const struct kstp_bpdu *bpdu,
		       bool was_internal);					/* true */
void kstp_hook_bpdu_out(struct kstp_iport *ip, struct kstp_bpdu *bpdu);
void kstp_hook_message_out(struct kstp_member *m, struct kstp_msg *msg);
bool kstp_hook_has_news(struct kstp_iport *ip, bool new_info);			/* new_info */
void kstp_hook_pace(const struct kstp_iport *ip, struct kstp_pace *pace);
void kstp_hook_hello(struct kstp_iport *ip);
u32 kstp_hook_hello_delay(const struct kstp_iport *ip, u32 ms);			/* ms */

/* Port Protocol Migration */
bool kstp_hook_may_migrate(const struct kstp_iport *ip);			/* true */
void kstp_hook_migrated(struct kstp_iport *ip);
void kstp_hook_sensing(struct kstp_iport *ip);

/* Bridge Detection */
bool kstp_hook_starts_as_edge(const struct kstp_port *port);			/* false */
bool kstp_hook_may_become_edge(const struct kstp_iport *ip);			/* true */
u32 kstp_hook_edge_delay(const struct kstp_port *port, u32 ms);			/* ms */

/* Port Information */
bool kstp_hook_message_in(struct kstp_member *m, struct kstp_msg *msg);		/* true */
bool kstp_hook_same_sender(const struct kstp_member *m,
			   const struct kstp_msg *msg);		/* kstp_same_sender() */
bool kstp_hook_accepts_agreement(const struct kstp_member *m,
				 const struct kstp_msg *msg);			/* true */
void kstp_hook_inferior_designated(struct kstp_member *m, const struct kstp_msg *msg);
void kstp_hook_info_expired(struct kstp_member *m);

/* Port Role Selection */
bool kstp_hook_may_be_root_port(struct kstp_member *m, const struct kstp_vector *path,
				bool is_already);				/* true */
void kstp_hook_root_elected(struct kstp_tree *tree, const struct kstp_vector *old,
			    const struct kstp_member *old_port);
bool kstp_hook_may_take_over_lan(const struct kstp_member *m);			/* true */
void kstp_hook_role_selected(struct kstp_member *m);
void kstp_hook_tree_selected(struct kstp_tree *tree, struct kstp_member *old_port);

/* Port Role Transitions and Port State Transition */
void kstp_hook_role_changed(struct kstp_member *m, enum kstp_role old);
void kstp_hook_before_transition(struct kstp_member *m);
u32 kstp_hook_first_delay(const struct kstp_iport *ip, u32 ms);			/* ms */
bool kstp_hook_may_re_root(const struct kstp_member *m);			/* true */
bool kstp_hook_may_time_out(struct kstp_member *m);				/* true */
enum kstp_state kstp_hook_state_limit(const struct kstp_member *m);		/* forwarding */
void kstp_hook_state_changed(struct kstp_member *m);

/* Topology Change */
bool kstp_hook_may_detect(struct kstp_member *m);				/* true */
void kstp_hook_detected(struct kstp_member *m);
void kstp_hook_change_accepted(struct kstp_member *from, bool local);
void kstp_hook_propagating(struct kstp_member *m);
void kstp_hook_inactive(struct kstp_member *m);

/* For apply/: whether @m must discard, whatever state the machines have chosen. */
bool kstp_hook_holds_closed(const struct kstp_member *m);			/* false */

#endif /* _KSTP_CORE_HOOKS_H */

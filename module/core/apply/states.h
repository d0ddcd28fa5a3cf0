/* SPDX-License-Identifier: GPL-2.0 */
/* Port states on their way to a host that puts them in force late. */
#ifndef _KSTP_CORE_APPLY_STATES_H
#define _KSTP_CORE_APPLY_STATES_H

#include "core/types.h"

struct kstp_applied {
	struct list_head change;	/* in the switch's blocks or opens */
	struct kstp_port *cause_port;	/* with cause, what asked for the change */
	u32 forward_transitions;
	u8 cause;
	u8 in_force;			/* enum kstp_state */
	bool must_block;		/* it is too late to withdraw the block */
	bool blocking;			/* counts in n_blocking */
};

struct kstp_iport_applied {
	u8 n_blocking;
	bool waiting;			/* for the instance's n_blocking to reach 0 */
};

struct kstp_instance_applied {
	u32 n_blocking;			/* blocks that the host has yet to confirm */
	u32 stall_while;
	bool stalled;			/* the host has been late with them for long */
};

/* Work for the host. */
struct kstp_actions {
	struct list_head blocks;
	struct list_head opens;
	struct list_head flushes;
	u32 n_forwarding;
};

void kstp_queue_change(struct kstp_member *m);
void kstp_review_state(struct kstp_member *m);
void kstp_review_states(struct kstp_iport *ip);
void kstp_force_block(struct kstp_member *m);
void kstp_assume_state(struct kstp_member *m, enum kstp_state state);
bool kstp_stays_open(const struct kstp_member *m);
bool kstp_wait_for_blocks(struct kstp_iport *ip);
void kstp_stall_timers(struct kstp_instance *inst);

#endif /* _KSTP_CORE_APPLY_STATES_H */

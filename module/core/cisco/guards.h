/* SPDX-License-Identifier: GPL-2.0 */
/* BPDU guard, root guard, loop guard and bridge assurance. */
#ifndef _KSTP_CORE_CISCO_GUARDS_H
#define _KSTP_CORE_CISCO_GUARDS_H

#include "core/types.h"

struct kstp_member_guards {
	bool loop_guarded:1;
	bool root_guarded:1;
};

struct kstp_assurance {
	u32 silence_while;
};

struct kstp_port_guards {
	u32 recovery_while;
	bool bpdu_guarded;
	bool loop_guarded;	/* carries the members' flag across a restart */
};

void kstp_guards_heard(struct kstp_iport *ip, const struct kstp_bpdu *bpdu);
void kstp_guards_configure(struct kstp_iport *ip);
void kstp_guards_release(struct kstp_port *port);

void kstp_root_guard_update(struct kstp_member *m);
void kstp_loop_guard_trip(struct kstp_member *m);

bool kstp_has_assurance(const struct kstp_iport *ip);
void kstp_assurance_hello(struct kstp_iport *ip);
void kstp_assurance_trip(struct kstp_iport *ip);
void kstp_assurance_timers(struct kstp_iport *ip);

void kstp_bpdu_guard(struct kstp_port *port);
void kstp_bpdu_guard_clear(struct kstp_port *port);
void kstp_recovery_start(struct kstp_port *port);
void kstp_bpdu_guard_timers(struct kstp_port *port);

#endif /* _KSTP_CORE_CISCO_GUARDS_H */

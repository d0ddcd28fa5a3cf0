/* SPDX-License-Identifier: GPL-2.0 */
/* Additions that change only when things happen. */
#ifndef _KSTP_CORE_ADDITIONS_TIMING_H
#define _KSTP_CORE_ADDITIONS_TIMING_H

#include "core/types.h"

struct kstp_first_repeats {
	u32 repeat_when;
	u8 sent;
};

void kstp_first_repeats_start(struct kstp_port *port);
void kstp_first_repeats_timers(struct kstp_port *port);
u32 kstp_first_delay(const struct kstp_iport *ip, u32 max_age);
void kstp_first_delay_migrated(struct kstp_iport *ip);
void kstp_quiet_lan(struct kstp_member *m);
void kstp_quiet_lan_message_in(const struct kstp_member *m, struct kstp_msg *msg);
void kstp_remember_version(struct kstp_iport *ip);
u32 kstp_shared_hello_delay(const struct kstp_iport *ip, u32 ms);

#endif /* _KSTP_CORE_ADDITIONS_TIMING_H */

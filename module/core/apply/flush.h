/* SPDX-License-Identifier: GPL-2.0 */
/* fdbFlush: requests to the host to remove learned addresses. */
#ifndef _KSTP_CORE_APPLY_FLUSH_H
#define _KSTP_CORE_APPLY_FLUSH_H

#include "core/types.h"

struct kstp_flush {
	struct kstp_member *next;	/* in the port's list, while queued */
	u32 flush_while;
	u32 window_at;
	u8 spent;			/* of the allowance for this window */
	bool queued:1;
	bool again:1;			/* flush_while stands for 802.1D's short ageing */
	bool learned:1;			/* it may have addresses, and is no edge */
	bool inherited:1;		/* it may have addresses from before this tree */
};

struct kstp_port_flushes {
	struct list_head node;		/* in the switch, while it has flushes */
	struct kstp_member *first;
};

void kstp_flush(struct kstp_member *m);
void kstp_fdb_flush(struct kstp_member *m, const struct kstp_member *from);
void kstp_flush_opened(struct kstp_member *m);
void kstp_flush_detected(struct kstp_member *m);
void kstp_flush_inactive(struct kstp_member *m);
void kstp_flush_blocked(struct kstp_member *m);
void kstp_flush_edge(struct kstp_member *m);
void kstp_flush_timers(struct kstp_iport *ip);
void kstp_forget_flush(struct kstp_member *m);

#endif /* _KSTP_CORE_APPLY_FLUSH_H */

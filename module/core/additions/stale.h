/* SPDX-License-Identifier: GPL-2.0 */
/* Gets rid of stale information sooner than by ageing. */
#ifndef _KSTP_CORE_ADDITIONS_STALE_H
#define _KSTP_CORE_ADDITIONS_STALE_H

#include "core/types.h"

struct kstp_retraction {
	u64 source;		/* of the last frame whose information was kept */
};

struct kstp_quick_answer {
	bool answered;		/* an inferior BPDU, since the last hello */
};

bool kstp_retract(struct kstp_member *m, const struct kstp_msg *msg);
void kstp_retract_mstis(struct kstp_iport *ip, const struct kstp_bpdu *bpdu);
void kstp_quick_answer(struct kstp_member *m);
void kstp_quick_answer_hello(struct kstp_iport *ip);

#endif /* _KSTP_CORE_ADDITIONS_STALE_H */

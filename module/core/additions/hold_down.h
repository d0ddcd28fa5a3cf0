/* SPDX-License-Identifier: GPL-2.0 */
/* Cuts a count to infinity short where strangers keep it going. */
#ifndef _KSTP_CORE_ADDITIONS_HOLD_DOWN_H
#define _KSTP_CORE_ADDITIONS_HOLD_DOWN_H

#include "core/types.h"

struct kstp_hold_down {
	u64 root_id;		/* the root that the setbacks are about; 0 for none */
	u32 setback_at;		/* the last one */
	u32 review_when;	/* runs while a path is being refused */
	u16 length;		/* of the path before the first */
	u8 stage;		/* selects the time for which the last one holds */
};

bool kstp_hold_down_admits(struct kstp_member *m, const struct kstp_vector *path);
void kstp_hold_down_elected(struct kstp_tree *tree, const struct kstp_vector *old);
void kstp_hold_down_timers(struct kstp_tree *tree);

#endif /* _KSTP_CORE_ADDITIONS_HOLD_DOWN_H */

/* SPDX-License-Identifier: GPL-2.0 */
/* Keeps a new root port closed for a moment, if the old one still has its link. */
#ifndef _KSTP_CORE_ADDITIONS_DETOUR_H
#define _KSTP_CORE_ADDITIONS_DETOUR_H

#include "core/types.h"

struct kstp_detour {
	u32 patience_while;	/* runs while the root port is new */
	bool asking;		/* its peer has yet to answer */
};

bool kstp_detour_asks(const struct kstp_member *m);
bool kstp_detour_holds_closed(const struct kstp_member *m);
void kstp_detour_review(struct kstp_tree *tree);
void kstp_detour_tree_selected(struct kstp_tree *tree, struct kstp_member *old_port);
void kstp_detour_confirmed(struct kstp_member *m);
void kstp_detour_timers(struct kstp_tree *tree);

#endif /* _KSTP_CORE_ADDITIONS_DETOUR_H */

/* SPDX-License-Identifier: GPL-2.0 */
/* Keeps a bridge from following a path that may be an echo of its own offers. */
#ifndef _KSTP_CORE_ADDITIONS_FEASIBILITY_H
#define _KSTP_CORE_ADDITIONS_FEASIBILITY_H

#include "core/types.h"

/* How long a slow peer may keep a bridge from a better path. */
#define KSTP_PATIENCE	50

struct kstp_feasibility {
	bool followed:1;	/* it has been the root port since the floor last rose */
	bool exposed:1;		/* the peer may hold an offer of ours */
	bool outdated:1;	/* and that may be better than our present offer */
};

struct kstp_tree_feasibility {
	struct kstp_vector floor;	/* the best offer that any peer may hold */
	u32 patience_while;
	u16 n_exposed;
	u16 n_outdated;
	bool refusing;			/* the last election passed over a path */
};

bool kstp_feasibility_admits(struct kstp_member *m);
bool kstp_may_confirm(const struct kstp_member *m);
void kstp_feasibility_unfollow(struct kstp_member *m);
void kstp_feasibility_sent(struct kstp_member *m);
void kstp_feasibility_withdrawn(struct kstp_member *m);
void kstp_feasibility_confirmed(struct kstp_member *m);
void kstp_feasibility_reset(struct kstp_member *m);
void kstp_feasibility_tree_selected(struct kstp_tree *tree, bool worse);
void kstp_feasibility_timers(struct kstp_tree *tree);

#endif /* _KSTP_CORE_ADDITIONS_FEASIBILITY_H */

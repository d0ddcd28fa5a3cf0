/* SPDX-License-Identifier: GPL-2.0 */
/* Keeps a root that has stepped down from following its own old claim. */
#ifndef _KSTP_CORE_ADDITIONS_OWN_ROOT_H
#define _KSTP_CORE_ADDITIONS_OWN_ROOT_H

#include "core/types.h"

struct kstp_own_root {
	u32 echo_while;		/* other bridges may still repeat the old claim */
};

bool kstp_is_own_root(const struct kstp_member *m);
void kstp_own_root_elected(struct kstp_tree *tree, const struct kstp_vector *old);
void kstp_own_root_timers(struct kstp_tree *tree);

#endif /* _KSTP_CORE_ADDITIONS_OWN_ROOT_H */

/* SPDX-License-Identifier: GPL-2.0 */
/* Keeps an old root port that speaks 802.1D open, where blocking it would cost 30 s. */
#ifndef _KSTP_CORE_ADDITIONS_OLD_ROOT_PORT_H
#define _KSTP_CORE_ADDITIONS_OLD_ROOT_PORT_H

#include "core/types.h"

struct kstp_old_root_port {
	u32 head_start_while;
};

void kstp_old_root_port_elected(struct kstp_tree *tree, const struct kstp_vector *old,
				const struct kstp_member *old_port);
bool kstp_stays_alternate(const struct kstp_member *m);
bool kstp_spares_old_root_port(const struct kstp_member *m);
void kstp_old_root_port_timers(struct kstp_tree *tree);

#endif /* _KSTP_CORE_ADDITIONS_OLD_ROOT_PORT_H */

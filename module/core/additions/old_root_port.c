// SPDX-License-Identifier: GPL-2.0
/* Keeps an old root port that speaks 802.1D open, where blocking it would cost 30 s.
 *
 * A bridge that becomes the root keeps its old root port forwarding, so it stays below
 * the bridges that were above it until they hear the news. If one of them hears it
 * first on a link that was blocked, it agrees without a sync, and that closes a loop.
 *
 * So Alternate Ports keep their role for a while, and the news goes the old way first.
 * The old tree carries all traffic meanwhile.
 */

#include "core/switch.h"

/* An 802.1D bridge may hold a BPDU back for a second. */
#define HEAD_START	KSTP_SECOND

void kstp_old_root_port_elected(struct kstp_tree *tree, const struct kstp_vector *old,
				const struct kstp_member *old_port)
{
	const struct kstp_member *root_port = tree->selection.root_port;

	if (tree->index || !old_port || old_port == root_port || !old_port->pst.forward ||
	    kstp_iport_of(old_port)->ppm.send_rstp || !kstp_rstp_version(tree->sw) ||
	    !kstp_has_addition(tree->sw, KSTP_ADD_OLD_ROOT_PORT))
		return;

	/* A new root port that has yet to open blocks the old one, by reRoot. */
	if (tree->selection.root_priority.root_id < old->root_id &&
	    (!root_port || root_port->pst.forward))
		kstp_start_instance(tree->instance, &tree->old_root_port.head_start_while,
				    HEAD_START);
}

bool kstp_stays_alternate(const struct kstp_member *m)
{
	return m->tree->old_root_port.head_start_while && m->prt.role == KSTP_ROLE_ALTERNATE &&
	       kstp_iport_of(m)->ppm.send_rstp;
}

/* In STP, a new root port waits for its timers anyway. The standard still blocks the old
 * one at once, although the same news may make that the root port again a moment later.
 * The kernel's STP leaves it open. So does kstp, if its rrWhile ends before the new port
 * opens, and two forward delays cover max age as 802.1D requires.
 */
bool kstp_spares_old_root_port(const struct kstp_member *m)
{
	const struct kstp_iport *ip = kstp_iport_of(m);
	const struct kstp_switch *sw = m->tree->sw;
	struct kstp_member *other;
	u32 opens_in;

	if (kstp_rstp_version(sw) || !kstp_has_addition(sw, KSTP_ADD_OLD_ROOT_PORT) ||
	    2 * kstp_fwd_delay(ip) < kstp_max_age(ip) + 2 * KSTP_SECOND)
		return false;

	opens_in = kstp_remaining(sw, m->prt.fd_while) + (m->pst.learn ? 0 : kstp_fwd_delay(ip));
	kstp_for_each_in_tree(other, m->tree)
		if (kstp_remaining(sw, other->prt.rr_while) > opens_in)
			return false;
	return true;
}

void kstp_old_root_port_timers(struct kstp_tree *tree)
{
	if (kstp_instance_expired(tree->instance, &tree->old_root_port.head_start_while))
		kstp_reselect_tree(tree);
}

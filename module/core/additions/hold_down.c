// SPDX-License-Identifier: GPL-2.0
/* Cuts a count to infinity short where strangers keep it going.
 *
 * A stranger cannot confirm that an old offer is gone, as a peer does. So time has to
 * tell an echo from a real path: bad news follows an echo, and a real path stays.
 *
 * A setback is an election that loses the root, or finds a path with more hops. After
 * one, the bridge refuses strangers' longer paths to that root for a while. That
 * withdraws its own offers, and an echo dies out.
 */

#include <linux/kernel.h>
#include <linux/minmax.h>

#include "core/switch.h"

/* Setbacks that are further apart than this, after their holds, are unrelated. */
#define IN_A_ROW	(3 * KSTP_SECOND)

/* One longer path is an ordinary failover, and is taken at once. The last time has to
 * outlast strangers that have used up their hold counts, and send once a second.
 */
static const u16 hold_times[] = { 0, 20, 200, 2200 };

#define ROOT_LOST	1	/* the least stage after the root has been lost */

/* Grows with each hop. A region counts its own in remainingHops. */
static u16 length(const struct kstp_vector *path)
{
	return path->times.message_age << 8 | (u8)~path->times.remaining_hops;
}

static u32 time_left(const struct kstp_tree *tree, u32 extra)
{
	u32 time = hold_times[tree->hold_down.stage] + extra;

	return time - min(time, kstp_since(tree->sw, tree->hold_down.setback_at));
}

/* An echo that comes in by @m must have left by another port to a bridge. */
static bool may_be_on_a_cycle(const struct kstp_member *m)
{
	struct kstp_member *other;

	kstp_for_each_in_tree(other, m->tree)
		if (other != m && kstp_iport_of(other)->enabled &&
		    !kstp_port_of(other)->bdm.oper_edge)
			return true;
	return false;
}

/* Towards 802.1D, old information stays for max age whatever we do. */
bool kstp_hold_down_admits(struct kstp_member *m, const struct kstp_vector *path)
{
	struct kstp_tree *tree = m->tree;
	struct kstp_hold_down *hold = &tree->hold_down;

	if (kstp_root_of(tree, path) != hold->root_id || length(path) <= hold->length ||
	    kstp_exchanges(m) || !kstp_iport_of(m)->ppm.send_rstp || !time_left(tree, 0) ||
	    !may_be_on_a_cycle(m))
		return true;

	kstp_start_instance(tree->instance, &hold->review_when, time_left(tree, 0));
	return false;
}

static void set_back(struct kstp_tree *tree, const struct kstp_vector *old, bool root_lost)
{
	struct kstp_hold_down *hold = &tree->hold_down;
	u64 root_id = kstp_root_of(tree, old);

	if (!hold->root_id || root_id < hold->root_id || !time_left(tree, IN_A_ROW)) {
		hold->root_id = root_id;
		hold->length = length(old);
		hold->stage = 0;
	} else if (root_id != hold->root_id || time_left(tree, 0)) {
		return;
	} else if (hold->stage < ARRAY_SIZE(hold_times) - 1) {
		hold->stage++;
	}

	if (root_lost && !hold->stage)
		hold->stage = ROOT_LOST;
	hold->setback_at = tree->sw->now;
}

void kstp_hold_down_elected(struct kstp_tree *tree, const struct kstp_vector *old)
{
	const struct kstp_vector *new = &tree->selection.root_priority;
	u64 root_id = kstp_root_of(tree, new), old_id = kstp_root_of(tree, old);
	struct kstp_member *root_port = tree->selection.root_port;

	if (root_id == tree->hold_down.root_id && length(new) <= tree->hold_down.length)
		tree->hold_down.root_id = 0;
	if (kstp_path_cmp(new, old) <= 0 || (root_id == old_id && length(new) <= length(old)) ||
	    !kstp_has_addition(tree->sw, KSTP_ADD_HOLD_DOWN))
		return;

	set_back(tree, old, root_id != old_id);
	if (root_port && !kstp_hold_down_admits(root_port, new))
		kstp_reselect_tree(tree);
}

/* While a port is up this runs once a hello time, long before the clock can wrap round. */
void kstp_hold_down_timers(struct kstp_tree *tree)
{
	if (tree->hold_down.root_id && !time_left(tree, IN_A_ROW))
		tree->hold_down.root_id = 0;
	if (kstp_instance_expired(tree->instance, &tree->hold_down.review_when))
		kstp_reselect_tree(tree);
}

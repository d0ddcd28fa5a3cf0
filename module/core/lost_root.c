// SPDX-License-Identifier: GPL-2.0
/* Two precautions for the moments after the way to the root got longer or was
 * lost. The standard has neither, and a neighbour cannot tell them from a slow
 * link or a lost one.
 *
 * Quiet. The news travels on until it meets an alternate port. Each bridge on
 * the way that is better than those before it claims to be the root, and would
 * send that back too, using up the hold counts that the real answer needs a
 * moment later. So the port that the news came from says nothing for a moment.
 *
 * Doubt. If the root is dead, the bridges of a mesh go on offering each other
 * ways to it, each longer than the last, until max age ends that. So a bridge
 * that keeps being set back refuses the root for a while, which withdraws its
 * own offers. What is still offered afterwards is real.
 */

#include "machines.h"

#define QUIET_TIME	50

/* Two setbacks at once earn a short doubt. Many in a row mean that the hold
 * count is pacing the offers, and the doubt must outlast a few of its pauses.
 */
#define AT_ONCE		100
#define SHORT_DOUBT	20
#define MANY_SETBACKS	4
#define IN_A_ROW	(6 * KSTP_SECOND)
#define LONG_DOUBT	(3 * KSTP_SECOND + 200)

static void keep_quiet(struct kstp_tree *tree, struct kstp_member *m)
{
	struct kstp_instance *inst = tree->instance;

	if (tree->quiet_port || m->info_is != KSTP_INFO_RECEIVED ||
	    kstp_port_of(m)->fast.state == KSTP_FAST_STATE_ACTIVE)
		return;

	tree->quiet_port = m;
	if (!inst->quiet_while)
		kstp_start_instance(inst, &inst->quiet_while, QUIET_TIME);
}

void kstp_end_quiet(struct kstp_tree *tree)
{
	if (tree->quiet_port)
		kstp_queue(kstp_iport_of(tree->quiet_port));
	tree->quiet_port = NULL;
}

static void doubt(struct kstp_tree *tree, u32 time)
{
	struct kstp_instance *inst = tree->instance;

	tree->doubting = true;
	if (kstp_remaining(tree->sw, inst->doubt_while) < time)
		kstp_start_instance(inst, &inst->doubt_while, time);
}

void kstp_end_doubt(struct kstp_tree *tree)
{
	if (tree->doubting)
		kstp_reselect_tree(tree);
	tree->doubting = false;
}

/* In bridges, give or take a constant. */
static int distance(const struct kstp_vector *v)
{
	return v->times.message_age - v->times.remaining_hops;
}

/* A way that is as short as before cannot have gone round in a circle. */
bool kstp_in_doubt(const struct kstp_tree *tree, const struct kstp_vector *path)
{
	return tree->doubting && kstp_root_of(tree, path) == tree->lost_root_id &&
	       distance(path) > tree->lost_distance;
}

/* True if the root is in doubt from now on. */
static bool set_back(struct kstp_tree *tree, const struct kstp_vector *old,
		     bool hearsay)
{
	u64 root_id = kstp_root_of(tree, old);
	struct kstp_switch *sw = tree->sw;
	u32 gap = kstp_since(sw, tree->set_back_at);

	if (tree->doubting)
		return false;

	if (!tree->setbacks || root_id < tree->lost_root_id || gap >= IN_A_ROW) {
		tree->setbacks = 0;
		tree->lost_root_id = root_id;
		tree->lost_distance = distance(old);
	}
	if (root_id != tree->lost_root_id)
		return false;

	tree->set_back_at = sw->now;
	if (tree->setbacks < MANY_SETBACKS)
		tree->setbacks++;
	if (!hearsay || !kstp_rstp_version(sw))
		return false;

	if (tree->setbacks == MANY_SETBACKS)
		doubt(tree, LONG_DOUBT);
	else if (tree->setbacks > 1 && gap < AT_ONCE)
		doubt(tree, SHORT_DOUBT);
	return tree->doubting;
}

/* Looks at the outcome of an election; true if it must be held again. */
bool kstp_review_root(struct kstp_tree *tree, const struct kstp_vector *old,
		      struct kstp_member *old_port)
{
	const struct kstp_vector *new = &tree->root_priority;
	u64 root_id = kstp_root_of(tree, new);
	u64 old_id = kstp_root_of(tree, old);

	if (root_id <= tree->lost_root_id) {
		kstp_end_quiet(tree);
		if (distance(new) <= tree->lost_distance)
			tree->setbacks = 0;
	}
	if (!old_port || kstp_path_cmp(new, old) <= 0 ||
	    (root_id == old_id && distance(new) <= distance(old)))
		return false;

	if (set_back(tree, old, old_port->info_is != KSTP_INFO_DISABLED))
		return true;
	if (root_id > old_id && tree->setbacks == 1)
		keep_quiet(tree, old_port);
	return false;
}

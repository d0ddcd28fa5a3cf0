// SPDX-License-Identifier: GPL-2.0
/* Keeps a new root port closed for a moment, if the old one still has its link.
 *
 * Frames that came the old way may be about to arrive by the new one too, and would be
 * delivered twice. So may the bad news that caused the move, which makes the new way a
 * detour. The port therefore opens once its peer has answered a question, which takes one
 * round trip, and while what it hears is better than the floor of feasibility.c.
 *
 * The election does not wait, or the bridges below would hear of the loss of a root that
 * is alive.
 */

#include "core/switch.h"

bool kstp_detour_asks(const struct kstp_member *m)
{
	return m->tree->detour.asking && m == m->tree->selection.root_port;
}

bool kstp_detour_holds_closed(const struct kstp_member *m)
{
	const struct kstp_tree *tree = m->tree;

	if (m != tree->selection.root_port || m->applied.in_force != KSTP_STATE_DISCARDING)
		return false;
	return tree->detour.asking ||
	       (tree->detour.patience_while && tree->feasibility.n_outdated &&
		kstp_vector_cmp(&m->info.priority, &tree->feasibility.floor) >= 0);
}

/* To follow a change of what the root port hears, or of the floor. */
void kstp_detour_review(struct kstp_tree *tree)
{
	if (tree->detour.patience_while && tree->selection.root_port)
		kstp_review_state(tree->selection.root_port);
}

/* A peer that waits for a permit has sent no frames. */
static bool may_duplicate(const struct kstp_member *root_port, const struct kstp_member *old_port)
{
	return root_port && old_port && kstp_exchanges(root_port) && kstp_exchanges(old_port) &&
	       root_port->applied.in_force == KSTP_STATE_DISCARDING &&
	       !(root_port->question.peer_wants & KSTP_TREE_CLOSED);
}

void kstp_detour_tree_selected(struct kstp_tree *tree, struct kstp_member *old_port)
{
	struct kstp_member *was_held = tree->detour.patience_while ? old_port : NULL;
	struct kstp_member *root_port = tree->selection.root_port;

	if (root_port == old_port) {
		kstp_detour_review(tree);
		return;
	}

	tree->detour = (struct kstp_detour) {};
	if (may_duplicate(root_port, old_port) &&
	    kstp_has_addition(tree->sw, KSTP_ADD_FEASIBILITY)) {
		tree->detour.asking = true;
		kstp_start_instance(tree->instance, &tree->detour.patience_while, KSTP_PATIENCE);
		kstp_ask(root_port);
	}
	if (root_port)
		kstp_review_state(root_port);
	if (was_held)
		kstp_review_state(was_held);
}

void kstp_detour_confirmed(struct kstp_member *m)
{
	if (!kstp_detour_asks(m))
		return;

	m->tree->detour.asking = false;
	kstp_review_state(m);
}

void kstp_detour_timers(struct kstp_tree *tree)
{
	if (!kstp_instance_expired(tree->instance, &tree->detour.patience_while))
		return;

	tree->detour.asking = false;
	if (tree->selection.root_port)
		kstp_review_state(tree->selection.root_port);
}

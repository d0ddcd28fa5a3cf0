// SPDX-License-Identifier: GPL-2.0
/* Keeps a bridge from following a path that may be an echo of its own offers, which
 * is how RSTP counts to infinity.
 *
 * A path that runs through this bridge is worse than the offer that it came from. So
 * the bridge takes a new root port only if what that port hears is better than the
 * floor: the best offer that any of its peers may still hold. When its own offer gets
 * worse, it asks them to confirm that, and the floor rises once all have. A peer that
 * is below us confirms only when its own floor has risen, so by then the old offer is
 * gone from every bridge below. This is the feasibility condition of DUAL and Babel.
 *
 * It is only for speed. permit.c rules loops out, so a bridge may stop waiting.
 */

#include "core/switch.h"

bool kstp_feasibility_admits(struct kstp_member *m)
{
	struct kstp_tree_feasibility *tree = &m->tree->feasibility;

	if (!tree->n_exposed || !kstp_exchanges(m) ||
	    kstp_vector_cmp(&m->info.priority, &tree->floor) < 0)
		return true;

	tree->refusing = true;
	return false;
}

bool kstp_may_confirm(const struct kstp_member *m)
{
	const struct kstp_tree_feasibility *tree = &m->tree->feasibility;

	if (m->prt.role == KSTP_ROLE_ROOT)
		return kstp_vector_cmp(&tree->floor, &m->info.priority) > 0;
	return !m->feasibility.followed;
}

/* The peer of @m is not designated, so it no longer counts on us to confirm. */
void kstp_feasibility_unfollow(struct kstp_member *m)
{
	if (!(m->question.peer_wants & KSTP_TREE_CONFIRM))
		m->feasibility.followed = false;
}

static void set_flags(struct kstp_member *m, bool exposed, bool outdated)
{
	m->tree->feasibility.n_exposed += exposed - m->feasibility.exposed;
	m->tree->feasibility.n_outdated += outdated - m->feasibility.outdated;
	m->feasibility.exposed = exposed;
	m->feasibility.outdated = outdated;
}

static void raise_floor(struct kstp_tree *tree)
{
	struct kstp_tree_feasibility *feasibility = &tree->feasibility;
	struct kstp_member *m;

	if (feasibility->n_outdated)
		return;

	if (feasibility->refusing && kstp_vector_cmp(&tree->exchange.offer, &feasibility->floor))
		kstp_reselect_tree(tree);
	feasibility->floor = tree->exchange.offer;
	feasibility->refusing = false;
	feasibility->patience_while = 0;
	kstp_for_each_in_tree(m, tree) {
		if (m->feasibility.followed)
			kstp_answer_may_change(m);
		m->feasibility.followed = m == tree->selection.root_port;
	}
	kstp_detour_review(tree);
}

/* To follow each BPDU. */
void kstp_feasibility_sent(struct kstp_member *m)
{
	if (kstp_exchanges(m) && kstp_told_designated(m) &&
	    kstp_has_addition(m->tree->sw, KSTP_ADD_FEASIBILITY))
		set_flags(m, true, m->feasibility.outdated);
}

/* @m is no longer designated. */
void kstp_feasibility_withdrawn(struct kstp_member *m)
{
	if (!m->feasibility.outdated)
		set_flags(m, false, false);
}

void kstp_feasibility_confirmed(struct kstp_member *m)
{
	if (!m->feasibility.outdated)
		return;

	set_flags(m, m->prt.role == KSTP_ROLE_DESIGNATED, false);
	raise_floor(m->tree);
}

void kstp_feasibility_reset(struct kstp_member *m)
{
	kstp_feasibility_confirmed(m);
	set_flags(m, false, false);
}

static void stop_waiting(struct kstp_tree *tree)
{
	struct kstp_member *m;

	kstp_for_each_in_tree(m, tree)
		kstp_feasibility_confirmed(m);
}

void kstp_feasibility_tree_selected(struct kstp_tree *tree, bool worse)
{
	struct kstp_tree_feasibility *feasibility = &tree->feasibility;
	struct kstp_member *m;

	if (feasibility->n_outdated &&
	    kstp_vector_cmp(&tree->exchange.offer, &feasibility->floor) <= 0) {
		stop_waiting(tree);
	} else if (worse && feasibility->n_exposed) {
		kstp_for_each_in_tree(m, tree) {
			if (!m->feasibility.exposed)
				continue;
			set_flags(m, true, true);
			kstp_ask(m);
		}
	}

	if (tree->selection.root_port)
		tree->selection.root_port->feasibility.followed = true;
	raise_floor(tree);
	if (feasibility->n_outdated && !feasibility->patience_while)
		kstp_start_instance(tree->instance, &feasibility->patience_while, KSTP_PATIENCE);
}

void kstp_feasibility_timers(struct kstp_tree *tree)
{
	if (kstp_instance_expired(tree->instance, &tree->feasibility.patience_while))
		stop_waiting(tree);
}

// SPDX-License-Identifier: GPL-2.0
/* Rules out loops among peers, whatever the delays. A port forwards if the standard's
 * machines want that and these rules allow it:
 *
 * 1. A Designated Port needs a permit from its peer, asked for since it took the role.
 * 2. A peer grants one if it is not designated itself and its blocks are in force. A
 *    Root Port also waits until its bridge's floor is worse than the offer that it hears.
 *    The floor is the best offer for which any port of the bridge still has a permit.
 * 3. A bridge that takes a new root port whose offer is not better than its floor
 *    gives up the permits for old offers first.
 *
 * So every open link has a Root Port at one end, and following Root Ports leads to
 * ever better floors, never in a circle. Documentation/peering.md has the argument.
 */

#include "core/switch.h"

bool kstp_uses_permits(const struct kstp_iport *ip)
{
	return ip->exchange.active && kstp_has_addition(ip->port->sw, KSTP_ADD_PERMITS);
}

/* These two hold for an MSTI before its port has learned where the peer is. */
bool kstp_wants_permit(const struct kstp_member *m)
{
	return m->prt.role == KSTP_ROLE_DESIGNATED && m->permit.held != KSTP_PERMIT_PRESENT &&
	       kstp_uses_permits(kstp_iport_of(m));
}

bool kstp_awaits_permit(const struct kstp_member *m)
{
	return kstp_wants_permit(m) && m->permit.held == KSTP_PERMIT_NONE;
}

/* Until the peer has answered once, it may not know which region we are in. */
bool kstp_lacks_permit(const struct kstp_member *m)
{
	const struct kstp_iport *ip = kstp_iport_of(m);

	if (!kstp_uses_permits(ip))
		return false;
	if (!ip->exchange.met || kstp_awaits_permit(kstp_exchanges(m) ? m : ip->members))
		return true;
	return !kstp_is_cist(m) && kstp_exit_holds_mstis(ip);
}

static bool floor_is_worse(const struct kstp_member *root_port)
{
	return kstp_vector_cmp(&root_port->tree->permits.floor, &root_port->info.priority) > 0;
}

bool kstp_may_permit(struct kstp_member *m)
{
	if (m->prt.role == KSTP_ROLE_DESIGNATED ||
	    (m->prt.role == KSTP_ROLE_ROOT && !floor_is_worse(m)))
		return false;
	return !kstp_wait_for_blocks(kstp_iport_of(m));
}

/* Outside the region, the CIST's permit holds for the MSTIs too. */
static void review(struct kstp_member *m)
{
	if (kstp_is_cist(m) && !kstp_iport_of(m)->rx.rcvd_internal)
		kstp_review_states(kstp_iport_of(m));
	else
		kstp_review_state(m);
}

static void raise_floor(struct kstp_tree *tree)
{
	if (tree->permits.n_old)
		return;

	tree->permits.floor = tree->exchange.offer;
	kstp_answer_may_change(tree->selection.root_port);
}

static void set_permit(struct kstp_member *m, enum kstp_permit_for held)
{
	m->tree->permits.n_old += (held == KSTP_PERMIT_OLD) - (m->permit.held == KSTP_PERMIT_OLD);
	m->permit.held = held;
	review(m);
}

/* For a port that has just become peered. */
void kstp_permit_inherit(struct kstp_member *m)
{
	if (kstp_exchanges(m) && m->prt.role == KSTP_ROLE_DESIGNATED && kstp_stays_open(m))
		m->permit.held = KSTP_PERMIT_PRESENT;
}

void kstp_permit_reset(struct kstp_member *m)
{
	bool was_old = m->permit.held == KSTP_PERMIT_OLD;

	set_permit(m, KSTP_PERMIT_NONE);
	if (was_old)
		raise_floor(m->tree);
}

void kstp_permit_granted(struct kstp_member *m)
{
	if (!kstp_wants_permit(m))
		return;

	set_permit(m, KSTP_PERMIT_PRESENT);
	raise_floor(m->tree);
}

/* The peer of @m discards until @m grants it a permit. */
void kstp_permit_awaited(struct kstp_member *m)
{
	if (m->prt.role == KSTP_ROLE_ROOT && m->tree->permits.n_old)
		kstp_reselect_tree(m->tree);
}

static void replace_old(struct kstp_tree *tree, enum kstp_permit_for held)
{
	struct kstp_member *m;

	kstp_for_each_in_tree(m, tree) {
		if (m->permit.held != KSTP_PERMIT_OLD)
			continue;
		set_permit(m, held);
		kstp_queue(kstp_iport_of(m));
	}
}

static void outdate(struct kstp_tree *tree)
{
	struct kstp_member *m;

	kstp_for_each_in_tree(m, tree) {
		if (m->prt.role != KSTP_ROLE_DESIGNATED || !kstp_uses_permits(kstp_iport_of(m)))
			continue;
		if (m->permit.held)
			set_permit(m, KSTP_PERMIT_OLD);
		kstp_ask(m);
	}
}

/* Rule 3. It also serves a peer that waits with its port closed: closing ours is
 * quicker than waiting for new permits from all the bridges below.
 */
static bool must_give_up_old(const struct kstp_tree *tree, const struct kstp_member *old_port)
{
	const struct kstp_member *root_port = tree->selection.root_port;

	return root_port && kstp_exchanges(root_port) && !floor_is_worse(root_port) &&
	       (root_port != old_port || (root_port->question.peer_wants & KSTP_TREE_CLOSED));
}

void kstp_permit_tree_selected(struct kstp_tree *tree, bool worse,
			       const struct kstp_member *old_port)
{
	struct kstp_tree_permits *permits = &tree->permits;

	if (worse)
		outdate(tree);

	if (permits->n_old && kstp_vector_cmp(&tree->exchange.offer, &permits->floor) <= 0)
		replace_old(tree, KSTP_PERMIT_PRESENT);
	else if (permits->n_old && must_give_up_old(tree, old_port))
		replace_old(tree, KSTP_PERMIT_NONE);
	raise_floor(tree);
}

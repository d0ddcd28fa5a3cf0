// SPDX-License-Identifier: GPL-2.0
/* Port Role Transitions, 13.37: changes of role, the Disabled Port, and what
 * the other roles have in common.
 *
 * The standard keeps restarting rrWhile in a Root Port, rbWhile in a Backup
 * Port and fdWhile in a blocked one. Here they start when the role ends.
 */

#include "machines.h"

static void enter(const struct kstp_member *m, const char *state)
{
	kstp_trace(m, "PRT", state);
}

/* allSynced. A member that is refused is woken when it may have come true. */
bool kstp_all_synced(struct kstp_member *m)
{
	struct kstp_tree *tree = m->tree;
	const struct kstp_member *exempt = tree->root_port;

	if (m->role == KSTP_ROLE_DESIGNATED || m->role == KSTP_ROLE_MASTER)
		exempt = m;
	if (tree->n_unsynced == (exempt && !exempt->synced))
		return true;

	tree->awaits_sync = true;
	return false;
}

static void wake_for_sync(struct kstp_tree *tree)
{
	struct kstp_iport *ip;

	tree->awaits_sync = false;
	list_for_each_entry(ip, &tree->instance->iports, node) {
		struct kstp_member *m = &ip->members[tree->index];

		if (m->role == KSTP_ROLE_DISABLED ||
		    (m->role == KSTP_ROLE_DESIGNATED && !tree->index))
			continue;
		if (!m->agree || m->proposed || m->role == KSTP_ROLE_MASTER)
			kstp_wake(m);
	}
}

void kstp_set_synced(struct kstp_member *m, bool synced)
{
	struct kstp_tree *tree = m->tree;

	if (synced == m->synced)
		return;

	m->synced = synced;
	tree->n_unsynced += synced ? -1 : 1;
	if (synced && tree->awaits_sync && tree->n_unsynced <= 1)
		wake_for_sync(tree);
}

/* setSyncTree(). A port that is synced would only clear the request. */
void kstp_set_sync_tree(struct kstp_tree *tree)
{
	struct kstp_iport *ip;

	list_for_each_entry(ip, &tree->instance->iports, node) {
		struct kstp_member *m = &ip->members[tree->index];

		if (!m->synced) {
			m->sync = true;
			kstp_wake(m);
		}
	}
}

void kstp_rr_while_expired(struct kstp_member *m)
{
	struct kstp_tree *tree = m->tree;

	kstp_wake(m);
	if (!--tree->n_recent_roots && tree->root_port)
		kstp_wake(tree->root_port);
}

void kstp_stop_rr_while(struct kstp_member *m)
{
	if (!m->rr_while)
		return;

	m->rr_while = 0;
	kstp_rr_while_expired(m);
}

void kstp_discard(struct kstp_member *m)
{
	struct kstp_iport *ip = kstp_iport_of(m);

	kstp_set_state(m, KSTP_STATE_DISCARDING);
	kstp_start(ip, &m->fd_while, kstp_forward_delay(ip));
}

/* The LEARN and FORWARD states of every role. */
void kstp_advance(struct kstp_member *m)
{
	struct kstp_iport *ip = kstp_iport_of(m);

	if (!m->learn) {
		kstp_set_state(m, KSTP_STATE_LEARNING);
		kstp_start(ip, &m->fd_while, kstp_forward_delay(ip));
		return;
	}

	kstp_set_state(m, KSTP_STATE_FORWARDING);
	m->fd_while = 0;
	if (m->role != KSTP_ROLE_ROOT)
		m->agreed = ip->send_rstp;
}

/* Outside the region only the CIST is known, so no MSTI may outrun it there. */
bool kstp_follows_cist(const struct kstp_member *m)
{
	const struct kstp_iport *ip = kstp_iport_of(m);

	if (kstp_is_cist(m))
		return false;
	if (ip->members->info_is == KSTP_INFO_RECEIVED)
		return !ip->info_internal;
	return !ip->rcvd_internal;
}

/* How far a Designated or Master Port may open. */
enum kstp_state kstp_state_limit(const struct kstp_member *m)
{
	const struct kstp_iport *ip = kstp_iport_of(m);

	if (ip->guard || m->loop_guarded)
		return KSTP_STATE_DISCARDING;
	if (kstp_follows_cist(m))
		return kstp_state(ip->members);
	return KSTP_STATE_FORWARDING;
}

/* SYNCED, RETIRED and DISCARD, which Designated and Master Ports share. */
bool kstp_sync_transitions(struct kstp_member *m)
{
	bool master = m->role == KSTP_ROLE_MASTER;
	bool edge = kstp_port_of(m)->oper_edge;

	if (m->synced ? m->sync : !m->learn || m->agreed || edge) {
		enter(m, master ? "MASTER_SYNCED" : "DESIGNATED_SYNCED");
		kstp_stop_rr_while(m);
		kstp_set_synced(m, true);
		m->sync = false;
		return true;
	}
	if (m->re_root && !m->rr_while) {
		enter(m, master ? "MASTER_RETIRED" : "DESIGNATED_RETIRED");
		m->re_root = false;
		return true;
	}
	if (((m->sync || m->re_root) && m->learn && !edge) ||
	    kstp_state(m) > kstp_state_limit(m)) {
		enter(m, master ? "MASTER_DISCARD" : "DESIGNATED_DISCARD");
		kstp_discard(m);
		return true;
	}
	return false;
}

/* DISABLED_PORT and ALTERNATE_PORT */
static bool blocked_transitions(struct kstp_member *m)
{
	if (m->synced && !m->sync && !m->re_root && !m->rr_while)
		return false;

	enter(m, m->role == KSTP_ROLE_DISABLED ? "DISABLED_PORT" : "ALTERNATE_PORT");
	kstp_stop_rr_while(m);
	kstp_set_synced(m, true);
	m->sync = false;
	m->re_root = false;
	return true;
}

static void leave_role(struct kstp_member *m)
{
	struct kstp_iport *ip = kstp_iport_of(m);

	switch (m->role) {
	case KSTP_ROLE_DISABLED:
		kstp_start(ip, &m->fd_while, kstp_max_age(ip));
		break;
	case KSTP_ROLE_ROOT:
		kstp_start(ip, &m->rr_while, kstp_fwd_delay(ip));
		m->tree->n_recent_roots++;
		m->agreed = false;
		kstp_set_synced(m, false);
		break;
	case KSTP_ROLE_DESIGNATED:
		if (m->disputed)
			kstp_guard_event(m, KSTP_BLOCKER_NONE, 0);
		m->disputed = false;
		break;
	case KSTP_ROLE_MASTER:
		/* The way out of the region is about to open somewhere else. */
		m->agree = false;
		m->agreed = false;
		m->contested = false;
		kstp_discard(m);
		break;
	case KSTP_ROLE_BACKUP:
		kstp_start(ip, &m->rb_while, 2 * kstp_hello_time(m->tree->sw));
		kstp_discard(m);
		break;
	case KSTP_ROLE_ALTERNATE:
		kstp_discard(m);
		break;
	}
}

void kstp_enter_role(struct kstp_member *m, enum kstp_role role)
{
	static const char * const states[] = {
		[KSTP_ROLE_DISABLED]	= "DISABLE_PORT",
		[KSTP_ROLE_ROOT]	= "ROOT_PORT",
		[KSTP_ROLE_DESIGNATED]	= "DESIGNATED_PORT",
		[KSTP_ROLE_ALTERNATE]	= "BLOCK_PORT",
		[KSTP_ROLE_BACKUP]	= "BLOCK_PORT",
		[KSTP_ROLE_MASTER]	= "MASTER_PORT",
	};

	if (m->role == KSTP_ROLE_DESIGNATED || role == KSTP_ROLE_DESIGNATED)
		kstp_agreements_may_cross(m, role == KSTP_ROLE_DESIGNATED);

	/* A neighbour that forwards already makes no proposal, and may be below us. */
	if (m->role == KSTP_ROLE_DESIGNATED && role == KSTP_ROLE_ROOT && !m->forward)
		m->proposed |= kstp_iport_of(m)->send_rstp;

	leave_role(m);
	enter(m, states[role]);
	m->role = role;
	kstp_tree_event(m->tree, kstp_port_of(m), KSTP_EVENT_TYPE_ROLE, role, 0);

	if (role != KSTP_ROLE_DESIGNATED)
		m->told.role = role;
	if (role == KSTP_ROLE_ROOT) {
		kstp_stop_rr_while(m);
		if (m->tree->awaits_sync)
			wake_for_sync(m->tree);
	}
	if (role == KSTP_ROLE_MASTER && m->info_is == KSTP_INFO_RECEIVED &&
	    !kstp_port_of(m)->p2p)
		kstp_master_contested(m);
	if (role == KSTP_ROLE_DISABLED)
		m->rb_while = 0;
	if (!kstp_active_role(m)) {
		kstp_set_state(m, KSTP_STATE_DISCARDING);
		m->fd_while = 0;
	}
	kstp_wake(m);
}

/* Takes one transition, if any is due. */
bool kstp_role_transitions(struct kstp_member *m)
{
	if (m->agreed)
		m->estranged = false;

	switch (m->role) {
	case KSTP_ROLE_ROOT:
		return kstp_root_transitions(m);
	case KSTP_ROLE_DESIGNATED:
		return kstp_designated_transitions(m);
	case KSTP_ROLE_MASTER:
		return kstp_master_transitions(m);
	case KSTP_ROLE_DISABLED:
		return blocked_transitions(m);
	default:
		return blocked_transitions(m) || kstp_alternate_transitions(m);
	}
}

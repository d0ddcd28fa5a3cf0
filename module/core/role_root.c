// SPDX-License-Identifier: GPL-2.0
/* Port Role Transitions, 13.37: the Root Port. */

#include "machines.h"

/* setReRootTree(). A port whose rrWhile is zero would retire at once. */
void kstp_set_re_root_tree(struct kstp_tree *tree, bool rapid_only)
{
	struct kstp_iport *ip;

	list_for_each_entry(ip, &tree->instance->iports, node) {
		struct kstp_member *m = &ip->members[tree->index];

		if (m->rr_while && (ip->send_rstp || !rapid_only)) {
			m->re_root = true;
			kstp_wake(m);
		}
	}
}

/* Only the CIST's handshake or timers tell that another way out of the region,
 * or another region on a shared LAN, has given way.
 */
static bool outruns_cist(const struct kstp_member *m)
{
	const struct kstp_member *cist = kstp_iport_of(m)->members;

	if (cist->role != KSTP_ROLE_DESIGNATED || cist->forward)
		return false;
	return !kstp_port_of(m)->p2p ||
	       (cist->port_priority.external_cost && !m->agreed);
}

static bool may_advance(const struct kstp_member *m)
{
	bool re_rooted = !m->tree->n_recent_roots && !m->estranged;

	return !m->fd_while ||
	       (re_rooted && !m->rb_while && !outruns_cist(m) &&
		kstp_rstp_version(m->tree->sw));
}

bool kstp_root_transitions(struct kstp_member *m)
{
	if (m->estranged && m->sync && m->forward) {
		kstp_trace(m, "PRT", "ROOT_DISCARD");
		kstp_discard(m);
		m->sync = false;
	} else if (m->proposed && !m->agree) {
		kstp_trace(m, "PRT", "ROOT_PROPOSED");
		kstp_set_sync_tree(m->tree);
		m->proposed = false;
	} else if (m->agree ? m->proposed : kstp_all_synced(m)) {
		kstp_trace(m, "PRT", "ROOT_AGREED");
		m->proposed = false;
		m->sync = false;
		m->agree = true;
		kstp_new_agreement(m);
	} else if (m->synced ? m->sync : m->agreed) {
		kstp_trace(m, "PRT", "ROOT_SYNCED");
		kstp_set_synced(m, true);
		m->sync = false;
	} else if (!m->forward && !m->re_root) {
		kstp_trace(m, "PRT", "REROOT");
		m->re_root = true;
		kstp_set_re_root_tree(m->tree, false);
	} else if (!m->forward && may_advance(m)) {
		kstp_trace(m, "PRT", m->learn ? "ROOT_FORWARD" : "ROOT_LEARN");
		kstp_advance(m);
		m->estranged &= !m->forward;
	} else if (m->forward && m->re_root) {
		kstp_trace(m, "PRT", "REROOTED");
		m->re_root = false;
	} else {
		return false;
	}
	return true;
}

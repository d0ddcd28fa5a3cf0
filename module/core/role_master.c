// SPDX-License-Identifier: GPL-2.0
/* Port Role Transitions, 13.37: the Master Port. */

#include "machines.h"

static bool may_advance(struct kstp_member *m)
{
	return kstp_state(m) < kstp_state_limit(m) &&
	       (!m->fd_while || (!m->contested && kstp_all_synced(m)));
}

/* The way out of the region may be a LAN on which another of its bridges, which
 * has yet to learn that, still takes part in the MSTI.
 */
void kstp_master_contested(struct kstp_member *m)
{
	struct kstp_iport *ip = kstp_iport_of(m);

	m->contested = true;
	kstp_set_state(m, KSTP_STATE_DISCARDING);
	kstp_start(ip, &m->fd_while, 2 * kstp_forward_delay(ip));
	kstp_wake(m);
}

bool kstp_master_transitions(struct kstp_member *m)
{
	if (kstp_sync_transitions(m))
		return true;

	if (m->proposed && !m->agree) {
		kstp_trace(m, "PRT", "MASTER_PROPOSED");
		kstp_set_sync_tree(m->tree);
		m->proposed = false;
	} else if (m->agree ? m->proposed : kstp_all_synced(m)) {
		kstp_trace(m, "PRT", "MASTER_AGREED");
		m->proposed = false;
		m->sync = false;
		m->agree = true;
	} else if (may_advance(m)) {
		kstp_trace(m, "PRT", m->learn ? "MASTER_FORWARD" : "MASTER_LEARN");
		kstp_advance(m);
		m->contested &= !m->forward;
	} else {
		return false;
	}
	return true;
}

// SPDX-License-Identifier: GPL-2.0
/* Port Role Transitions, 13.37: the Master Port. */

#include "machines.h"

static bool may_advance(struct kstp_member *m)
{
	return kstp_state(m) < kstp_state_limit(m) &&
	       (!m->fd_while || kstp_all_synced(m));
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
	} else {
		return false;
	}
	return true;
}

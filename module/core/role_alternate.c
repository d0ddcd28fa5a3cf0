// SPDX-License-Identifier: GPL-2.0
/* Port Role Transitions, 13.37: Alternate and Backup Ports. */

#include "machines.h"

bool kstp_alternate_transitions(struct kstp_member *m)
{
	if (m->proposed && !m->agree) {
		kstp_trace(m, "PRT", "ALTERNATE_PROPOSED");
		kstp_set_sync_tree(m->tree);
		m->proposed = false;
	} else if (m->agree ? m->proposed : kstp_all_synced(m)) {
		kstp_trace(m, "PRT", "ALTERNATE_AGREED");
		m->proposed = false;
		m->agree = true;
		kstp_new_agreement(m);
	} else {
		return false;
	}
	return true;
}

// SPDX-License-Identifier: GPL-2.0
/* An Alternate Port agrees to its peer without a sync.
 *
 * The standard syncs the tree for every proposal, even on a port that stays blocked.
 * Peers pass through many roles within milliseconds, and each sync would block the
 * ports to shared LANs for 4 s and those to 802.1D for 30 s. So the sync waits until
 * the port becomes the root port, and is dropped if the port turns out a real alternate.
 */

#include "core/switch.h"

static bool applies(const struct kstp_member *m)
{
	return kstp_uses_permits(kstp_iport_of(m)) &&
	       kstp_has_addition(m->tree->sw, KSTP_ADD_LATE_SYNC);
}

void kstp_late_sync_agree(struct kstp_member *m)
{
	if (m->prt.role != KSTP_ROLE_ALTERNATE || !m->info.proposed || m->prt.agree || !applies(m))
		return;

	m->prt.agree = true;
	m->late_sync.owed = true;
	kstp_late_sync_role_selected(m);
}

/* A Master Port opens once its tree is synced. If it has agreed in an earlier role, nothing
 * else would ask for that.
 */
static bool is_closed_master(const struct kstp_member *m)
{
	return m->prt.role == KSTP_ROLE_MASTER && !m->pst.forward && applies(m);
}

void kstp_late_sync_role_changed(struct kstp_member *m)
{
	if (m->late_sync.owed || is_closed_master(m)) {
		m->prt.agree = false;
		m->info.proposed |= m->prt.role == KSTP_ROLE_ROOT || is_closed_master(m);
	}
	m->late_sync.owed = false;
}

/* Only a port that feasibility.c holds back is about to become the root port. */
void kstp_late_sync_role_selected(struct kstp_member *m)
{
	if (m->late_sync.owed && !kstp_beats_root_port(m))
		m->late_sync.owed = false;
}

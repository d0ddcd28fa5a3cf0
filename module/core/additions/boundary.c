// SPDX-License-Identifier: GPL-2.0
/* On a port to another region, the MSTIs follow the CIST.
 *
 * The neighbour knows only the CIST. An MSTI that opened ahead of it could close a
 * loop, and one that proposed on its own would get no answer and wait for its timers.
 */

#include "core/switch.h"

/* On a shared LAN, the last BPDU does not speak for all the bridges. */
bool kstp_follows_cist(const struct kstp_member *m)
{
	const struct kstp_iport *ip = kstp_iport_of(m);

	if (kstp_is_cist(m) || !kstp_has_addition(m->tree->sw, KSTP_ADD_BOUNDARY))
		return false;
	if (ip->members->info.is == KSTP_INFO_RECEIVED)
		return !ip->info.info_internal;
	return ip->port->p2p ? !ip->rx.rcvd_internal : !ip->boundary.heard_internal;
}

void kstp_boundary_heard(struct kstp_iport *ip, bool was_internal)
{
	bool internal = ip->rx.rcvd_internal;

	if (internal != was_internal || (internal && !ip->boundary.heard_internal))
		kstp_wake_iport(ip);
	ip->boundary.heard_internal |= internal;
}

static void wake_followers(struct kstp_member *m)
{
	struct kstp_iport *ip = kstp_iport_of(m);

	if (kstp_is_cist(m))
		kstp_for_each_msti(m, ip)
			kstp_wake(m);
}

/* When the root port moves, the CIST blocks the old one before the new one opens. No
 * machine does that for a Master Port, so its MSTIs follow the CIST until the port next
 * hears from its own region.
 */
void kstp_boundary_role_changed(struct kstp_member *m, enum kstp_role old)
{
	if (old == KSTP_ROLE_MASTER)
		kstp_iport_of(m)->boundary.heard_internal = false;
	wake_followers(m);
}

void kstp_boundary_copy_agreement(struct kstp_member *m)
{
	const struct kstp_member *cist = kstp_iport_of(m)->members;

	if (m->prt.role != KSTP_ROLE_DESIGNATED || !kstp_follows_cist(m))
		return;

	m->info.agreed = cist->info.agreed || cist->pst.learn;
	m->prt.proposing &= !m->info.agreed;
}

enum kstp_state kstp_boundary_state_limit(const struct kstp_member *m)
{
	return kstp_follows_cist(m) ? kstp_state(kstp_iport_of(m)->members) :
				      KSTP_STATE_FORWARDING;
}

void kstp_boundary_state_changed(struct kstp_member *m)
{
	wake_followers(m);
}

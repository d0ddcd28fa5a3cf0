// SPDX-License-Identifier: GPL-2.0
/* Port Role Transitions, 13.37: the Designated Port. */

#include "machines.h"

#define CROSSING_WINDOW	50
#define CROSSING_WAIT	10

/* When two Designated Ports' BPDUs cross, each may yield to the other, agree,
 * and become designated again, to find the other's agreement waiting. So a port
 * that comes back that quickly gives the neighbour time to say that it has too.
 * Called as a port enters or leaves the role.
 */
void kstp_agreements_may_cross(struct kstp_member *m, bool entering)
{
	struct kstp_iport *ip = kstp_iport_of(m);

	if (!entering)
		kstp_start(ip, &m->crossed_while, CROSSING_WINDOW);
	else if (m->role == KSTP_ROLE_DISABLED)
		m->crossed_while = 0;
	else if (m->crossed_while)
		kstp_start(ip, &m->crossed_while, CROSSING_WAIT);
}

static bool may_advance(struct kstp_member *m, bool edge)
{
	if (m->re_root || m->sync || kstp_state(m) >= kstp_state_limit(m))
		return false;
	if ((m->agreed && !m->crossed_while) || edge)
		return true;
	return !m->fd_while && !kstp_pvst_await_cst(kstp_iport_of(m));
}

/* Only a Master Port ever waits for the agreement of a Designated Port, by way
 * of the Root Ports of its MSTI, so the CIST spends no BPDUs on it.
 */
static bool may_agree(struct kstp_member *m)
{
	return !kstp_is_cist(m) && (m->proposed || !m->agree) &&
	       kstp_all_synced(m);
}

bool kstp_designated_transitions(struct kstp_member *m)
{
	struct kstp_port *port = kstp_port_of(m);

	if (kstp_sync_transitions(m))
		return true;

	if (!m->forward && !m->agreed && !m->proposing && !port->oper_edge) {
		kstp_trace(m, "PRT", "DESIGNATED_PROPOSE");
		m->proposing = true;
		if (kstp_is_cist(m))
			kstp_edge_delay_start(port);
		if (kstp_iport_of(m)->send_rstp)
			kstp_new_info(m);
	} else if (may_agree(m)) {
		kstp_trace(m, "PRT", "DESIGNATED_AGREED");
		m->proposed = false;
		m->sync = false;
		m->agree = true;
		kstp_new_agreement(m);
	} else if (may_advance(m, port->oper_edge)) {
		kstp_trace(m, "PRT",
			   m->learn ? "DESIGNATED_FORWARD" : "DESIGNATED_LEARN");
		if (m->disputed)
			kstp_guard_event(m, KSTP_BLOCKER_NONE, 0);
		m->disputed = false;
		kstp_advance(m);

		/* A neighbour that we cannot hear must dispute this in time. */
		if (!m->forward && !m->agreed && port->silent_peer &&
		    kstp_iport_of(m)->send_rstp)
			kstp_new_info(m);
	} else {
		return false;
	}
	return true;
}

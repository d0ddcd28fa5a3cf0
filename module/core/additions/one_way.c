// SPDX-License-Identifier: GPL-2.0
/* Links that work in one direction only.
 *
 * The end that hears nothing would take the link for an edge after three seconds, and
 * forward before the other end can dispute that. So silence makes no edge of a port
 * that is known to have a bridge behind it.
 */

#include <linux/minmax.h>

#include "core/switch.h"

static bool is_on(const struct kstp_port *port)
{
	return kstp_has_addition(port->sw, KSTP_ADD_ONE_WAY);
}

/* A PVST+ bridge has no duty to answer the BPDUs of another protocol. */
void kstp_one_way_heard(struct kstp_port *port, const struct kstp_bpdu *bpdu)
{
	port->one_way.silent_bridge = bpdu->pvst;
}

/* The neighbour's BPDUs or keepalives have stopped. */
void kstp_one_way_silence(struct kstp_port *port)
{
	port->one_way.silent_bridge = true;
}

bool kstp_one_way_may_become_edge(const struct kstp_port *port)
{
	return !(port->one_way.silent_bridge && is_on(port)) && !port->peering.known;
}

/* Peers whose offers cross dispute each other for a moment. That is worth telling only
 * once the peer has repeated its question, as it has then not heard our answer.
 */
static bool is_crossing(const struct kstp_member *m)
{
	const struct kstp_iport *ip = kstp_iport_of(m);

	return kstp_received_extension(ip) && !ip->exchange.peer_retried;
}

/* A port that awaits a permit is closed already. A dispute would only have it propose,
 * and the peer's sync would block that bridge's ports to 802.1D for 30 s.
 */
void kstp_one_way_message_in(const struct kstp_member *m, struct kstp_msg *msg)
{
	if (kstp_exchanges(m) && is_crossing(m) && kstp_awaits_permit(m))
		msg->flags &= ~KSTP_FLAG_LEARNING;
}

/* The standard lets a disputed port start to learn between two disputing BPDUs. On a
 * point-to-point link it may as well wait for the next, as an agreement ends the wait.
 */
static void wait_for_next_bpdu(struct kstp_member *m, const struct kstp_msg *msg)
{
	u32 wait = 2 * msg->priority.times.hello_time * KSTP_SECOND;
	struct kstp_iport *ip = kstp_iport_of(m);

	if (!ip->port->p2p || !is_on(ip->port))
		return;

	m->info.disputed = false;
	kstp_set_state(m, KSTP_STATE_DISCARDING);
	if (kstp_remaining(m->tree->sw, m->prt.fd_while) < max(wait, kstp_forward_delay(ip)))
		kstp_start(ip, &m->prt.fd_while, max(wait, kstp_forward_delay(ip)));
}

void kstp_one_way_inferior(struct kstp_member *m, const struct kstp_msg *msg)
{
	if (!(msg->flags & KSTP_FLAG_LEARNING) || m->prt.role != KSTP_ROLE_DESIGNATED)
		return;

	wait_for_next_bpdu(m, msg);
	if (m->one_way.in_dispute || is_crossing(m))
		return;

	m->one_way.in_dispute = true;
	kstp_blocker_event(m, KSTP_BLOCKER_DISPUTE, msg->priority.bridge_id);
}

static void end_dispute(struct kstp_member *m)
{
	if (!m->one_way.in_dispute)
		return;

	m->one_way.in_dispute = false;
	kstp_blocker_event(m, KSTP_BLOCKER_NONE, 0);
}

void kstp_one_way_state_changed(struct kstp_member *m)
{
	struct kstp_port *port = kstp_port_of(m);

	/* A port that is still disputed discards again at once, unless it has become an edge. */
	if (!m->pst.learn || (m->info.disputed && !m->pst.forward))
		return;

	end_dispute(m);

	/* A neighbour that we cannot hear needs the learning flag in time to dispute it. */
	if (!m->pst.forward && !m->info.agreed && m->prt.role == KSTP_ROLE_DESIGNATED &&
	    port->one_way.silent_bridge && kstp_iport_of(m)->ppm.send_rstp && is_on(port))
		kstp_new_info(m);
}

void kstp_one_way_role_changed(struct kstp_member *m)
{
	end_dispute(m);
}

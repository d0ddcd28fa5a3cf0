// SPDX-License-Identifier: GPL-2.0
/* PVST simulation: an MSTP boundary port repeats the CIST's BPDUs in every
 * VLAN, and blocks if the neighbour's VLANs would need it to have other roles
 * than the CIST gives it.
 */

#include <linux/bitmap.h>
#include <linux/minmax.h>

#include "machines.h"

/* A port that knows no VLANs cannot speak in them. If it took the neighbour's
 * BPDUs even so, nothing would show that neighbour its loops.
 */
bool kstp_may_simulate(const struct kstp_port *port)
{
	return port->sw->protocol == KSTP_PROTOCOL_MSTP &&
	       port->config.pvst_simulation && port->n_vlans;
}

bool kstp_simulates(const struct kstp_port *port)
{
	return kstp_may_simulate(port) && port->heard_pvst &&
	       !kstp_ieee_iport(port)->rcvd_internal;
}

/* All VLANs' roots must lie on the same side of the port as the CIST's. */
static bool consistent(const struct kstp_iport *ip, const struct kstp_msg *msg)
{
	const struct kstp_member *cist = ip->members;

	if ((msg->flags & KSTP_FLAG_ROLE) != KSTP_WIRE_DESIGNATED)
		return true;
	if (cist->info_is != KSTP_INFO_RECEIVED)
		return kstp_vector_cmp(&msg->priority, &cist->port_priority) >= 0;
	if (cist->role != KSTP_ROLE_ROOT && !ip->guard)
		return true;
	return msg->priority.root_id <= cist->port_priority.root_id;
}

void kstp_simulation_receive(struct kstp_port *port, const struct kstp_bpdu *bpdu)
{
	u32 hello = max(kstp_peer_hello_time(bpdu), kstp_hello_time(port->sw));
	struct kstp_iport *ip = kstp_ieee_iport(port);
	struct kstp_msg msg;

	if (!kstp_simulates(port))
		return;

	/* An agreement in VLAN 1 would promise nothing about the others. */
	if (ip->send_rstp)
		kstp_selecting_stp(ip);
	if (bpdu->vlan == 1)
		return;

	if (bpdu->type == KSTP_BPDU_TCN) {
		kstp_rcvd_tcn(ip);
		return;
	}

	kstp_cist_msg(bpdu, &msg);
	if (!consistent(ip, &msg))
		kstp_guard_trip(ip, KSTP_BLOCKER_PVST_SIMULATION, bpdu->bridge_id,
				3 * hello);
	else if (msg.flags & KSTP_FLAG_TC)
		kstp_set_tc_flags(ip->members, &msg);
}

/* @bpdu has just gone out for the CIST. */
void kstp_simulation_start(struct kstp_port *port, const struct kstp_bpdu *bpdu)
{
	if (!kstp_simulates(port) || port->link.access)
		return;

	port->replica_ack |= !!(bpdu->flags & KSTP_FLAG_TC_ACK);
	if (list_empty(&port->replica)) {
		port->next_replica = 0;
		list_add_tail(&port->replica, &port->sw->replicas);
	}
}

static bool compose(struct kstp_port *port, struct kstp_bpdu *bpdu)
{
	struct kstp_member *cist;

	if (!port->enabled || port->config.bpdu_filter || !kstp_simulates(port))
		return false;

	cist = kstp_ieee_iport(port)->members;
	if (cist->told.role != KSTP_ROLE_DESIGNATED) {
		bpdu->type = KSTP_BPDU_TCN;
		return cist->role == KSTP_ROLE_ROOT && cist->tc_while;
	}

	bpdu->type = KSTP_BPDU_CONFIG;
	bpdu->flags = (cist->tc_while ? KSTP_FLAG_TC : 0) |
		      (port->replica_ack ? KSTP_FLAG_TC_ACK : 0);
	kstp_fill_cist(cist, bpdu);
	return true;
}

/* Sends the next VLAN's copy. */
void kstp_simulation_send(struct kstp_port *port)
{
	u16 vid = find_next_bit(port->vlans, KSTP_N_IDS, port->next_replica);
	struct kstp_bpdu bpdu = { .pvst = true, .vlan = vid };

	if (vid >= KSTP_N_IDS || !compose(port, &bpdu)) {
		port->replica_ack = false;
		list_del_init(&port->replica);
		return;
	}

	port->next_replica = vid + 1;
	kstp_send_bpdu(port, &bpdu, vid == port->link.pvid ? 0 : vid);
}

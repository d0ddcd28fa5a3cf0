// SPDX-License-Identifier: GPL-2.0
/* Port Receive, 13.31, and the checks that a frame passes on its way there. */

#include <linux/minmax.h>
#include <linux/string.h>

#include "machines.h"

/* BPDUs a second, for a port and for each VLAN with BPDUs of its own. */
#define PORT_RATE	256
#define VLAN_RATE	16
#define FAST_VLAN_RATE	64
#define BURST_TIME	(2 * KSTP_SECOND)

static u8 seconds(u16 wire, u32 least, u32 most)
{
	return clamp_t(u32, (wire + 128) >> 8, least, most);
}

u32 kstp_peer_hello_time(const struct kstp_bpdu *bpdu)
{
	return seconds(bpdu->hello_time, 1, 10) * KSTP_SECOND;
}

/* The port that sent a BPDU, whatever its priorities; 0 for a TCN. */
u64 kstp_sender(const struct kstp_bpdu *bpdu)
{
	return bpdu->bridge_id << 16 | (bpdu->port_id & KSTP_SENDER_PORT_MASK);
}

bool kstp_tells_of_tc(const struct kstp_bpdu *bpdu, const u8 *frame)
{
	struct kstp_msti_msg msti;
	u8 flags = bpdu->flags;

	for (unsigned int i = 0; i < bpdu->n_mstis; i++) {
		kstp_msti_decode(frame, i, &msti);
		flags |= msti.flags;
	}
	return bpdu->type == KSTP_BPDU_TCN || (flags & KSTP_FLAG_TC);
}

void kstp_cist_msg(const struct kstp_bpdu *bpdu, struct kstp_msg *msg)
{
	msg->priority = (struct kstp_vector) {
		.root_id = bpdu->root_id,
		.external_cost = bpdu->root_cost,
		.regional_root_id = bpdu->regional_root_id,
		.internal_cost = bpdu->internal_cost,
		.bridge_id = bpdu->bridge_id,
		.port_id = bpdu->port_id,
		.times.message_age = seconds(bpdu->message_age, 0, 40),
		.times.max_age = seconds(bpdu->max_age, 6, 40),
		.times.forward_delay = seconds(bpdu->forward_delay, 2, 30),
		.times.hello_time = seconds(bpdu->hello_time, 1, 10),
		.times.remaining_hops = bpdu->remaining_hops,
	};

	msg->rapid = bpdu->type != KSTP_BPDU_CONFIG;
	msg->flags = bpdu->flags;
	if (!msg->rapid)
		msg->flags = (bpdu->flags & (KSTP_FLAG_TC | KSTP_FLAG_TC_ACK)) |
			     KSTP_WIRE_DESIGNATED;
}

/* fromSameRegion(), keeping what differs for the operator. */
static bool from_same_region(struct kstp_port *port, const struct kstp_bpdu *bpdu)
{
	const struct kstp_mcid *ours = &port->sw->mcid, *theirs = &bpdu->mcid;

	if (port->sw->protocol != KSTP_PROTOCOL_MSTP)
		return false;

	port->peer_mcid = *theirs;
	port->mismatch = 0;
	if (bpdu->type != KSTP_BPDU_MST || theirs->selector) {
		port->mismatch = KSTP_MISMATCH_PROTOCOL;
		return false;
	}

	if (memcmp(ours->name, theirs->name, KSTP_NAME_LEN))
		port->mismatch |= KSTP_MISMATCH_NAME;
	if (ours->revision != theirs->revision)
		port->mismatch |= KSTP_MISMATCH_REVISION;
	if (memcmp(ours->digest, theirs->digest, KSTP_DIGEST_LEN))
		port->mismatch |= KSTP_MISMATCH_DIGEST;
	return !port->mismatch;
}

/* An MSTI's agreement holds only between bridges with the same regional root. */
static bool same_cist(const struct kstp_iport *ip, const struct kstp_bpdu *bpdu)
{
	const struct kstp_vector *v = &ip->members->port_priority;

	return v->root_id == bpdu->root_id &&
	       v->external_cost == bpdu->root_cost &&
	       v->regional_root_id == bpdu->regional_root_id;
}

static void receive_msti(struct kstp_iport *ip, const struct kstp_bpdu *bpdu,
			 const struct kstp_msti_msg *msti)
{
	u64 id = (msti->regional_root_id >> 48) & (KSTP_N_IDS - 1);
	struct kstp_member *m = kstp_find_member(ip->port, id);
	struct kstp_msg msg = {
		.priority.regional_root_id = msti->regional_root_id,
		.priority.internal_cost = msti->internal_cost,
		.priority.bridge_id = (u64)msti->bridge_priority << 56 | id << 48 |
				      (bpdu->bridge_id & KSTP_ADDRESS_MASK),
		.priority.port_id = msti->port_priority << 8 |
				    (bpdu->port_id & KSTP_PORT_NUMBER_MASK),
		.priority.times.hello_time = seconds(bpdu->hello_time, 1, 10),
		.priority.times.remaining_hops = msti->remaining_hops,
		.flags = msti->flags,
		.rapid = true,
	};

	if (!m || !id)
		return;

	if (ip->boundary_role) {
		if (m->role == KSTP_ROLE_MASTER &&
		    (msg.flags & KSTP_FLAG_ROLE) >= KSTP_WIRE_ROOT)
			kstp_master_contested(m);
		return;
	}

	if (!same_cist(ip, bpdu)) {
		msg.flags &= ~KSTP_FLAG_AGREEMENT;
		m->estranged |= bpdu->root_cost || ip->members->port_priority.external_cost;
	}
	kstp_info_receive(m, &msg);
}

static void receive_mstis(struct kstp_iport *ip, const struct kstp_bpdu *bpdu,
			  const u8 *frame)
{
	struct kstp_tree *cist = ip->members->tree;
	struct kstp_msti_msg msti;

	if (!list_empty(&cist->reselect))
		kstp_role_selection(cist);

	for (unsigned int i = 0; i < bpdu->n_mstis; i++) {
		kstp_msti_decode(frame, i, &msti);
		receive_msti(ip, bpdu, &msti);
	}
}

/* A neighbour that has left the region no longer leads to its MSTI roots. */
static void forget_mstis(struct kstp_iport *ip, const struct kstp_bpdu *bpdu)
{
	struct kstp_member *m;

	kstp_for_each_msti(m, ip)
		if (m->info_is == KSTP_INFO_RECEIVED &&
		    kstp_same_address(m->port_priority.bridge_id, bpdu->bridge_id))
			kstp_info_aged(m);
}

/* RECEIVE. Only an MST BPDU needs its @frame. */
void kstp_iport_receive(struct kstp_iport *ip, const struct kstp_bpdu *bpdu,
			const u8 *frame)
{
	struct kstp_port *port = ip->port;
	struct kstp_msg msg;
	bool internal;

	kstp_trace(ip->members, "PRX", "RECEIVE");
	if (kstp_sender(bpdu) == kstp_port_identity(port)) {
		kstp_guard_trip(ip, KSTP_BLOCKER_DISPUTE, bpdu->bridge_id,
				3 * kstp_hello_time(port->sw));
		return;
	}

	ip->probed = true;
	kstp_guards_heard(ip, bpdu);
	kstp_updt_bpdu_version(ip, bpdu);
	internal = from_same_region(port, bpdu);
	if (internal != ip->rcvd_internal)
		kstp_wake_iport(ip);
	ip->rcvd_internal = internal;
	ip->heard_internal |= internal;

	/* Its neighbour must keep hearing from a port whose VLANs are wrong. */
	if (ip->guard == KSTP_BLOCKER_PVID_MISMATCH)
		return;

	if (bpdu->type == KSTP_BPDU_TCN) {
		kstp_rcvd_tcn(ip);
		return;
	}

	kstp_cist_msg(bpdu, &msg);
	kstp_info_receive(ip->members, &msg);
	if (internal)
		receive_mstis(ip, bpdu, frame);
	else
		forget_mstis(ip, bpdu);
}

/* A leaky bucket that counts thousandths of a frame. */
static bool within_rate(struct kstp_port *port)
{
	u32 elapsed = kstp_since(port->sw, port->rx_refilled_at);
	u32 rate = PORT_RATE;

	if (kstp_port_wants_pvst(port))
		rate += port->n_vlans *
			(port->fast.state ? FAST_VLAN_RATE : VLAN_RATE);

	elapsed = min_t(u32, elapsed, BURST_TIME);
	port->rx_spent -= min(port->rx_spent, elapsed * rate);
	port->rx_refilled_at = port->sw->now;
	if (port->rx_spent >= rate * BURST_TIME) {
		port->counters.rx_dropped++;
		return false;
	}

	port->rx_spent += KSTP_SECOND;
	return true;
}

/* The neighbour may have any number of VLANs that this port lacks. Their BPDUs
 * cost little, and must not use up the allowance of the others.
 */
static bool is_limited(const struct kstp_port *port, const struct kstp_bpdu *bpdu,
		       u16 vid)
{
	return !bpdu->pvst || !vid || kstp_port_has_vlan(port, vid);
}

/* A TCN does not name its sender, so the frame's source has to do. */
static void note_neighbour(struct kstp_port *port, const struct kstp_bpdu *bpdu,
			   const u8 *frame)
{
	if (bpdu->type != KSTP_BPDU_TCN)
		port->neighbour = bpdu->bridge_id;
	else if (!port->neighbour)
		for (unsigned int i = 0; i < ETH_ALEN; i++)
			port->neighbour = port->neighbour << 8 | frame[ETH_ALEN + i];
}

static void receive_bpdu(struct kstp_port *port, const struct kstp_bpdu *bpdu,
			 const u8 *frame, u16 vid)
{
	struct kstp_switch *sw = port->sw;
	struct kstp_iport *ip;

	port->counters.rx_bpdus++;
	port->counters.rx_tcs += kstp_tells_of_tc(bpdu, frame);
	if (!port->link.up)
		return;

	kstp_settle(sw);
	kstp_blame(sw, KSTP_CAUSE_BPDU, port);
	port->heard_pvst |= bpdu->pvst;
	note_neighbour(port, bpdu, frame);

	kstp_bpdu_guard(port);
	kstp_fast_rcv_bpdu(port, bpdu);
	kstp_bond_check(port, bpdu);
	if (!port->enabled)
		return;

	kstp_settle(sw);
	kstp_edge_heard(port, bpdu);
	if (!bpdu->pvst) {
		ip = kstp_ieee_iport(port);
		if (ip)
			kstp_iport_receive(ip, bpdu, frame);
	} else if (kstp_is_pvst(sw->protocol)) {
		kstp_pvst_receive(port, bpdu, vid);
	} else if (kstp_may_simulate(port)) {
		kstp_simulation_receive(port, bpdu);
	} else {
		kstp_handover_relay(port, bpdu, vid);
	}
}

static bool is_for_us(const struct kstp_port *port, const u8 *frame, size_t len,
		      u16 vid)
{
	if (len < ETH_HLEN || vid > KSTP_MAX_ID || port->config.bpdu_filter)
		return false;
	if (!memcmp(frame, kstp_pvst_address, ETH_ALEN))
		return kstp_port_wants_pvst(port);
	return !vid && !memcmp(frame, port->sw->config.group_address, ETH_ALEN);
}

void kstp_port_receive(struct kstp_port *port, const u8 *frame, size_t len,
		       u16 vid)
{
	struct kstp_bpdu bpdu;

	port->sw->received = true;
	if (!is_for_us(port, frame, len, vid))
		return;

	switch (kstp_bpdu_decode(frame, len, &bpdu)) {
	case KSTP_FRAME_BPDU:
		if (!is_limited(port, &bpdu, vid) || within_rate(port))
			receive_bpdu(port, &bpdu, frame, vid);
		break;
	case KSTP_FRAME_KEEPALIVE:
		if (bpdu.fast.sender == port->fast.peer || within_rate(port))
			kstp_fast_rcv_keepalive(port, &bpdu.fast);
		break;
	case KSTP_FRAME_MALFORMED:
		port->counters.rx_malformed++;
		break;
	case KSTP_FRAME_FOREIGN:
		break;
	}
}

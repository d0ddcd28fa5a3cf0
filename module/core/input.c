// SPDX-License-Identifier: GPL-2.0
/* A received frame on its way to Port Receive: address, rate, the guards of the
 * whole port, and the choice of instance.
 */

#include <linux/minmax.h>
#include <linux/string.h>

#include "core/switch.h"

/* BPDUs a second, for a port and for each VLAN with BPDUs of its own. */
#define PORT_RATE	256
#define VLAN_RATE	16
#define KSTP_VLAN_RATE	128	/* from another kstp, which is not bound by the hold count */
#define BURST_TIME	(2 * KSTP_SECOND)

/* No link costs more than this in the 16-bit table, or less in the 32-bit table
 * but for one of 100 Gb/s or more, whose cost is a multiple of 200.
 */
#define MAX_SHORT_COST	250
#define COST_100G	200

/* The port that sent a BPDU, whatever its priorities; 0 for a TCN. */
u64 kstp_sender(const struct kstp_bpdu *bpdu)
{
	return bpdu->bridge_id << 16 | (bpdu->port_id & KSTP_SENDER_PORT_MASK);
}

/* Comparable with kstp_sender(). */
u64 kstp_port_identity(const struct kstp_port *port)
{
	return port->sw->address.in_use << 16 | port->number;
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

/* Judges by the neighbour's cost to the root, or by what it adds to ours. */
static void note_costs(struct kstp_iport *ip, const struct kstp_bpdu *bpdu)
{
	const struct kstp_vector *ours = &ip->members->tree->selection.root_priority;
	u32 hops = max(bpdu->message_age >> 8, 1);
	u32 cost = bpdu->root_cost;

	if (bpdu->type == KSTP_BPDU_TCN || kstp_is_peered(ip) || !cost)
		return;

	if (bpdu->root_id == ours->root_id && cost > ours->external_cost) {
		cost -= ours->external_cost;
		hops = 1;
	}
	ip->port->neighbour.short_costs = cost <= hops * MAX_SHORT_COST && cost % COST_100G;
}

void kstp_iport_receive(struct kstp_iport *ip, const struct kstp_bpdu *bpdu)
{
	struct kstp_port *port = ip->port;

	if (kstp_self_loop_trip(ip, bpdu))
		return;

	if (port->sw->protocol == KSTP_PROTOCOL_MSTP) {
		port->neighbour.mcid = bpdu->mcid;
		port->neighbour.mismatch = kstp_region_mismatch(port->sw, bpdu);
	}
	note_costs(ip, bpdu);
	kstp_receive(ip, bpdu);
}

static bool within_rate(struct kstp_port *port)
{
	struct kstp_rx_limit *limit = &port->rx_limit;
	u32 elapsed = kstp_since(port->sw, limit->refilled_at);
	bool from_kstp = port->fast.state || port->peering.known;
	u32 rate = PORT_RATE;

	if (kstp_port_wants_pvst(port))
		rate += port->n_vlans * (from_kstp ? KSTP_VLAN_RATE : VLAN_RATE);

	elapsed = min_t(u32, elapsed, BURST_TIME);
	limit->spent -= min(limit->spent, elapsed * rate);
	limit->refilled_at = port->sw->now;
	if (limit->spent >= rate * BURST_TIME) {
		port->counters.rx_dropped++;
		return false;
	}

	limit->spent += KSTP_SECOND;
	return true;
}

/* A frame that makes work in each of the port's VLANs counts as one frame in each. */
void kstp_charge_for_all_vlans(struct kstp_port *port)
{
	if (port->sw->run.received)
		port->rx_limit.spent += port->iports.n * KSTP_SECOND;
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
static void note_sender(struct kstp_port *port, const struct kstp_bpdu *bpdu)
{
	if (bpdu->type != KSTP_BPDU_TCN)
		port->neighbour.bridge_id = bpdu->bridge_id;
	else if (!port->neighbour.bridge_id)
		port->neighbour.bridge_id = bpdu->source;
}

static void dispatch(struct kstp_port *port, const struct kstp_bpdu *bpdu, u16 vid)
{
	struct kstp_iport *ip;

	if (!bpdu->pvst) {
		ip = kstp_ieee_iport(port);
		if (ip)
			kstp_iport_receive(ip, bpdu);
	} else if (kstp_is_pvst(port->sw->protocol)) {
		kstp_pvst_receive(port, bpdu, vid);
	} else if (kstp_may_simulate(port)) {
		kstp_simulation_receive(port, bpdu);
	} else {
		kstp_handover_relay(port, bpdu, vid);
	}
}

static void receive_bpdu(struct kstp_port *port, const struct kstp_bpdu *bpdu, u16 vid)
{
	struct kstp_switch *sw = port->sw;

	port->counters.rx_bpdus++;
	port->counters.rx_tcs += kstp_tells_of_tc(bpdu, bpdu->frame);
	if (!port->link.up)
		return;

	kstp_settle(sw);
	kstp_set_cause(sw, KSTP_CAUSE_BPDU, port);
	note_sender(port, bpdu);
	kstp_bpdu_guard(port);
	if (kstp_self_loop_ignores(port, bpdu))
		return;

	kstp_fast_rcv_bpdu(port, bpdu);
	kstp_bond_check(port, bpdu);
	if (!port->enabled)
		return;

	kstp_settle(sw);
	if (!port->neighbour.heard)
		port->neighbour.first_heard_at = sw->now;
	port->neighbour.heard = true;
	port->neighbour.heard_pvst |= bpdu->pvst;
	if (!bpdu->pvst)
		port->neighbour.speaks_stp = bpdu->type == KSTP_BPDU_CONFIG ||
					     bpdu->type == KSTP_BPDU_TCN;
	kstp_one_way_heard(port, bpdu);
	kstp_edge_heard(port);
	if (kstp_duplicate_rcv_bpdu(port, bpdu))
		return;

	kstp_peering_rcv_bpdu(port, bpdu);
	dispatch(port, bpdu, vid);
}

/* A probe is no BPDU, and trips no guard. But nor may it act where no BPDU could. */
static void receive_probe(struct kstp_port *port, const struct kstp_probe *probe)
{
	if (!port->enabled || port->config.bpdu_guard)
		return;

	kstp_settle(port->sw);
	kstp_set_cause(port->sw, KSTP_CAUSE_BPDU, port);
	kstp_duplicate_rcv_probe(port, probe);
	kstp_peering_rcv_probe(port, probe);
}

/* A frame that is no BPDU may be one of those that kstp ports send each other. */
static void receive_other(struct kstp_port *port, const u8 *frame, size_t len)
{
	struct kstp_fast_msg keepalive;
	struct kstp_probe probe;

	switch (kstp_wire_decode(frame, len, &keepalive, &probe)) {
	case KSTP_WIRE_KEEPALIVE:
		if (keepalive.sender == port->fast.peer || within_rate(port))
			kstp_fast_rcv_keepalive(port, &keepalive);
		break;
	case KSTP_WIRE_PROBE:
		if (within_rate(port))
			receive_probe(port, &probe);
		break;
	case KSTP_WIRE_MALFORMED:
		port->counters.rx_malformed++;
		break;
	case KSTP_WIRE_FOREIGN:
		break;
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

	port->sw->run.received = true;
	if (!is_for_us(port, frame, len, vid))
		return;

	switch (kstp_bpdu_decode(frame, len, &bpdu)) {
	case KSTP_FRAME_BPDU:
		if (!is_limited(port, &bpdu, vid) || within_rate(port))
			receive_bpdu(port, &bpdu, vid);
		break;
	case KSTP_FRAME_MALFORMED:
		port->counters.rx_malformed++;
		break;
	case KSTP_FRAME_FOREIGN:
		if (memcmp(frame, kstp_pvst_address, ETH_ALEN))
			receive_other(port, frame, len);
		break;
	}
}

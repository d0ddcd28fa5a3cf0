// SPDX-License-Identifier: GPL-2.0
/* Peering: two kstp ports that are alone on a link recognise each other.
 *
 * A port sends a probe before its first BPDU. A kstp port that hears a probe, or a
 * BPDU with an extension, knows its neighbour from then on, and extends its own
 * BPDUs; exchange.c fills those extensions. It forgets the neighbour when that says
 * goodbye, goes back to plain BPDUs or stops answering, or when a third port speaks.
 * Documentation/peering.md describes the whole.
 */

#include "core/switch.h"

/* A probe may have left before the far end was up, so one more answers the first
 * plain BPDU. After losses, it takes more to find a former peer again.
 */
#define FIRST_PROBES	1
#define LATER_PROBES	8

/* Longer than any received information lasts. */
#define CROWDED_TIME	(60 * KSTP_SECOND)

#define SCRAMBLE	0x9e3779b97f4a7c15ULL	/* 2^64 over the golden ratio */

/* In place of the hold count: 240 BPDUs at once, and 50 a second. */
#define PEER_BURST	240
#define PEER_PERIOD	20

bool kstp_is_peered(const struct kstp_iport *ip)
{
	return ip->exchange.active;
}

/* The extension of the BPDU that @ip is receiving, if that is from its peer. */
const struct kstp_extension *kstp_received_extension(const struct kstp_iport *ip)
{
	const struct kstp_switch_peering *peering = &ip->port->sw->peering;

	return peering->has_extension && ip->port->peering.known ? &peering->extension : NULL;
}

void kstp_peering_pace(const struct kstp_iport *ip, struct kstp_pace *pace)
{
	if (kstp_is_peered(ip) && kstp_has_addition(ip->port->sw, KSTP_ADD_PEER_PACE))
		*pace = (struct kstp_pace) { PEER_BURST, PEER_PERIOD };
}

static bool may_probe(const struct kstp_port *port)
{
	return port->config.peering && !port->config.bpdu_filter &&
	       kstp_has_addition(port->sw, KSTP_ADD_PEERING);
}

static bool wants_peer(const struct kstp_port *port)
{
	return may_probe(port) && port->enabled && port->p2p &&
	       kstp_rstp_version(port->sw) && !port->peering.crowded_while;
}

u8 kstp_peering_flags(const struct kstp_port *port)
{
	return kstp_is_pvst(port->sw->protocol) && !port->link.access ? KSTP_PEER_PER_VLAN : 0;
}

/* Clones differ in when they started, or in their ports' addresses. Each input is
 * scrambled before the next is added, so that small differences cannot cancel out.
 */
static u32 new_nonce(const struct kstp_port *port)
{
	u64 hash = port->sw->address.given * SCRAMBLE;

	hash = (hash ^ port->link.address) * SCRAMBLE;
	return (hash ^ port->sw->now) * SCRAMBLE >> 32 | 1;
}

static void send_probe(struct kstp_port *port, u8 flags)
{
	struct kstp_switch *sw = port->sw;
	struct kstp_probe probe = {
		.address = sw->address.given,
		.port_number = port->number,
		.flags = kstp_peering_flags(port) | flags,
	};

	if (!sw->peering.nonce)
		sw->peering.nonce = new_nonce(port);
	probe.nonce = sw->peering.nonce;

	port->peering.offering = flags & KSTP_PEER_WANTED;
	kstp_send(port, kstp_probe_encode(sw->frame, sw->config.group_address, &probe), 0);
}

void kstp_send_probe(struct kstp_port *port)
{
	if (may_probe(port) && port->enabled)
		send_probe(port, wants_peer(port) ? KSTP_PEER_WANTED : 0);
}

/* Beyond a neighbour that does not run PVST+, a VLAN's BPDUs go on to strangers. */
static bool reaches_peer(const struct kstp_iport *ip)
{
	const struct kstp_port *port = ip->port;

	return port->peering.known && ip->enabled && ip->ppm.send_rstp &&
	       (ip == kstp_ieee_iport(port) || (port->peering.per_vlan && !port->link.access));
}

void kstp_peering_update_iport(struct kstp_iport *ip)
{
	if (reaches_peer(ip))
		kstp_exchange_start(ip);
	else
		kstp_exchange_stop(ip);
}

static void update_iports(struct kstp_port *port)
{
	struct kstp_iport *ip;

	kstp_charge_for_all_vlans(port);
	kstp_for_each_iport(ip, port)
		kstp_peering_update_iport(ip);
}

static void forget(struct kstp_port *port)
{
	if (!port->peering.known)
		return;

	port->peering.known = false;
	port->peering.extends = false;
	update_iports(port);
}

void kstp_peering_goodbye(struct kstp_port *port)
{
	if (port->peering.known && port->link.up)
		send_probe(port, 0);
	port->peering.offering = false;
	forget(port);
}

/* The peer may see its carrier go much later, or never. */
void kstp_port_farewell(struct kstp_port *port)
{
	if (port->peering.known)
		send_probe(port, KSTP_PEER_LEAVING);
}

/* To follow any change of the port's settings or link. */
void kstp_peering_update(struct kstp_port *port)
{
	if (!wants_peer(port)) {
		kstp_peering_goodbye(port);
	} else if (!port->peering.offering) {
		port->peering.probes_left = FIRST_PROBES;
		send_probe(port, KSTP_PEER_WANTED);
	}

	if (!port->link.up)
		port->peering = (struct kstp_peering) {};
}

/* For a port whose instances are all new. The neighbour stays known, so that no
 * BPDU of its is acted on by the standard's rules alone.
 */
void kstp_peering_restart(struct kstp_port *port)
{
	port->peering.offering = false;
	kstp_peering_update(port);
	update_iports(port);
}

static void lose(struct kstp_port *port)
{
	port->peering.probes_left = LATER_PROBES;
	forget(port);
}

static bool answers_in_another_vlan(const struct kstp_iport *silent)
{
	struct kstp_iport *ip;

	kstp_for_each_iport(ip, silent->port)
		if (ip != silent && ip->exchange.active && !ip->exchange.link_open)
			return true;
	return false;
}

/* A peer need not have all our VLANs, so only its silence in IEEE BPDUs counts. A PVST+
 * trunk need not even have VLAN 1, which those belong to.
 */
void kstp_peering_unanswered(struct kstp_iport *ip)
{
	if (ip == kstp_ieee_iport(ip->port) && !answers_in_another_vlan(ip))
		lose(ip->port);
	else
		kstp_exchange_stop(ip);
}

/* Notes who sent a frame. @nonce is 0 unless it is from kstp, whose source address
 * may change; @port_number is 0 for a TCN.
 */
static void note_sender(struct kstp_port *port, u64 source, u32 nonce, u16 port_number)
{
	struct kstp_peering *peering = &port->peering;
	bool same = source == peering->source || (nonce && nonce == peering->nonce);

	if (port_number && peering->port_number && port_number != peering->port_number)
		same = false;
	if (peering->source && !same) {
		peering->missed |= peering->known;
		kstp_start_port(port, &peering->crowded_while, CROWDED_TIME);
		kstp_peering_goodbye(port);
		peering->nonce = 0;
	}

	peering->source = source;
	peering->nonce = nonce ?: peering->nonce;
	peering->port_number = port_number ?: peering->port_number;
	peering->missed |= nonce && peering->crowded_while;
}

static void meet(struct kstp_port *port, u8 flags)
{
	struct kstp_peering *peering = &port->peering;
	bool per_vlan = flags & KSTP_PEER_PER_VLAN;

	if (!wants_peer(port))
		return;

	/* A trunk without VLAN 1 shares no tree with another protocol, and could never answer. */
	if (!per_vlan && kstp_peering_flags(port) && !kstp_ieee_iport(port)) {
		send_probe(port, 0);
		forget(port);
		return;
	}
	if (peering->known && peering->per_vlan == per_vlan)
		return;

	peering->known = true;
	peering->per_vlan = per_vlan;
	update_iports(port);
}

static bool is_reflection(const struct kstp_port *port, u32 nonce, u16 port_number)
{
	return nonce == port->sw->peering.nonce && port_number == port->number;
}

/* The peer will be silent from now on, so the timers that wait for its BPDUs end at once. */
static void rcv_farewell(struct kstp_port *port)
{
	struct kstp_member *m;
	struct kstp_iport *ip;

	kstp_for_each_iport(ip, port) {
		if (!kstp_is_peered(ip))
			continue;

		/* Left open, the port could never be synced, and a Master Port waits for that. */
		kstp_for_each_member(m, ip) {
			if (m->info.is != KSTP_INFO_RECEIVED)
				continue;
			kstp_discard(m);
			kstp_info_expired(m);
		}
		kstp_assurance_trip(ip);
	}
}

static void rcv_goodbye(struct kstp_port *port, const struct kstp_probe *probe)
{
	if (probe->nonce != port->peering.nonce)
		return;

	/* All ports of the peer's bridge have that nonce. */
	if ((probe->flags & KSTP_PEER_LEAVING) && probe->port_number == port->peering.port_number)
		rcv_farewell(port);
	forget(port);
}

void kstp_peering_rcv_probe(struct kstp_port *port, const struct kstp_probe *probe)
{
	struct kstp_iport *ip;

	if (!may_probe(port) || is_reflection(port, probe->nonce, probe->port_number))
		return;

	if (!(probe->flags & KSTP_PEER_WANTED)) {
		rcv_goodbye(port, probe);
		return;
	}

	note_sender(port, probe->source, probe->nonce, probe->port_number);
	meet(port, probe->flags);
	port->peering.extends = false;

	/* A neighbour that probes may have forgotten us. An extension reminds it. */
	update_iports(port);
	kstp_for_each_iport(ip, port)
		kstp_exchange_greet(ip);
}

static void rcv_plain(struct kstp_port *port, const struct kstp_bpdu *bpdu)
{
	struct kstp_peering *peering = &port->peering;
	bool rapid = bpdu->type == KSTP_BPDU_RST || bpdu->type == KSTP_BPDU_MST;

	/* Even a peer sends plain BPDUs until our probe arrives, and in VLAN 1 if we lack it. */
	if (peering->extends && !bpdu->pvst && (!peering->per_vlan || kstp_ieee_iport(port)))
		lose(port);
	if (peering->known || !peering->probes_left || !rapid || !wants_peer(port))
		return;

	peering->probes_left--;
	send_probe(port, KSTP_PEER_WANTED);
}

void kstp_peering_rcv_bpdu(struct kstp_port *port, const struct kstp_bpdu *bpdu)
{
	struct kstp_switch_peering *received = &port->sw->peering;
	u16 port_number = bpdu->port_id & KSTP_SENDER_PORT_MASK;
	struct kstp_extension *extension = &received->extension;

	received->has_extension = may_probe(port) && kstp_extension_decode(bpdu, extension);
	if (received->has_extension) {
		if (is_reflection(port, extension->nonce, port_number))
			return;
		note_sender(port, bpdu->source, extension->nonce, port_number);
		meet(port, extension->flags);
		port->peering.extends = port->peering.known;
	} else if (may_probe(port) && (!bpdu->pvst || port->peering.per_vlan)) {
		note_sender(port, bpdu->source, 0, port_number);
		rcv_plain(port, bpdu);
	}
}

void kstp_peering_timers(struct kstp_port *port)
{
	if (!kstp_port_expired(port, &port->peering.crowded_while) || !port->peering.missed)
		return;

	port->peering.missed = false;
	kstp_timer_cause(port);
	kstp_peering_update(port);
}

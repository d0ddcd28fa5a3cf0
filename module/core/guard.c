// SPDX-License-Identifier: GPL-2.0
/* Guards. Those of a port disable it, so that it sends nothing. Those of an
 * iport or a member only keep it discarding. Root guard is restrictedRole, in
 * role_selection.c.
 */

#include <linux/minmax.h>

#include "machines.h"

/* Changes of sender in a row that no failover and failback would explain. */
#define BOND_CHANGES	3
#define BOND_HELLOS	5

enum kstp_blocker kstp_port_blocker(const struct kstp_port *port)
{
	if (port->link.hold)
		return port->link.hold;
	if (port->bpdu_guarded)
		return KSTP_BLOCKER_BPDU_GUARD;
	if (port->bond_while)
		return KSTP_BLOCKER_BOND_MISMATCH;
	return kstp_fast_blocker(port);
}

enum kstp_blocker kstp_member_guard(const struct kstp_member *m)
{
	const struct kstp_iport *ip = kstp_iport_of(m);

	if (ip->guard)
		return ip->guard;
	if (m->loop_guarded)
		return KSTP_BLOCKER_LOOP_GUARD;
	if (m->root_guarded)
		return KSTP_BLOCKER_ROOT_GUARD;
	return m->disputed ? KSTP_BLOCKER_DISPUTE : KSTP_BLOCKER_NONE;
}

void kstp_count_trip(struct kstp_port *port, enum kstp_blocker blocker)
{
	struct kstp_counters *counters = &port->counters;

	switch (blocker) {
	case KSTP_BLOCKER_BPDU_GUARD:
		counters->bpdu_guard_trips++;
		break;
	case KSTP_BLOCKER_ROOT_GUARD:
		counters->root_guard_trips++;
		break;
	case KSTP_BLOCKER_LOOP_GUARD:
		counters->loop_guard_trips++;
		break;
	case KSTP_BLOCKER_ASSURANCE:
		counters->assurance_trips++;
		break;
	case KSTP_BLOCKER_DISPUTE:
		counters->disputes++;
		break;
	case KSTP_BLOCKER_PVID_MISMATCH:
	case KSTP_BLOCKER_PORT_TYPE:
	case KSTP_BLOCKER_PVST_SIMULATION:
		counters->pvst_trips++;
		break;
	case KSTP_BLOCKER_BOND_MISMATCH:
		counters->bond_trips++;
		break;
	default:
		break;
	}
}

void kstp_guard_event(struct kstp_member *m, enum kstp_blocker blocker, u64 offender)
{
	struct kstp_port *port = kstp_port_of(m);

	if (blocker)
		port->offender = offender;
	kstp_count_trip(port, blocker);
	kstp_tree_event(m->tree, port, KSTP_EVENT_TYPE_GUARD, blocker, offender);
}

/* A port that a guard lets go begins its handshake and its delays afresh. */
static void start_over(struct kstp_member *m)
{
	if (m->role != KSTP_ROLE_DESIGNATED)
		return;

	m->agreed = false;
	m->proposing = false;
	kstp_discard(m);
	kstp_wake(m);
}

/* Holds @ip for @ms, or until it is cleared if that is 0. */
void kstp_guard_trip(struct kstp_iport *ip, enum kstp_blocker blocker,
		     u64 offender, u32 ms)
{
	struct kstp_member *m;

	if (ip->guard && ip->guard != blocker && ip->guard != KSTP_BLOCKER_ASSURANCE)
		return;

	if (ms)
		kstp_start(ip, &ip->guard_while, ms);
	if (ip->guard == blocker)
		return;

	ip->guard = blocker;
	kstp_guard_event(ip->members, blocker, offender);
	kstp_for_each_member(m, ip) {
		kstp_reselect(m);
		kstp_wake(m);
	}
}

void kstp_guard_clear(struct kstp_iport *ip)
{
	struct kstp_member *m;

	if (!ip->guard)
		return;

	ip->guard = KSTP_BLOCKER_NONE;
	ip->guard_while = 0;
	kstp_guard_event(ip->members, KSTP_BLOCKER_NONE, 0);
	kstp_for_each_member(m, ip) {
		start_over(m);
		kstp_reselect(m);
	}
}

static bool has_loop_guard(const struct kstp_port *port)
{
	return port->config.loop_guard && !port->config.bpdu_filter;
}

void kstp_loop_guard_trip(struct kstp_member *m)
{
	if (!has_loop_guard(kstp_port_of(m)) || m->loop_guarded)
		return;

	m->loop_guarded = true;
	kstp_guard_event(m, KSTP_BLOCKER_LOOP_GUARD, m->port_priority.bridge_id);
}

static void loop_guard_clear(struct kstp_iport *ip)
{
	struct kstp_member *m;

	kstp_for_each_member(m, ip) {
		if (!m->loop_guarded)
			continue;

		m->loop_guarded = false;
		kstp_guard_event(m, KSTP_BLOCKER_NONE, 0);
		start_over(m);
	}
}

static bool has_assurance(const struct kstp_iport *ip)
{
	const struct kstp_port_config *config = &ip->port->config;

	return config->assurance && !config->bpdu_filter && ip->enabled;
}

/* An 802.1D neighbour's root and blocked ports are silent by design. */
void kstp_assurance_expired(struct kstp_iport *ip)
{
	if (ip->send_rstp)
		kstp_guard_trip(ip, KSTP_BLOCKER_ASSURANCE, ip->port->neighbour, 0);
	if (ip->guard != KSTP_BLOCKER_ASSURANCE)
		kstp_start(ip, &ip->assurance_while, 3 * kstp_hello_time(ip->port->sw));
}

void kstp_guards_heard(struct kstp_iport *ip, const struct kstp_bpdu *bpdu)
{
	if (has_loop_guard(ip->port))
		loop_guard_clear(ip);
	if (!has_assurance(ip))
		return;

	kstp_start(ip, &ip->assurance_while, 3 * kstp_peer_hello_time(bpdu));
	if (ip->guard == KSTP_BLOCKER_ASSURANCE)
		kstp_guard_clear(ip);
}

/* For a change of settings, or of whether the port is enabled. */
void kstp_guards_configure(struct kstp_iport *ip)
{
	struct kstp_port *port = ip->port;

	if (!has_loop_guard(port))
		loop_guard_clear(ip);

	if (!has_assurance(ip)) {
		ip->assurance_while = 0;
		if (ip->guard == KSTP_BLOCKER_ASSURANCE)
			kstp_guard_clear(ip);
	} else if (!ip->assurance_while && ip->guard != KSTP_BLOCKER_ASSURANCE) {
		kstp_start(ip, &ip->assurance_while, 3 * kstp_hello_time(port->sw));
	}

	if (ip->guard == KSTP_BLOCKER_PVST_SIMULATION && !kstp_may_simulate(port))
		kstp_guard_clear(ip);
}

static void bpdu_guard_release(struct kstp_port *port)
{
	if (port->bpdu_guarded)
		kstp_edge_reset(port);
	port->bpdu_guarded = false;
	port->recovery_while = 0;
}

/* For a link flap or an operator. The caller updates the port. */
void kstp_guards_release(struct kstp_port *port)
{
	struct kstp_iport *ip;

	bpdu_guard_release(port);
	port->bond_while = 0;
	port->bond_changes = 0;

	kstp_for_each_iport(ip, port) {
		loop_guard_clear(ip);
		kstp_guard_clear(ip);
		kstp_guards_configure(ip);
	}
}

void kstp_recovery_start(struct kstp_port *port)
{
	u32 seconds = port->sw->config.guard_recovery;

	port->recovery_while = 0;
	if (port->bpdu_guarded && seconds)
		kstp_start_port(port, &port->recovery_while, seconds * KSTP_SECOND);
}

void kstp_bpdu_guard(struct kstp_port *port)
{
	if (!port->config.bpdu_guard || port->bpdu_guarded)
		return;

	port->bpdu_guarded = true;
	port->offender = port->neighbour;
	kstp_recovery_start(port);
	kstp_port_update(port);
}

void kstp_bpdu_guard_clear(struct kstp_port *port)
{
	bpdu_guard_release(port);
	kstp_port_update(port);
}

/* PVST+ frames may come from further away, and with an address for each VLAN,
 * so they count only where there is nothing else, and only for one VLAN.
 */
static bool shows_sender(const struct kstp_port *port, const struct kstp_bpdu *bpdu)
{
	const struct kstp_iport *first = kstp_iport_at(&port->iports, 0);

	if (bpdu->type == KSTP_BPDU_TCN)
		return false;
	return !bpdu->pvst ||
	       (first && first->vid == bpdu->vlan && !kstp_ieee_iport(port));
}

static void announce(struct kstp_port *port)
{
	struct kstp_iport *ip;

	kstp_for_each_iport(ip, port)
		if (ip->enabled)
			kstp_announce(ip);
}

/* A new member may lead to another port, which is open for never having heard us. */
void kstp_bond_regrouped(struct kstp_port *port)
{
	port->bond_sender = 0;
	port->bond_changes = 0;
	announce(port);
}

/* Far ends that share our hellos between them all fall silent. So a bond that
 * has heard two of them proposes for a while, which each has to answer.
 */
bool kstp_bond_in_doubt(const struct kstp_port *port)
{
	return port->bond_changes && kstp_since(port->sw, port->bond_changed_at) <
				     BOND_HELLOS * kstp_hello_time(port->sw);
}

/* Once the bond is silent, its far ends need three hellos to age out what it
 * said before they all speak again; the window outlasts that.
 */
void kstp_bond_check(struct kstp_port *port, const struct kstp_bpdu *bpdu)
{
	struct kstp_switch *sw = port->sw;
	u64 last = port->bond_sender;
	u32 window;

	if (!port->link.aggregate || !port->p2p || !shows_sender(port, bpdu))
		return;

	port->bond_sender = kstp_sender(bpdu);
	if (!last || last == port->bond_sender)
		return;

	window = BOND_HELLOS * max(kstp_peer_hello_time(bpdu), kstp_hello_time(sw));
	if (kstp_since(sw, port->bond_changed_at) >= window)
		port->bond_changes = 0;
	port->bond_changed_at = sw->now;
	if (port->bond_changes < BOND_CHANGES)
		port->bond_changes++;
	if (port->bond_changes < BOND_CHANGES) {
		announce(port);
		return;
	}

	if (!port->bond_while)
		port->offender = bpdu->bridge_id;
	kstp_start_port(port, &port->bond_while, window);
	kstp_port_update(port);
}

// SPDX-License-Identifier: GPL-2.0
/* Topology Change, 13.39.
 *
 * The standard passes a change on only where tcWhile has run out, so a second
 * one within three seconds crawls from hello to hello. Here a change is fresh
 * if it was detected on this bridge or the neighbour's flag has just gone up,
 * and a port whose own flag is up already lowers it for one BPDU.
 */

#include "machines.h"

/* Notices that come closer together than this are of one change. */
#define SAME_CHANGE	100

enum source {
	REPEATED,
	FRESH,
	LOCAL,
};

static void enter(const struct kstp_member *m, const char *state)
{
	kstp_trace(m, "TCM", state);
}

static void heard_tc(struct kstp_member *m, bool flag, u32 lasts)
{
	struct kstp_switch *sw = m->tree->sw;
	bool fresh = !m->tc_heard || kstp_since(sw, m->tc_heard_at) >= lasts;

	m->tc_heard = flag;
	if (!flag)
		return;

	m->tc_heard_at = sw->now;
	m->tc_fresh |= fresh;
	m->rcvd_tc = true;
	kstp_wake(m);
}

/* setTcFlags() */
void kstp_set_tc_flags(struct kstp_member *m, const struct kstp_msg *msg)
{
	u32 lasts = msg->priority.times.hello_time * KSTP_SECOND + KSTP_SECOND / 2;
	struct kstp_iport *ip = kstp_iport_of(m);
	bool flag = msg->flags & KSTP_FLAG_TC;

	if (!msg->rapid && (msg->flags & KSTP_FLAG_TC_ACK)) {
		ip->rcvd_tc_ack = true;
		kstp_wake(m);
	}

	if (ip->rcvd_internal)
		heard_tc(m, flag, lasts);
	else
		kstp_for_each_member(m, ip)
			heard_tc(m, flag, lasts);
}

/* Root Ports on one LAN that heeded each other's TCNs would never stop. */
void kstp_rcvd_tcn(struct kstp_iport *ip)
{
	struct kstp_member *m;

	if (ip->members->role != KSTP_ROLE_DESIGNATED)
		return;

	ip->rcvd_tcn = true;
	kstp_for_each_member(m, ip)
		heard_tc(m, true, 0);
}

static u32 tc_time(const struct kstp_iport *ip)
{
	if (ip->send_rstp)
		return kstp_hello_time(ip->port->sw) + KSTP_SECOND;
	return kstp_max_age(ip) + kstp_fwd_delay(ip);
}

/* newTcWhile() */
static void new_tc_while(struct kstp_member *m, enum source source)
{
	struct kstp_iport *ip = kstp_iport_of(m);
	struct kstp_switch *sw = m->tree->sw;
	u32 time = tc_time(ip);

	if (!m->tc_while)
		m->new_tc = true;
	else if (source == REPEATED)
		return;
	else if (ip->send_rstp && !m->new_tc &&
		 kstp_remaining(sw, m->tc_while) + SAME_CHANGE <= time)
		m->tc_again = true;

	kstp_start(ip, &m->tc_while, time);
	kstp_queue(ip);
}

static bool takes_part(const struct kstp_member *m)
{
	return kstp_active_role(m) && !kstp_port_of(m)->oper_edge;
}

/* A flag that stays up for longer than one change explains stands for more. */
static void count_change(struct kstp_member *m, enum source source)
{
	u64 neighbour = source == LOCAL ? 0 : kstp_port_of(m)->neighbour;
	u32 apart = source == REPEATED ? tc_time(kstp_iport_of(m)) : SAME_CHANGE;
	struct kstp_tree *tree = m->tree;
	u64 now = tree->sw->now;

	if (tree->topology_changes && now - tree->last_change_at < apart)
		return;

	tree->topology_changes++;
	tree->last_change_at = now;
	tree->last_change_port = kstp_port_of(m);
	kstp_tree_event(tree, kstp_port_of(m), KSTP_EVENT_TYPE_TOPOLOGY_CHANGE, 0,
			neighbour);
}

/* setTcPropTree(), and PROPAGATING for each port that it reaches. */
static void set_tc_prop_tree(struct kstp_member *from, enum source source)
{
	struct kstp_port *port = kstp_port_of(from);
	struct kstp_tree *tree = from->tree;
	struct kstp_iport *ip;

	if (port->config.restricted_tcn)
		return;

	count_change(from, source);
	list_for_each_entry(ip, &tree->instance->iports, node) {
		struct kstp_member *m = &ip->members[tree->index];

		if (m == from || m->tc_state != KSTP_TC_ACTIVE || !takes_part(m))
			continue;

		enter(m, "PROPAGATING");
		new_tc_while(m, source);
		kstp_fdb_flush(m, source != LOCAL);
	}
}

static void detected(struct kstp_member *m)
{
	/* Until the old path is cut, it would teach what was flushed again. */
	if (m->tree->instance->n_blocking) {
		kstp_iport_of(m)->withheld = true;
		return;
	}

	enter(m, "DETECTED");
	m->tc_state = KSTP_TC_ACTIVE;
	m->learned = true;
	if (m->inherited)
		kstp_flush(m);
	new_tc_while(m, LOCAL);
	set_tc_prop_tree(m, LOCAL);
}

static void active(struct kstp_iport *ip, struct kstp_member *m)
{
	bool cist = kstp_is_cist(m);

	if (cist && ip->rcvd_tcn) {
		enter(m, "NOTIFIED_TCN");
		new_tc_while(m, FRESH);
		ip->tc_ack = true;
		kstp_new_info(m);
	}
	if (m->rcvd_tc) {
		enter(m, "NOTIFIED_TC");
		set_tc_prop_tree(m, m->tc_fresh ? FRESH : REPEATED);
	}
	if (cist && ip->rcvd_tc_ack) {
		enter(m, "ACKNOWLEDGED");
		m->tc_while = 0;
	}
}

/* The flush waits for the block, or the port would only learn again. */
static void inactive(struct kstp_iport *ip, struct kstp_member *m)
{
	if (m->tc_state != KSTP_TC_INACTIVE)
		enter(m, "INACTIVE");
	m->tc_state = KSTP_TC_INACTIVE;
	m->tc_while = 0;
	m->new_tc = false;
	m->tc_again = false;
	if (kstp_is_cist(m))
		ip->tc_ack = false;

	if (m->in_force != KSTP_STATE_DISCARDING) {
		m->inherited |= m->learned;
		return;
	}
	if (m->learned || (m->inherited && m->role != KSTP_ROLE_DISABLED))
		kstp_flush(m);
	m->learned = false;
}

static void learning(struct kstp_member *m)
{
	enter(m, "LEARNING");
	m->tc_state = KSTP_TC_LEARNING;
}

void kstp_topology_change(struct kstp_member *m)
{
	struct kstp_iport *ip = kstp_iport_of(m);

	if (!kstp_active_role(m)) {
		inactive(ip, m);
	} else if (ip->port->oper_edge) {
		if (m->tc_state != KSTP_TC_LEARNING)
			learning(m);
		m->learned = false;
		m->inherited = false;
	} else {
		if (m->tc_state == KSTP_TC_INACTIVE && m->learn)
			learning(m);
		if (m->tc_state == KSTP_TC_LEARNING && m->forward)
			detected(m);
		if (m->tc_state == KSTP_TC_ACTIVE)
			active(ip, m);
	}

	m->rcvd_tc = false;
	m->tc_fresh = false;
	if (kstp_is_cist(m)) {
		ip->rcvd_tcn = false;
		ip->rcvd_tc_ack = false;
	}
}

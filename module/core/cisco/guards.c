// SPDX-License-Identifier: GPL-2.0
/* BPDU guard, root guard, loop guard and bridge assurance; Documentation/guards.md
 * says what each is for.
 */

#include "core/switch.h"

/* Root guard is the standard's restrictedRole. This only reports when it bites. */
void kstp_root_guard_update(struct kstp_member *m)
{
	bool guarded = kstp_port_of(m)->config.root_guard && !kstp_iport_of(m)->block.blocker &&
		       kstp_beats_root_port(m) && !kstp_is_own_root(m);

	if (guarded == m->guards.root_guarded)
		return;

	m->guards.root_guarded = guarded;
	kstp_blocker_event(m, guarded ? KSTP_BLOCKER_ROOT_GUARD : KSTP_BLOCKER_NONE,
			   guarded ? m->info.priority.bridge_id : 0);
}

static bool has_loop_guard(const struct kstp_port *port)
{
	return port->config.loop_guard && !port->config.bpdu_filter;
}

void kstp_loop_guard_trip(struct kstp_member *m)
{
	if (!has_loop_guard(kstp_port_of(m)) || m->guards.loop_guarded)
		return;

	m->guards.loop_guarded = true;
	kstp_blocker_event(m, KSTP_BLOCKER_LOOP_GUARD, m->info.priority.bridge_id);
}

static void loop_guard_clear(struct kstp_iport *ip)
{
	struct kstp_member *m;

	kstp_for_each_member(m, ip) {
		if (!m->guards.loop_guarded)
			continue;

		m->guards.loop_guarded = false;
		kstp_blocker_event(m, KSTP_BLOCKER_NONE, 0);
		kstp_start_over(m);
	}
}

bool kstp_has_assurance(const struct kstp_iport *ip)
{
	const struct kstp_port_config *config = &ip->port->config;

	return config->assurance && !config->bpdu_filter && ip->enabled;
}

static void expect_bpdu(struct kstp_iport *ip, u32 hello_time)
{
	kstp_start(ip, &ip->assurance.silence_while, 3 * hello_time);
}

/* With assurance, a port says hello in every role. */
void kstp_assurance_hello(struct kstp_iport *ip)
{
	ip->tx.periodic |= kstp_has_assurance(ip);
}

/* An 802.1D neighbour's root and blocked ports are silent by design. */
void kstp_assurance_trip(struct kstp_iport *ip)
{
	if (kstp_has_assurance(ip) && ip->ppm.send_rstp && !ip->port->neighbour.speaks_stp)
		kstp_block(ip, KSTP_BLOCKER_ASSURANCE, ip->port->neighbour.bridge_id, 0);
}

void kstp_assurance_timers(struct kstp_iport *ip)
{
	if (!kstp_iport_expired(ip, &ip->assurance.silence_while))
		return;

	kstp_set_cause(ip->port->sw, KSTP_CAUSE_AGED, ip->port);
	kstp_assurance_trip(ip);
	if (ip->block.blocker != KSTP_BLOCKER_ASSURANCE)
		expect_bpdu(ip, kstp_hello_time(ip));
}

void kstp_guards_heard(struct kstp_iport *ip, const struct kstp_bpdu *bpdu)
{
	if (has_loop_guard(ip->port))
		loop_guard_clear(ip);
	if (!kstp_has_assurance(ip))
		return;

	expect_bpdu(ip, kstp_bpdu_hello_time(bpdu));
	if (ip->block.blocker == KSTP_BLOCKER_ASSURANCE)
		kstp_unblock(ip);
}

/* For a change of settings, or of whether the port is enabled. */
void kstp_guards_configure(struct kstp_iport *ip)
{
	enum kstp_blocker blocker = ip->block.blocker;
	struct kstp_port *port = ip->port;

	if (!has_loop_guard(port))
		loop_guard_clear(ip);

	if (!kstp_has_assurance(ip))
		ip->assurance.silence_while = 0;
	else if (!ip->assurance.silence_while && blocker != KSTP_BLOCKER_ASSURANCE)
		expect_bpdu(ip, kstp_hello_time(ip));

	if ((blocker == KSTP_BLOCKER_ASSURANCE && !kstp_has_assurance(ip)) ||
	    (blocker == KSTP_BLOCKER_PVST_SIMULATION && !kstp_may_simulate(port)) ||
	    (blocker == KSTP_BLOCKER_SELF_LOOP && !port->config.self_loop_guard))
		kstp_unblock(ip);
}

static void bpdu_guard_release(struct kstp_port *port)
{
	if (port->guards.bpdu_guarded)
		kstp_port_forget_neighbour(port);
	port->guards.bpdu_guarded = false;
	port->guards.recovery_while = 0;
}

/* For a loss of the link, or an operator. The caller updates the port. */
void kstp_guards_release(struct kstp_port *port)
{
	struct kstp_iport *ip;

	bpdu_guard_release(port);
	kstp_bond_release(port);
	kstp_for_each_iport(ip, port) {
		loop_guard_clear(ip);
		kstp_unblock(ip);
		kstp_guards_configure(ip);
	}
}

void kstp_recovery_start(struct kstp_port *port)
{
	u32 seconds = port->sw->config.guard_recovery;

	port->guards.recovery_while = 0;
	if (port->guards.bpdu_guarded && seconds)
		kstp_start_port(port, &port->guards.recovery_while, seconds * KSTP_SECOND);
}

/* For each BPDU that the port receives. */
void kstp_bpdu_guard(struct kstp_port *port)
{
	if (!port->config.bpdu_guard || port->guards.bpdu_guarded)
		return;

	port->guards.bpdu_guarded = true;
	port->block.offender = port->neighbour.bridge_id;
	kstp_recovery_start(port);
	kstp_port_update(port);
}

void kstp_bpdu_guard_clear(struct kstp_port *port)
{
	bpdu_guard_release(port);
	kstp_port_update(port);
}

void kstp_bpdu_guard_timers(struct kstp_port *port)
{
	if (kstp_port_expired(port, &port->guards.recovery_while)) {
		kstp_timer_cause(port);
		kstp_bpdu_guard_clear(port);
	}
}

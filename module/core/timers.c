// SPDX-License-Identifier: GPL-2.0
/* Port Timers, 13.30, as deadlines rather than a tick.
 *
 * Starting a timer can only bring the deadlines above it forward, and stopping
 * one leaves them alone, so both take constant time. A search for expired
 * timers descends only where a deadline has passed, and puts those right. Each
 * hello puts all of them right, so that the timers which BPDUs keep restarting
 * never wake an idle bridge.
 */

#include "machines.h"

static bool passed(const struct kstp_switch *sw, u32 timer)
{
	return timer && (s32)(timer - (u32)sw->now) <= 0;
}

static void sooner(u32 *deadline, u32 timer)
{
	if (timer && (!*deadline || (s32)(timer - *deadline) < 0))
		*deadline = timer;
}

u32 kstp_remaining(const struct kstp_switch *sw, u32 timer)
{
	return !timer || passed(sw, timer) ? 0 : timer - (u32)sw->now;
}

void kstp_arm(const struct kstp_switch *sw, u32 *deadline, u32 *timer, u32 ms)
{
	*timer = (u32)sw->now + ms ?: 1;
	sooner(deadline, *timer);
}

void kstp_start_instance(struct kstp_instance *inst, u32 *timer, u32 ms)
{
	struct kstp_switch *sw = inst->trees->sw;

	kstp_arm(sw, &inst->deadline, timer, ms);
	sooner(&sw->deadline, *timer);
}

/* For a timer of @ip or of one of its members. */
void kstp_start(struct kstp_iport *ip, u32 *timer, u32 ms)
{
	kstp_start_instance(kstp_instance_of(ip), timer, ms);
	sooner(&ip->deadline, *timer);
}

void kstp_start_port(struct kstp_port *port, u32 *timer, u32 ms)
{
	kstp_arm(port->sw, &port->sw->port_deadline, timer, ms);
}

/* Zeroes a timer that has run out, and enters any other in @deadline. */
bool kstp_expired(const struct kstp_switch *sw, u32 *deadline, u32 *timer)
{
	if (!passed(sw, *timer)) {
		sooner(deadline, *timer);
		return false;
	}

	*timer = 0;
	return true;
}

/* Whether to look below @deadline, which is then to be found anew. */
static bool descend(const struct kstp_switch *sw, u32 *deadline, bool always)
{
	if (!always && !passed(sw, *deadline))
		return false;

	*deadline = 0;
	return true;
}

/* Silence explains more than the other timers that end along with it. */
static void blame_timer(struct kstp_port *port)
{
	if (port->sw->cause != KSTP_CAUSE_AGED)
		kstp_blame(port->sw, KSTP_CAUSE_TIMER, port);
}

static void member_timers(struct kstp_iport *ip, struct kstp_member *m)
{
	struct kstp_switch *sw = m->tree->sw;

	if (kstp_expired(sw, &ip->deadline, &m->rcvd_info_while)) {
		kstp_blame(sw, KSTP_CAUSE_AGED, ip->port);
		kstp_info_expired(m);
	}
	if (kstp_expired(sw, &ip->deadline, &m->fd_while)) {
		blame_timer(ip->port);
		kstp_wake(m);
	}
	if (kstp_expired(sw, &ip->deadline, &m->rb_while)) {
		blame_timer(ip->port);
		kstp_wake(m);
	}
	if (kstp_expired(sw, &ip->deadline, &m->crossed_while))
		kstp_wake(m);
	if (kstp_expired(sw, &ip->deadline, &m->rr_while))
		kstp_rr_while_expired(m);
	if (kstp_expired(sw, &ip->deadline, &m->flush_while))
		kstp_flush_expired(m);
	kstp_expired(sw, &ip->deadline, &m->tc_while);
}

static void iport_timers(struct kstp_switch *sw, struct kstp_iport *ip)
{
	struct kstp_member *m;

	kstp_for_each_member(m, ip)
		member_timers(ip, m);

	if (kstp_expired(sw, &ip->deadline, &ip->mdelay_while)) {
		blame_timer(ip->port);
		kstp_sensing(ip);
	}
	if (kstp_expired(sw, &ip->deadline, &ip->guard_while)) {
		blame_timer(ip->port);
		kstp_guard_clear(ip);
	}
	if (kstp_expired(sw, &ip->deadline, &ip->assurance_while)) {
		kstp_blame(sw, KSTP_CAUSE_AGED, ip->port);
		kstp_assurance_expired(ip);
	}
	if (kstp_expired(sw, &ip->deadline, &ip->hold_while))
		kstp_queue(ip);
}

static void instance_timers(struct kstp_switch *sw, struct kstp_instance *inst,
			    bool hello)
{
	struct kstp_iport *ip;

	list_for_each_entry(ip, &inst->iports, node) {
		if (descend(sw, &ip->deadline, hello))
			iport_timers(sw, ip);
		sooner(&inst->deadline, ip->deadline);
		if (hello)
			kstp_transmit_periodic(ip);
	}

	if (kstp_expired(sw, &inst->deadline, &inst->stall_while))
		kstp_stalled(inst);
	if (kstp_expired(sw, &inst->deadline, &inst->quiet_while))
		for (unsigned int i = 0; i < inst->n_trees; i++)
			kstp_end_quiet(&inst->trees[i]);
	if (kstp_expired(sw, &inst->deadline, &inst->doubt_while))
		for (unsigned int i = 0; i < inst->n_trees; i++)
			kstp_end_doubt(&inst->trees[i]);
}

static void port_timers(struct kstp_switch *sw, struct kstp_port *port)
{
	if (kstp_expired(sw, &sw->port_deadline, &port->edge_delay_while)) {
		blame_timer(port);
		kstp_edge_delay_expired(port);
	}
	if (kstp_expired(sw, &sw->port_deadline, &port->recovery_while)) {
		blame_timer(port);
		kstp_bpdu_guard_clear(port);
	}
	if (kstp_expired(sw, &sw->port_deadline, &port->bond_while)) {
		blame_timer(port);
		kstp_port_update(port);
	}
}

void kstp_hello_start(struct kstp_switch *sw)
{
	sw->hello_when = (u32)sw->now + kstp_hello_time(sw) ?: 1;
}

/* All ports share one helloWhen, which does not drift with a late host. */
static bool hello_due(struct kstp_switch *sw)
{
	u32 period = kstp_hello_time(sw);

	if (!passed(sw, sw->hello_when))
		return false;

	if (kstp_since(sw, sw->hello_when) >= period / 2)
		kstp_hello_start(sw);
	else
		sw->hello_when = sw->hello_when + period ?: 1;
	return true;
}

void kstp_run_timers(struct kstp_switch *sw)
{
	bool hello = hello_due(sw);
	struct kstp_instance *inst;
	struct kstp_port *port;

	if (descend(sw, &sw->deadline, hello)) {
		kstp_for_each_instance(inst, sw) {
			if (descend(sw, &inst->deadline, hello))
				instance_timers(sw, inst, hello);
			sooner(&sw->deadline, inst->deadline);
		}
		kstp_settle(sw);
	}

	if (descend(sw, &sw->port_deadline, hello)) {
		list_for_each_entry(port, &sw->ports, node)
			port_timers(sw, port);
		if (kstp_expired(sw, &sw->port_deadline, &sw->handover_while))
			kstp_handover_expired(sw);
		kstp_settle(sw);
	}
}

u64 kstp_next_deadline(const struct kstp_switch *sw)
{
	u32 next = sw->hello_when;

	sooner(&next, sw->deadline);
	sooner(&next, sw->port_deadline);
	sooner(&next, sw->fast_deadline);
	return next ? sw->now + kstp_remaining(sw, next) : KSTP_NEVER;
}

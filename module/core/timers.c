// SPDX-License-Identifier: GPL-2.0
/* Keeps timers as deadlines, so that an idle bridge needs no tick.
 *
 * Starting a timer can only bring the deadlines above it forward, and stopping
 * one leaves them alone, so both take constant time. The search for expired
 * timers descends only where a deadline has passed, and computes that deadline
 * anew. It visits every enabled port once a hello time, so a timer that each BPDU
 * restarts, such as rcvdInfoWhile, never wakes an idle bridge by itself.
 */

#include "core/switch.h"

static bool passed(const struct kstp_switch *sw, u32 timer)
{
	return timer && (s32)(timer - (u32)sw->now) <= 0;
}

static void sooner(u32 *deadline, u32 timer)
{
	if (timer && (!*deadline || (s32)(timer - *deadline) < 0))
		*deadline = timer;
}

void kstp_set_time(struct kstp_switch *sw, u64 now)
{
	if (now > sw->now)
		sw->now = now;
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

/* For a timer of @inst or of one of its trees. */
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

bool kstp_iport_expired(struct kstp_iport *ip, u32 *timer)
{
	return *timer && kstp_expired(ip->port->sw, &ip->deadline, timer);
}

bool kstp_instance_expired(struct kstp_instance *inst, u32 *timer)
{
	return *timer && kstp_expired(inst->trees->sw, &inst->deadline, timer);
}

bool kstp_port_expired(struct kstp_port *port, u32 *timer)
{
	return *timer && kstp_expired(port->sw, &port->sw->port_deadline, timer);
}

/* Whether to look below @deadline, which is then to be computed anew. */
static bool descend(const struct kstp_switch *sw, u32 *deadline)
{
	if (!passed(sw, *deadline))
		return false;

	*deadline = 0;
	return true;
}

/* Acts on one port's timers before the next port's, so that each event names the
 * right one. Information that ages on several ports at once goes in one election.
 */
static void finish_port(struct kstp_switch *sw)
{
	if (sw->cause.cause == KSTP_CAUSE_TIMER)
		kstp_settle(sw);
}

static void iport_timers(struct kstp_iport *ip)
{
	kstp_standard_iport_timers(ip);
	kstp_flush_timers(ip);
	kstp_blocker_timers(ip);
	kstp_assurance_timers(ip);
	kstp_exchange_timers(ip);
	finish_port(ip->port->sw);
}

static void tree_timers(struct kstp_tree *tree)
{
	kstp_feasibility_timers(tree);
	kstp_detour_timers(tree);
	kstp_hold_down_timers(tree);
	kstp_own_root_timers(tree);
	kstp_old_root_port_timers(tree);
}

static void instance_timers(struct kstp_switch *sw, struct kstp_instance *inst)
{
	struct kstp_iport *ip;

	list_for_each_entry(ip, &inst->iports, node) {
		if (descend(sw, &ip->deadline))
			iport_timers(ip);
		sooner(&inst->deadline, ip->deadline);
	}
	kstp_stall_timers(inst);
	for (unsigned int i = 0; i < inst->n_trees; i++)
		tree_timers(&inst->trees[i]);
}

static void port_timers(struct kstp_port *port)
{
	kstp_standard_port_timers(port);
	kstp_bpdu_guard_timers(port);
	kstp_bond_timers(port);
	kstp_peering_timers(port);
	kstp_fast_offer_timers(port);
	kstp_first_repeats_timers(port);
	kstp_takeover_timers(port);
	finish_port(port->sw);
}

void kstp_run_timers(struct kstp_switch *sw)
{
	struct kstp_instance *inst;
	struct kstp_port *port;

	if (descend(sw, &sw->deadline)) {
		kstp_for_each_instance(inst, sw) {
			if (descend(sw, &inst->deadline))
				instance_timers(sw, inst);
			sooner(&sw->deadline, inst->deadline);
		}
		kstp_settle(sw);
	}

	if (descend(sw, &sw->port_deadline)) {
		list_for_each_entry(port, &sw->ports, node)
			port_timers(port);
		kstp_handover_timers(sw);
		kstp_settle(sw);
	}
}

u64 kstp_next_deadline(const struct kstp_switch *sw)
{
	u32 next = sw->deadline;

	sooner(&next, sw->port_deadline);
	sooner(&next, sw->fast.deadline);
	return next ? sw->now + kstp_remaining(sw, next) : KSTP_NEVER;
}

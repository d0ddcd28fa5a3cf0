// SPDX-License-Identifier: GPL-2.0
/* Port states on their way to the host.
 *
 * The standard blocks a port at once. Linux needs RTNL for that, which others can
 * hold for seconds, so the machines run ahead of the host. That is safe because
 * nothing relies on a block before the host has confirmed it: no port opens,
 * promises.c lets out no agreement and no better path, and no topology change is
 * detected.
 */

#include "core/hooks.h"

/* A neighbour that gets no agreement may forward after two hello times. */
#define STALL_TIME	(KSTP_SECOND / 2)
#define STALL_REPEAT	KSTP_SECOND

static enum kstp_state wanted_state(const struct kstp_member *m)
{
	return m->pst.learn && !kstp_hook_holds_closed(m) ? kstp_state(m) : KSTP_STATE_DISCARDING;
}

static void set_in_force(struct kstp_member *m, enum kstp_state state)
{
	m->tree->sw->actions.n_forwarding += (state == KSTP_STATE_FORWARDING) -
					     (m->applied.in_force == KSTP_STATE_FORWARDING);
	m->applied.in_force = state;
}

/* Whether @m learns or forwards, and no block is on its way. */
bool kstp_stays_open(const struct kstp_member *m)
{
	return m->applied.in_force != KSTP_STATE_DISCARDING && m->pst.learn &&
	       !m->applied.must_block;
}

/* Whether blocks are unconfirmed. If so, @ip is woken and queued when none is left. */
bool kstp_wait_for_blocks(struct kstp_iport *ip)
{
	if (!kstp_instance_of(ip)->applied.n_blocking)
		return false;

	ip->applied.waiting = true;
	return true;
}

static void blocks_confirmed(struct kstp_instance *inst)
{
	struct kstp_iport *ip;

	inst->applied.stall_while = 0;
	inst->applied.stalled = false;
	list_for_each_entry(ip, &inst->iports, node) {
		if (!ip->applied.waiting)
			continue;

		ip->applied.waiting = false;
		kstp_wake_iport(ip);
		kstp_queue(ip);
	}
}

static void set_blocking(struct kstp_member *m, bool blocking)
{
	struct kstp_instance *inst = m->tree->instance;
	int change = blocking - m->applied.blocking;

	if (!change)
		return;

	m->applied.blocking = blocking;
	kstp_iport_of(m)->applied.n_blocking += change;
	inst->applied.n_blocking += change;
	if (!inst->applied.n_blocking)
		blocks_confirmed(inst);
	else if (!inst->applied.stall_while)
		kstp_start_instance(inst, &inst->applied.stall_while, STALL_TIME);
}

/* Has the ports whose neighbours wait for us speak, before those give up and forward. */
void kstp_stall_timers(struct kstp_instance *inst)
{
	struct kstp_iport *ip;

	if (!kstp_instance_expired(inst, &inst->applied.stall_while))
		return;

	inst->applied.stalled = true;
	kstp_start_instance(inst, &inst->applied.stall_while, STALL_REPEAT);
	list_for_each_entry(ip, &inst->iports, node)
		if (ip->applied.waiting)
			kstp_announce(ip);
}

/* A bridge port loses its own state with its link, and comes back blocked. The
 * states of its VLANs stay, so those must be waited for.
 */
static bool may_pass_frames(const struct kstp_member *m)
{
	return kstp_port_of(m)->link.up || kstp_extended_ids(m->tree->sw);
}

/* Brings the host's work in line with the state that @m now wants. A block that is
 * withdrawn before the host takes it is never carried out.
 */
void kstp_queue_change(struct kstp_member *m)
{
	struct kstp_actions *actions = &m->tree->sw->actions;
	struct kstp_applied *applied = &m->applied;
	enum kstp_state wanted = wanted_state(m);
	bool block = applied->must_block || wanted < applied->in_force;
	bool open = !block && wanted > applied->in_force;

	if (!list_empty(&applied->change)) {
		list_del_init(&applied->change);
	} else if (block || open) {
		kstp_note_cause(m->tree);
		applied->cause = m->tree->cause.cause;
		applied->cause_port = m->tree->cause.port;
	}

	if (block || open)
		list_add_tail(&applied->change, block ? &actions->blocks : &actions->opens);
	set_blocking(m, block && may_pass_frames(m));
}

/* To follow anything that may have changed kstp_hook_holds_closed(). */
void kstp_review_state(struct kstp_member *m)
{
	kstp_queue_change(m);
	if (m->tcm.state != KSTP_TC_ACTIVE)
		kstp_wake(m);
}

void kstp_review_states(struct kstp_iport *ip)
{
	struct kstp_member *m;

	kstp_for_each_member(m, ip)
		kstp_review_state(m);
}

/* Has the host block @m, even if @m wants to be open again by then. */
void kstp_force_block(struct kstp_member *m)
{
	m->applied.must_block |= m->applied.in_force != KSTP_STATE_DISCARDING;
	kstp_queue_change(m);
}

/* The host has put @state in force without being asked. */
void kstp_assume_state(struct kstp_member *m, enum kstp_state state)
{
	list_del_init(&m->applied.change);
	set_blocking(m, false);
	set_in_force(m, state);
}

static bool has_opens(const struct kstp_switch *sw)
{
	return !list_empty(&sw->actions.opens) && !sw->run.settling;
}

bool kstp_has_actions(const struct kstp_switch *sw)
{
	return !list_empty(&sw->actions.blocks) || has_opens(sw) ||
	       !list_empty(&sw->actions.flushes);
}

bool kstp_next_change(struct kstp_switch *sw, bool blocks_only,
		      struct kstp_change *change)
{
	struct kstp_actions *actions = &sw->actions;
	struct kstp_member *m;

	if (!list_empty(&actions->blocks)) {
		m = list_first_entry(&actions->blocks, struct kstp_member, applied.change);
		list_move_tail(&m->applied.change, &actions->blocks);
		m->applied.must_block = true;
		change->state = KSTP_STATE_DISCARDING;
	} else if (!blocks_only && has_opens(sw)) {
		m = list_first_entry(&actions->opens, struct kstp_member, applied.change);
		list_del_init(&m->applied.change);
		change->state = wanted_state(m);
		set_in_force(m, change->state);
		kstp_flush_opened(m);
	} else {
		return false;
	}

	change->port = kstp_port_of(m)->host;
	change->tree = m->tree->id;
	return true;
}

void kstp_change_done(struct kstp_port *port, const struct kstp_change *change)
{
	struct kstp_member *m = kstp_find_member(port, change->tree);

	if (!m)
		return;

	if (change->state == KSTP_STATE_FORWARDING)
		m->applied.forward_transitions++;
	if (change->state == KSTP_STATE_DISCARDING) {
		m->applied.must_block = false;
		set_in_force(m, KSTP_STATE_DISCARDING);
		kstp_queue_change(m);
		kstp_flush_blocked(m);
		kstp_wake(m);
	}
	kstp_state_event(m, change->state);
}

enum kstp_state kstp_port_state_in_force(const struct kstp_port *port, u16 tree)
{
	const struct kstp_member *m = kstp_find_member(port, tree);

	return m ? m->applied.in_force : KSTP_STATE_DISCARDING;
}

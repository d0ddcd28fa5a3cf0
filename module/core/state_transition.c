// SPDX-License-Identifier: GPL-2.0
/* Port State Transition, 13.38, for a host that puts states in force late.
 *
 * The other machines take learn and forward for facts, and run ahead of the
 * host. That is safe because nothing acts on a block before it is confirmed:
 * the host opens no port, message.c lets out no agreement and no better path,
 * and topology_change.c announces no change.
 */

#include "machines.h"

/* A neighbour that gets no agreement may forward after two hello times. */
#define STALL_TIME	(KSTP_SECOND / 2)
#define STALL_REPEAT	KSTP_SECOND

static enum kstp_state wanted_state(const struct kstp_member *m)
{
	return kstp_port_of(m)->handover ? KSTP_STATE_DISCARDING : kstp_state(m);
}

static void set_in_force(struct kstp_member *m, enum kstp_state state)
{
	m->tree->sw->n_forwarding += (state == KSTP_STATE_FORWARDING) -
				     (m->in_force == KSTP_STATE_FORWARDING);
	m->in_force = state;
}

static void unblocked(struct kstp_instance *inst)
{
	struct kstp_iport *ip;

	inst->stall_while = 0;
	inst->stalled = false;
	list_for_each_entry(ip, &inst->iports, node) {
		if (!ip->withheld)
			continue;

		ip->withheld = false;
		kstp_wake_iport(ip);
		kstp_queue(ip);
	}
}

static void set_blocking(struct kstp_member *m, bool blocking)
{
	struct kstp_instance *inst = m->tree->instance;
	int change = blocking - m->blocking;

	if (!change)
		return;

	m->blocking = blocking;
	kstp_iport_of(m)->n_blocking += change;
	inst->n_blocking += change;
	if (!inst->n_blocking)
		unblocked(inst);
	else if (!inst->stall_while)
		kstp_start_instance(inst, &inst->stall_while, STALL_TIME);
}

/* Keeps the neighbours that wait for us from giving up and forwarding. */
void kstp_stalled(struct kstp_instance *inst)
{
	struct kstp_iport *ip;

	inst->stalled = true;
	kstp_start_instance(inst, &inst->stall_while, STALL_REPEAT);
	list_for_each_entry(ip, &inst->iports, node) {
		if (!ip->withheld)
			continue;

		ip->hello = true;
		kstp_queue(ip);
	}
}

/* A bridge port loses its own state with its link, and comes back blocked. The
 * states of its VLANs stay, so those must be waited for.
 */
static bool may_pass_frames(const struct kstp_member *m)
{
	return kstp_port_of(m)->link.up || kstp_extended_ids(m->tree->sw);
}

/* Brings the host's work in line with what @m now wants. */
void kstp_queue_change(struct kstp_member *m)
{
	enum kstp_state wanted = wanted_state(m);
	bool block = m->must_block || wanted < m->in_force;
	struct kstp_switch *sw = m->tree->sw;

	list_del_init(&m->change);
	if (block)
		list_add_tail(&m->change, &sw->blocks);
	else if (wanted > m->in_force)
		list_add_tail(&m->change, &sw->opens);

	set_blocking(m, block && may_pass_frames(m));
}

void kstp_set_state(struct kstp_member *m, enum kstp_state state)
{
	static const char * const names[] = {
		"DISCARDING", "LEARNING", "FORWARDING",
	};
	struct kstp_iport *ip = kstp_iport_of(m);
	struct kstp_member *msti;

	if (state == kstp_state(m))
		return;

	kstp_trace(m, "PST", names[state]);
	m->learn = state >= KSTP_STATE_LEARNING;
	m->forward = state == KSTP_STATE_FORWARDING;
	kstp_queue_change(m);

	if (kstp_is_cist(m))
		kstp_for_each_msti(msti, ip)
			kstp_wake(msti);
}

/* The host has taken @m out of the data path by other means. */
void kstp_forget_state(struct kstp_member *m)
{
	list_del_init(&m->change);
	set_blocking(m, false);
	set_in_force(m, KSTP_STATE_DISCARDING);
}

static bool has_opens(const struct kstp_switch *sw)
{
	return !list_empty(&sw->opens) && !sw->settling;
}

bool kstp_has_actions(const struct kstp_switch *sw)
{
	return !list_empty(&sw->blocks) || has_opens(sw) ||
	       !list_empty(&sw->flushes);
}

bool kstp_next_change(struct kstp_switch *sw, bool blocks_only,
		      struct kstp_change *change)
{
	struct kstp_member *m;

	if (!list_empty(&sw->blocks)) {
		m = list_first_entry(&sw->blocks, struct kstp_member, change);
		list_move_tail(&m->change, &sw->blocks);
		m->must_block = true;
		change->state = KSTP_STATE_DISCARDING;
	} else if (!blocks_only && has_opens(sw)) {
		m = list_first_entry(&sw->opens, struct kstp_member, change);
		list_del_init(&m->change);
		change->state = wanted_state(m);
		set_in_force(m, change->state);
		m->learned |= !kstp_port_of(m)->oper_edge;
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
		m->forward_transitions++;
	if (change->state == KSTP_STATE_DISCARDING) {
		m->must_block = false;
		set_in_force(m, KSTP_STATE_DISCARDING);
		kstp_queue_change(m);
		kstp_wake(m);
	}
	kstp_tree_event(m->tree, port, KSTP_EVENT_TYPE_STATE, change->state, 0);
}

enum kstp_state kstp_port_state_in_force(const struct kstp_port *port, u16 tree)
{
	const struct kstp_member *m = kstp_find_member(port, tree);

	return m ? m->in_force : KSTP_STATE_DISCARDING;
}

// SPDX-License-Identifier: GPL-2.0
/* Runs the machines that an input touched until they rest, and tells the host
 * what happened.
 */

#include "machines.h"

/* No input makes a member take nearly this many steps. */
#define STEPS_PER_MEMBER	64
#define WARNING_TIME		(60 * KSTP_SECOND)

void kstp_wake(struct kstp_member *m)
{
	struct kstp_switch *sw = m->tree->sw;

	if (m->awake)
		return;

	m->awake = true;
	m->next_awake = sw->awake;
	sw->awake = m;
}

void kstp_wake_iport(struct kstp_iport *ip)
{
	struct kstp_member *m;

	kstp_for_each_member(m, ip)
		kstp_wake(m);
}

void kstp_unwake(struct kstp_member *m)
{
	struct kstp_member **link = &m->tree->sw->awake;

	if (!m->awake)
		return;

	while (*link != m)
		link = &(*link)->next_awake;
	*link = m->next_awake;
	m->awake = false;
}

/* Roles are selected before any member moves, which is all that the standard's
 * selected and updtInfo are for.
 */
static bool step(struct kstp_switch *sw)
{
	struct kstp_member *m = sw->awake;

	if (!list_empty(&sw->reselect)) {
		kstp_role_selection(list_first_entry(&sw->reselect,
						     struct kstp_tree, reselect));
		return true;
	}
	if (!m)
		return false;

	kstp_unwake(m);
	kstp_blame_tree(m->tree);
	if (kstp_role_transitions(m))
		kstp_wake(m);
	else
		kstp_topology_change(m);
	return true;
}

void kstp_settle(struct kstp_switch *sw)
{
	u32 steps = STEPS_PER_MEMBER * (sw->n_members + KSTP_MAX_MSTIS);

	while (steps && step(sw))
		steps--;

	sw->settling = !steps;
	if (sw->settling)
		sw->unsettled_until = sw->now + WARNING_TIME;
}

u64 kstp_run(struct kstp_switch *sw)
{
	/* Runs that follow a frame share the allowance of the last that did not.
	 * Otherwise each frame of a burst would set off a burst of our own.
	 */
	if (!sw->received)
		sw->n_sent = 0;
	sw->received = false;

	kstp_fast_timers(sw);
	kstp_settle(sw);
	kstp_run_timers(sw);
	if (sw->settling)
		return sw->now;

	kstp_transmit(sw);
	kstp_blame(sw, KSTP_CAUSE_NONE, NULL);

	if (!list_empty(&sw->news) || !list_empty(&sw->hellos) ||
	    !list_empty(&sw->replicas))
		return sw->now;
	return kstp_next_deadline(sw);
}

void kstp_set_time(struct kstp_switch *sw, u64 now)
{
	if (now > sw->now)
		sw->now = now;
}

void kstp_set_tracing(struct kstp_switch *sw, bool on)
{
	sw->tracing = on;
}

/* Names the input that is being handled. */
void kstp_blame(struct kstp_switch *sw, enum kstp_cause cause,
		struct kstp_port *port)
{
	sw->cause = cause;
	sw->cause_port = port;
}

/* A tree remembers its last input, for what follows once the host has acted. */
void kstp_blame_tree(struct kstp_tree *tree)
{
	if (tree->sw->cause == KSTP_CAUSE_NONE)
		return;

	tree->cause = tree->sw->cause;
	tree->cause_port = tree->sw->cause_port;
}

static void *host_port(const struct kstp_port *port)
{
	return port ? port->host : NULL;
}

void kstp_tree_event(struct kstp_tree *tree, struct kstp_port *port,
		     enum kstp_event_type type, u32 value, u64 id)
{
	struct kstp_event event = {
		.id = id,
		.port = host_port(port),
		.value = value,
		.tree = tree->id,
		.type = type,
	};

	if (type != KSTP_EVENT_TYPE_STATE)
		kstp_blame_tree(tree);
	event.cause = tree->cause;
	event.cause_port = host_port(tree->cause_port);
	tree->sw->ops->event(tree->sw->host, &event);
}

void kstp_event(struct kstp_switch *sw, struct kstp_port *port,
		enum kstp_event_type type, u32 value, u64 id)
{
	struct kstp_event event = {
		.id = id,
		.port = host_port(port),
		.cause_port = host_port(sw->cause_port),
		.value = value,
		.type = type,
		.cause = sw->cause,
	};

	sw->ops->event(sw->host, &event);
}

void kstp_trace(const struct kstp_member *m, const char *machine,
		const char *state)
{
	struct kstp_switch *sw = m->tree->sw;

	if (sw->tracing)
		sw->ops->transition(sw->host, kstp_port_of(m)->host,
				    m->tree->id, machine, state);
}

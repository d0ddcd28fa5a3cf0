// SPDX-License-Identifier: GPL-2.0
/* The host of one core. It takes the worst that core/api.h allows: a port opens
 * as soon as the change is taken, and blocks only when it is confirmed.
 */
#include <linux/slab.h>

#include "sim.h"

#define RETRY_TIME	100

static const char * const state_names[] = {
	"discarding", "learning", "forwarding",
};

struct sim_member *sim_member(struct sim_port *port, u16 tree)
{
	struct sim_member **chunk = &port->members[tree / SIM_CHUNK];

	if (!*chunk)
		*chunk = sim_alloc(port->bridge->sim, SIM_CHUNK * sizeof(**chunk));
	return &(*chunk)[tree % SIM_CHUNK];
}

enum kstp_state sim_state(const struct sim_port *port, u16 tree)
{
	const struct sim_member *chunk = port->members[tree / SIM_CHUNK];

	return chunk ? chunk[tree % SIM_CHUNK].state : KSTP_STATE_DISCARDING;
}

u32 sim_flushes(struct sim_port *port, u16 tree)
{
	return port->whole_flushes + sim_member(port, tree)->flushes;
}

u32 sim_setting(const struct sim_bridge *bridge, const struct sim_port *port,
		u16 tree, enum kstp_tree_setting setting)
{
	const struct sim_setting *s = bridge->settings;

	for (; s < bridge->settings + bridge->n_settings; s++)
		if (s->port == port && s->tree == tree && s->setting == setting)
			return s->value;
	return KSTP_UNSET;
}

static void *host_alloc(void *host, size_t size)
{
	struct sim *sim = ((struct sim_bridge *)host)->sim;
	void *object;

	if (sim->failing_alloc && !--sim->failing_alloc)
		return NULL;
	object = kvzalloc(size, GFP_KERNEL);
	if (object) {
		sim->objects++;
		sim->bytes += size;
	}
	return object;
}

static void host_free(void *host, void *object)
{
	if (object)
		((struct sim_bridge *)host)->sim->objects--;
	kvfree(object);
}

static bool host_transmit(void *host, void *host_port, const u8 *data,
			  size_t len, u16 vid)
{
	struct sim_port *port = host_port;
	struct sim *sim = port->bridge->sim;
	struct sim_frame *frame;

	if (len < ETH_HLEN || len > SIM_FRAME_LEN || vid > KSTP_MAX_ID) {
		sim_fail(sim, "%s sent %zu bytes in VLAN %u", port->name, len, vid);
		return false;
	}
	if (port->tx_fails)
		return false;
	frame = sim_frame_new(sim, data, len, vid);
	frame->origin = port;
	memcpy(frame->data + ETH_ALEN, port->bridge->config.address, ETH_ALEN);
	frame->data[ETH_ALEN + 1] = port->number;
	list_add_tail(&frame->node, &sim->outbox);
	return true;
}

static u32 host_tree_setting(void *host, void *port, u16 tree,
			     enum kstp_tree_setting setting)
{
	return sim_setting(host, port, tree, setting);
}

static u16 host_vlan_tree(void *host, u16 vid)
{
	return sim_tree_of(host, vid);
}

static void host_event(void *host, const struct kstp_event *event)
{
	struct sim_bridge *bridge = host;
	struct sim *sim = bridge->sim;

	sim->events[sim->n_events++ % SIM_MAX_EVENTS] = *event;
	sim->last_change = sim->now;
	sim_trace_event(bridge, event);
	if (sim->observer)
		sim->observer->event(bridge, event);
}

static void host_transition(void *host, void *host_port, u16 tree,
			    const char *machine, const char *state)
{
	struct sim_bridge *bridge = host;
	struct sim_port *port = host_port;

	bridge->sim->transitions++;
	if (sim_trace_level > 2)
		sim_print(bridge->sim, "%c%u/%u     %s: %s", bridge->name,
			  port ? port->number : 0, tree, machine, state);
}

const struct kstp_ops sim_ops = {
	.alloc = host_alloc,
	.free = host_free,
	.transmit = host_transmit,
	.tree_setting = host_tree_setting,
	.vlan_tree = host_vlan_tree,
	.event = host_event,
	.transition = host_transition,
};

static void run_core(struct sim_bridge *bridge)
{
	struct sim *sim = bridge->sim;

	sim_timer_set(sim, &bridge->deadline, kstp_run(bridge->core));
	bridge->runs++;
	if (bridge->worker.at == KSTP_NEVER && kstp_has_actions(bridge->core))
		sim_timer_set(sim, &bridge->worker, sim->now + bridge->lateness);
}

/* Every input ends with this. */
void sim_host_run(struct sim_bridge *bridge)
{
	kstp_set_time(bridge->core, bridge->sim->now);
	run_core(bridge);
	sim_wire_flush_outbox(bridge->sim);
}

void sim_host_receive(struct sim_port *port, const struct sim_frame *frame)
{
	struct sim *sim = port->bridge->sim;

	sim_trace_frame(port, "hears", frame);
	kstp_set_time(port->bridge->core, sim->now);
	kstp_port_receive(port->core, frame->data, frame->len, frame->vid);
	run_core(port->bridge);
	if (sim->observer && frame->origin)
		sim->observer->received(port, frame);
	sim_wire_flush_outbox(sim);
}

static void put_in_force(struct sim_port *port, u16 tree, u8 state)
{
	struct sim_member *member = sim_member(port, tree);
	struct sim *sim = port->bridge->sim;
	unsigned int vid;

	if (member->state == state)
		return;
	member->state = state;
	sim->last_change = sim->now;
	sim->last_state_change = sim->now;
	sim_trace(sim, "%s/%u IS %s", port->name, tree, state_names[state]);
	if (state != KSTP_STATE_FORWARDING)
		return;
	if (sim_is_pvst(port->bridge)) {
		sim_check_vlan(port, tree);
		return;
	}
	for_each_set_bit(vid, port->vlans, KSTP_N_IDS)
		if (sim_tree_of(port->bridge, vid) == tree)
			sim_check_vlan(port, vid);
}

static bool take_change(struct sim_bridge *bridge, bool blocks_only)
{
	struct kstp_change *change = &bridge->change;
	struct sim_port *port;

	kstp_set_time(bridge->core, bridge->sim->now);
	if (!kstp_next_change(bridge->core, blocks_only, change))
		return false;
	port = change->port;
	if (change->state > KSTP_STATE_FORWARDING ||
	    kstp_port_next_tree(port->core, change->tree) != change->tree) {
		sim_fail(bridge->sim, "%s got a change for tree %u to %u",
			 port->name, change->tree, change->state);
		return false;
	}
	if (change->state > sim_state(port, change->tree)) {
		if (blocks_only)
			sim_fail(bridge->sim, "%s opens among blocks", port->name);
		put_in_force(port, change->tree, change->state);
	}
	bridge->changing = true;
	return true;
}

static bool confirm_change(struct sim_bridge *bridge)
{
	struct kstp_change *change = &bridge->change;
	struct sim_port *port = change->port;

	bridge->changing = false;
	if (port->stuck && change->state < sim_state(port, change->tree))
		return false;
	put_in_force(port, change->tree, change->state);
	kstp_set_time(bridge->core, bridge->sim->now);
	kstp_change_done(port->core, change);
	if (kstp_port_state_in_force(port->core, change->tree) != change->state)
		sim_fail(bridge->sim, "%s/%u: a confirmed state is not in force",
			 port->name, change->tree);
	sim_host_run(bridge);
	return true;
}

/* Structural calls may not come between a change and its confirmation. */
void sim_host_finish_change(struct sim_bridge *bridge)
{
	if (bridge->changing)
		confirm_change(bridge);
	kstp_set_time(bridge->core, bridge->sim->now);
}

void sim_host_apply_blocks(struct sim_bridge *bridge)
{
	sim_host_finish_change(bridge);
	while (take_change(bridge, true) && confirm_change(bridge))
		;
}

static void collect_flushes(struct sim_bridge *bridge)
{
	struct sim *sim = bridge->sim;
	struct sim_port *port;
	unsigned int tree;
	bool all = false;

	while ((port = kstp_next_flush(bridge->core, sim->flushed, &all))) {
		sim->last_change = sim->now;
		if (sim_trace_level > 1)
			sim_print(sim, "%s flushed%s", port->name, all ? "" : " in part");
		if (all) {
			port->whole_flushes++;
			continue;
		}
		for_each_set_bit(tree, sim->flushed, KSTP_N_IDS)
			sim_member(port, tree)->flushes++;
	}
}

static void work(struct sim_timer *timer)
{
	struct sim_bridge *bridge = container_of(timer, struct sim_bridge, worker);
	struct sim *sim = bridge->sim;

	if (bridge->changing && !confirm_change(bridge)) {
		sim_timer_set(sim, timer, sim->now + RETRY_TIME);
		return;
	}
	if (take_change(bridge, false)) {
		sim_timer_set(sim, timer, sim->now + bridge->change_time);
		return;
	}
	collect_flushes(bridge);
	sim_timer_set(sim, timer, KSTP_NEVER);
	sim_host_run(bridge);
}

static void wake(struct sim_timer *timer)
{
	sim_host_run(container_of(timer, struct sim_bridge, deadline));
}

void sim_host_init(struct sim_bridge *bridge)
{
	sim_timer_init(&bridge->deadline, wake);
	sim_timer_init(&bridge->worker, work);
}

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

	if (len < ETH_HLEN || len > SIM_FRAME_LEN || vid > KSTP_MAX_ID) {
		sim_fail(sim, "%s sent %zu bytes in VLAN %u", port->name, len, vid);
		return false;
	}
	if (port->tx_fails)
		return false;
	sim_wire_post(port, data, len, vid);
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

static void work_in(struct sim_bridge *bridge, u32 ms)
{
	struct sim *sim = bridge->sim;

	sim_timer_set_us(sim, &bridge->worker, sim_now_us(sim) + (u64)ms * USEC_PER_MSEC);
}

static void run_core(struct sim_bridge *bridge)
{
	u64 deadline = kstp_run(bridge->core);
	struct sim *sim = bridge->sim;
	u32 lateness = bridge->lateness;

	sim_check_wakeups(bridge);
	if (deadline != KSTP_NEVER)
		deadline -= bridge->clock_offset;
	sim_timer_set(sim, &bridge->deadline, deadline);
	bridge->runs++;
	if (bridge->worker.at != KSTP_NEVER || !kstp_has_actions(bridge->core))
		return;
	if (bridge->lateness_jitter)
		lateness += sim_random(sim, bridge->lateness_jitter + 1);
	work_in(bridge, lateness);
}

void sim_host_set_time(struct sim_bridge *bridge)
{
	kstp_set_time(bridge->core, bridge->sim->now + bridge->clock_offset);
}

/* Every input ends with this. */
void sim_host_run(struct sim_bridge *bridge)
{
	sim_host_set_time(bridge);
	run_core(bridge);
	sim_wire_flush_outbox(bridge->sim);
}

void sim_host_receive(struct sim_port *port, const struct sim_frame *frame)
{
	if (!port->core)
		return;
	if (port->bridge->make == SIM_CISCO)
		sim_cisco_receive(port, frame);
	sim_host_set_time(port->bridge);
	kstp_port_receive(port->core, frame->data, frame->len, frame->vid);
	run_core(port->bridge);
	sim_wire_flush_outbox(port->bridge->sim);
}

void sim_put_in_force(struct sim_port *port, u16 tree, u8 state)
{
	struct sim_member *member = sim_member(port, tree);
	struct sim *sim = port->bridge->sim;
	unsigned int vid;

	if (member->state == state)
		return;
	if (state == KSTP_STATE_FORWARDING || member->state == KSTP_STATE_FORWARDING)
		sim->paths_changed = true;
	member->state = state;
	sim->frames_at_state_change = sim->frames;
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

	sim_host_set_time(bridge);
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
		sim_put_in_force(port, change->tree, change->state);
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
	sim_put_in_force(port, change->tree, change->state);
	sim_host_set_time(bridge);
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
	sim_host_set_time(bridge);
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
		sim_outage_flush(port, all ? NULL : sim->flushed);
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
		work_in(bridge, RETRY_TIME);
		return;
	}
	if (take_change(bridge, false)) {
		work_in(bridge, bridge->change_time);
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

// SPDX-License-Identifier: GPL-2.0
/* What an operator does: building a network, and changing it as it runs. */
#include "bpdu.h"

/* Addresses rise with @index. */
void sim_bridge_defaults(struct kstp_switch_config *config, unsigned int index)
{
	*config = (struct kstp_switch_config) {
		.address = { 2, 0, 0, 0, 0, index + 1 },
		.priority = 32768,
		.hello_time = 2,
		.max_age = 20,
		.forward_delay = 15,
		.max_hops = 20,
		.tx_hold_count = 6,
	};
	memcpy(config->group_address, sim_ieee_address, ETH_ALEN);
}

/* A gigabit trunk with native VLAN 1, which is down. */
void sim_port_defaults(struct kstp_port_config *config, struct kstp_link *facts,
		       unsigned int bridge, u16 number)
{
	*config = (struct kstp_port_config) {
		.priority = 128,
		.admin_edge = KSTP_EDGE_AUTO,
		.self_loop_guard = true,
		.peering = true,
	};
	*facts = (struct kstp_link) {
		.address = 0x020000000000ULL | (u64)number << 32 | (bridge + 1),
		.speed = 1000,
		.duplex = KSTP_DUPLEX_FULL,
		.pvid = 1,
	};
}

/* Bridges are named A to Z, then a to f. */
struct sim_bridge *sim_add_bridge(struct sim *sim, enum kstp_protocol protocol)
{
	struct sim_bridge *bridge = sim_alloc(sim, sizeof(*bridge));
	unsigned int index = sim->n_bridges;

	KUNIT_ASSERT_LT(sim->test, index, SIM_MAX_BRIDGES);
	sim->bridges[sim->n_bridges++] = bridge;
	bridge->sim = sim;
	bridge->index = index;
	bridge->name = index < 26 ? 'A' + index : 'a' + index - 26;
	bridge->protocol = protocol;
	sim_bridge_defaults(&bridge->config, index);
	INIT_LIST_HEAD(&bridge->ports);
	sim_host_init(bridge);
	return bridge;
}

struct sim_link *sim_add_link(struct sim *sim, bool hub)
{
	struct sim_link *link = sim_alloc(sim, sizeof(*link));

	KUNIT_ASSERT_LT(sim->test, sim->n_links, SIM_MAX_LINKS);
	link->index = sim->n_links;
	link->hub = hub;
	INIT_LIST_HEAD(&link->ports);
	sim->links[sim->n_links++] = link;
	return link;
}

/* For a bridge that is still off. */
struct sim_port *sim_add_port(struct sim_bridge *bridge, struct sim_link *link)
{
	struct sim_port *port = sim_alloc(bridge->sim, sizeof(*port));

	port->bridge = bridge;
	port->link = link;
	port->number = ++bridge->n_ports;
	snprintf(port->name, sizeof(port->name), "%c%u", bridge->name, port->number);
	sim_port_defaults(&port->config, &port->facts, bridge->index, port->number);
	if (link->hub)
		port->facts.duplex = KSTP_DUPLEX_HALF;
	list_add_tail(&port->bridge_node, &bridge->ports);
	list_add_tail(&port->link_node, &link->ports);
	sim_wire_init(port);
	sim_set_vlan(port, 1, true);
	return port;
}

struct sim_region *sim_add_region(struct sim *sim, const char *name)
{
	struct sim_region *region = sim_alloc(sim, sizeof(*region));

	memcpy(region->id.name, name, strnlen(name, KSTP_NAME_LEN));
	return region;
}

/* The core only compares digests, so any function of the map will do. */
void sim_region_map(struct sim_region *region, u16 vid, u16 msti)
{
	struct kstp_region *id = &region->id;
	u32 mix = (vid << 12 | msti) * 0x9e3779b1;
	unsigned int i, at = 0;

	region->msti[vid] = msti;
	for (i = 0; i < KSTP_DIGEST_LEN; i++)
		id->digest[i] += mix >> (i + 8);

	while (at < id->n_mstis && id->mstis[at] < msti)
		at++;
	if (!msti || (at < id->n_mstis && id->mstis[at] == msti))
		return;
	for (i = id->n_mstis++; i > at; i--)
		id->mstis[i] = id->mstis[i - 1];
	id->mstis[at] = msti;
}

static bool has_carrier(const struct sim_port *port)
{
	const struct sim_port *end;

	if (port->link->hub)
		return port->bridge->on && !port->unplugged;
	sim_for_each_end(end, port->link)
		if (!end->bridge->on || end->unplugged)
			return false;
	return true;
}

/* Linux takes a port's carrier under the lock that states change under, so the
 * block that followed its loss is in force before it can return.
 */
static void update_carrier(struct sim_link *link)
{
	struct sim_port *port;

	sim_for_each_end(port, link)
		if (port->core && has_carrier(port) && !port->facts.up)
			sim_host_apply_blocks(port->bridge);

	sim_for_each_end(port, link) {
		if (port->facts.up == has_carrier(port))
			continue;
		port->facts.up = !port->facts.up;
		port->bridge->sim->paths_changed = true;
		sim_outage_flush(port, NULL);
		sim_frames_free(&port->queue);
		sim_timer_set(port->bridge->sim, &port->arrival, KSTP_NEVER);
		sim_port_changed(port);
		sim_check_port(port);
	}
}

static void discard_all(struct sim_port *port)
{
	unsigned int chunk, i;

	port->bridge->sim->paths_changed = true;
	for (chunk = 0; chunk < ARRAY_SIZE(port->members); chunk++)
		for (i = 0; port->members[chunk] && i < SIM_CHUNK; i++)
			port->members[chunk][i].state = KSTP_STATE_DISCARDING;
}

static void attach_port(struct sim_port *port)
{
	struct kunit *test = port->bridge->sim->test;
	unsigned int vid;

	discard_all(port);
	port->core = kstp_port_new(port->bridge->core, port, port->number,
				   &port->config);
	KUNIT_ASSERT_NOT_NULL(test, port->core);
	for_each_set_bit(vid, port->vlans, KSTP_N_IDS)
		KUNIT_ASSERT_EQ(test, kstp_port_set_vlan(port->core, vid, true), 0);
	kstp_port_set_link(port->core, &port->facts);
}

static void power_on(struct sim_bridge *bridge)
{
	struct sim *sim = bridge->sim;
	struct sim_port *port;

	bridge->core = kstp_switch_new(&sim_ops, bridge, &bridge->config,
				       sim->now + bridge->clock_offset);
	KUNIT_ASSERT_NOT_NULL(sim->test, bridge->core);
	kstp_set_tracing(bridge->core, sim_trace_level > 2);
	if (bridge->protocol != KSTP_PROTOCOL_RSTP)
		KUNIT_ASSERT_EQ(sim->test, 0,
				sim_restart(bridge, bridge->protocol, bridge->region));
	sim_for_each_port(port, bridge)
		attach_port(port);
	sim_host_run(bridge);
}

static void power_off(struct sim_bridge *bridge)
{
	struct sim *sim = bridge->sim;
	struct sim_port *port;

	sim_host_finish_change(bridge);
	kstp_switch_free(bridge->core);
	bridge->core = NULL;
	sim_frames_free(&sim->outbox);
	sim_timer_set(sim, &bridge->deadline, KSTP_NEVER);
	sim_timer_set(sim, &bridge->worker, KSTP_NEVER);
	sim_for_each_port(port, bridge)
		port->core = NULL;
}

void sim_power(struct sim_bridge *bridge, bool on)
{
	struct sim_port *port;

	if (on == bridge->on)
		return;
	sim_trace(bridge->sim, "== %c is switched %s", bridge->name, on ? "on" : "off");
	bridge->on = on;
	if (bridge->make == SIM_LINUX)
		sim_dot1d_power(bridge, on);
	else if (on)
		power_on(bridge);
	else
		power_off(bridge);
	sim_for_each_port(port, bridge)
		update_carrier(port->link);
}

void sim_start(struct sim *sim)
{
	unsigned int i;

	for (i = 0; i < sim->n_bridges; i++)
		sim_power(sim->bridges[i], true);
}

int sim_restart(struct sim_bridge *bridge, enum kstp_protocol protocol,
		const struct sim_region *region)
{
	struct sim_port *port;
	int err;

	if (bridge->make == SIM_LINUX)
		return 0;
	sim_trace(bridge->sim, "== %c starts %s %.32s", bridge->name,
		  sim_protocol_name(protocol),
		  protocol == KSTP_PROTOCOL_MSTP ? (char *)region->id.name : "");
	if (bridge->core) {
		sim_host_finish_change(bridge);
		err = kstp_switch_restart(bridge->core, protocol,
					  region ? &region->id : NULL);
		if (err)
			return err;
	}
	bridge->protocol = protocol;
	bridge->region = region;
	sim_for_each_port(port, bridge)
		discard_all(port);
	if (bridge->core)
		sim_host_run(bridge);
	return 0;
}

void sim_plug(struct sim_port *port, bool in)
{
	sim_trace(port->bridge->sim, "== %s is %splugged", port->name, in ? "" : "un");
	port->unplugged = !in;
	update_carrier(port->link);
}

/* Takes the port out of its bridge. Its link stays up. */
void sim_remove_port(struct sim_port *port)
{
	struct sim_bridge *bridge = port->bridge;

	sim_trace(bridge->sim, "== %s leaves", port->name);
	sim_host_finish_change(bridge);
	kstp_port_farewell(port->core);
	kstp_port_free(port->core);
	port->core = NULL;
	discard_all(port);
	sim_host_run(bridge);
}

/* The port is set down, and the far end loses its carrier only @ms later. */
void sim_set_down(struct sim_port *port, u32 ms)
{
	if (port->core) {
		sim_remove_port(port);
		port->facts.up = false;
		sim_outage_update(port->bridge->sim);
		sim_run(port->bridge->sim, ms);
		attach_port(port);
	}
	sim_plug(port, false);
}

/* The port leaves its bridge and joins again; its neighbours keep carrier. */
void sim_replace_port(struct sim_port *port)
{
	if (!port->core)
		return;
	sim_remove_port(port);
	sim_trace(port->bridge->sim, "== %s joins", port->name);
	attach_port(port);
	sim_host_run(port->bridge);
}

int sim_set_vlan(struct sim_port *port, u16 vid, bool member)
{
	struct sim_bridge *bridge = port->bridge;
	int err;

	if (port->core) {
		sim_trace(bridge->sim, "== %s %s VLAN %u", port->name,
			  member ? "joins" : "leaves", vid);
		sim_host_finish_change(bridge);
		err = kstp_port_set_vlan(port->core, vid, member);
		if (err)
			return err;
	}
	if (member != test_bit(vid, port->vlans)) {
		__change_bit(vid, port->vlans);
		__set_bit(vid, bridge->sim->vlans);
		bridge->sim->paths_changed = true;
		if (sim_is_pvst(bridge))
			sim_member(port, vid)->state = KSTP_STATE_DISCARDING;
		sim_check_vlan(port, vid);
	}
	if (port->core)
		sim_host_run(bridge);
	return 0;
}

/* To follow a write to bridge->config. */
void sim_bridge_changed(struct sim_bridge *bridge)
{
	const struct kstp_switch_config *config = &bridge->config;

	if (!bridge->on)
		return;
	sim_trace(bridge->sim, "== %c has priority %04x, address %02x%02x, hello %u, hold %u",
		  bridge->name, config->priority, config->address[4],
		  config->address[5], config->hello_time, config->tx_hold_count);
	if (bridge->dot1d) {
		sim_dot1d_bridge_changed(bridge);
		return;
	}
	sim_host_set_time(bridge);
	kstp_switch_configure(bridge->core, config);
	sim_host_run(bridge);
}

/* To follow a write to port->config or port->facts. */
void sim_port_changed(struct sim_port *port)
{
	struct sim_bridge *bridge = port->bridge;

	if (!bridge->on)
		return;
	sim_trace(bridge->sim, "== %s is %s, speed %u, cost %u, priority %u",
		  port->name, port->facts.up ? "up" : "down", port->facts.speed,
		  port->config.admin_cost, port->config.priority);
	if (bridge->dot1d) {
		sim_dot1d_port_changed(port);
		return;
	}
	sim_host_set_time(bridge);
	kstp_port_configure(port->core, &port->config);
	kstp_port_set_link(port->core, &port->facts);
	sim_host_run(bridge);
}

void sim_set_tree(struct sim_bridge *bridge, struct sim_port *port, u16 tree,
		  enum kstp_tree_setting setting, u32 value)
{
	struct sim_setting *s = bridge->settings;
	struct sim *sim = bridge->sim;

	while (s < bridge->settings + bridge->n_settings &&
	       (s->port != port || s->tree != tree || s->setting != setting))
		s++;
	if (s == bridge->settings + bridge->n_settings) {
		KUNIT_ASSERT_LT(sim->test, bridge->n_settings, SIM_MAX_SETTINGS);
		bridge->n_settings++;
	}
	*s = (struct sim_setting) { port, setting, value, tree };
	if (!bridge->core)
		return;
	sim_trace(sim, "== %c%u/%u has %s %u", bridge->name, port ? port->number : 0,
		  tree, setting == KSTP_TREE_COST ? "cost" : "priority", value);
	sim_host_set_time(bridge);
	kstp_tree_reconfigure(bridge->core, port ? port->core : NULL, tree);
	sim_host_run(bridge);
}

static void command(struct sim_port *port, void (*call)(struct kstp_port *),
		    const char *name)
{
	if (!port->core)
		return;
	sim_trace(port->bridge->sim, "== %s %s", name, port->name);
	sim_host_set_time(port->bridge);
	call(port->core);
	sim_host_run(port->bridge);
}

void sim_mcheck(struct sim_port *port)
{
	command(port, kstp_port_mcheck, "mcheck");
}

void sim_clear(struct sim_port *port)
{
	command(port, kstp_port_clear, "clear");
}

// SPDX-License-Identifier: GPL-2.0
/* What happens to a mesh, in the order of the table at the end. An event looks
 * at settings only, never at a core, so it is the same whoever made the bridges.
 */
#include <linux/etherdevice.h>

#include "measure.h"

#define STEP		4096
#define WORST		61440
#define HELLO_US	2000000

static struct sim_bridge *any_bridge(struct mesh *mesh)
{
	return mesh->sim->bridges[mesh_draw(mesh, mesh->sim->n_bridges)];
}

static struct sim_port *any_port(struct mesh *mesh)
{
	struct sim_link *link = mesh->sim->links[mesh_draw(mesh, mesh->sim->n_links)];

	if (mesh_draw(mesh, 2))
		return list_first_entry(&link->ports, struct sim_port, link_node);
	return list_last_entry(&link->ports, struct sim_port, link_node);
}

static u32 priority_of(const struct sim_bridge *bridge, u16 tree)
{
	u32 priority = sim_setting(bridge, NULL, tree, KSTP_TREE_PRIORITY);

	if (priority != KSTP_UNSET)
		return priority;
	return tree && bridge->protocol == KSTP_PROTOCOL_MSTP ? 32768 : bridge->config.priority;
}

static u64 id_of(const struct sim_bridge *bridge, u16 tree)
{
	return (u64)priority_of(bridge, tree) << 48 | ether_addr_to_u64(bridge->config.address);
}

static struct sim_bridge *root_of(struct mesh *mesh, u16 tree)
{
	struct sim_bridge *root = mesh->sim->bridges[0];
	unsigned int i;

	for (i = 1; i < mesh->sim->n_bridges; i++)
		if (id_of(mesh->sim->bridges[i], tree) < id_of(root, tree))
			root = mesh->sim->bridges[i];
	return root;
}

static void set_priority(struct sim_bridge *bridge, u16 tree, u32 priority)
{
	if (tree) {
		sim_set_tree(bridge, NULL, tree, KSTP_TREE_PRIORITY, priority);
		return;
	}
	bridge->config.priority = priority;
	sim_bridge_changed(bridge);
}

/* A machine that has just booted has a clock of its own; some soon pass 2^32 ms. */
static void boot(struct mesh *mesh, struct sim_bridge *bridge)
{
	u64 clock = 1 + mesh_draw(mesh, 100000);

	if (!mesh_draw(mesh, 4))
		clock = BIT_ULL(32) - clock;
	bridge->clock_offset = clock - mesh->sim->now;
	sim_power(bridge, true);
}

/* Within one hello time, so that the bridges say hello at different moments. */
static void all_start(struct mesh *mesh)
{
	struct sim *sim = mesh->sim;
	struct sim_bridge *bridge;
	unsigned int i;

	for (i = 0; i < sim->n_bridges; i++) {
		do {
			bridge = any_bridge(mesh);
		} while (bridge->on);
		sim_run_us(sim, mesh_draw(mesh, 2 * HELLO_US / sim->n_bridges));
		boot(mesh, bridge);
	}
}

static void link_cut(struct mesh *mesh)
{
	mesh->unplugged = any_port(mesh);
	sim_plug(mesh->unplugged, false);
}

static void link_restored(struct mesh *mesh)
{
	sim_plug(mesh->unplugged, true);
}

static void port_down(struct mesh *mesh)
{
	sim_set_down(any_port(mesh), 1000);
}

static void pause_briefly(struct mesh *mesh)
{
	static const u32 longest_us[] = { 1000, 10000, 100000, 1000000 };

	sim_run_us(mesh->sim, mesh_draw(mesh, longest_us[mesh_draw(mesh, ARRAY_SIZE(longest_us))]));
}

static void link_flaps(struct mesh *mesh)
{
	struct sim_port *port = any_port(mesh);
	unsigned int i;

	for (i = 0; i < 8; i++) {
		sim_plug(port, i % 2);
		pause_briefly(mesh);
	}
}

static void bridge_dies(struct mesh *mesh)
{
	mesh->dead = any_bridge(mesh);
	sim_power(mesh->dead, false);
}

static void root_dies(struct mesh *mesh)
{
	mesh->dead = root_of(mesh, mesh_any_tree(mesh));
	sim_power(mesh->dead, false);
}

static void dead_starts(struct mesh *mesh)
{
	boot(mesh, mesh->dead);
}

static void root_restarts(struct mesh *mesh)
{
	root_dies(mesh);
	pause_briefly(mesh);
	dead_starts(mesh);
}

static void root_betters(struct mesh *mesh)
{
	u16 tree = mesh_any_tree(mesh);
	struct sim_bridge *root = root_of(mesh, tree);

	set_priority(root, tree, priority_of(root, tree) - STEP);
}

static void root_steps_down(struct mesh *mesh)
{
	u16 tree = mesh_any_tree(mesh);

	set_priority(root_of(mesh, tree), tree, WORST);
}

static void takeover(struct mesh *mesh)
{
	u16 tree = mesh_any_tree(mesh);
	u32 priority = priority_of(root_of(mesh, tree), tree) - STEP;

	set_priority(any_bridge(mesh), tree, priority);
}

static void new_priority(struct mesh *mesh)
{
	struct sim_bridge *bridge = any_bridge(mesh);
	u16 tree = mesh_any_tree(mesh);

	set_priority(bridge, tree, STEP * mesh_draw(mesh, 16));
}

static void new_cost(struct mesh *mesh)
{
	struct sim_port *port = any_port(mesh);
	u16 tree = mesh_any_tree(mesh);
	u32 cost;

	do {
		cost = mesh_any_cost(mesh);
	} while (cost == port->config.admin_cost);
	if (tree) {
		sim_set_tree(port->bridge, port, tree, KSTP_TREE_COST, cost ?: 20000);
		return;
	}
	port->config.admin_cost = cost;
	sim_port_changed(port);
}

static void new_port_priority(struct mesh *mesh)
{
	struct sim_port *port = any_port(mesh);

	port->config.priority = mesh_draw(mesh, 2) ? 16 : 240;
	sim_port_changed(port);
}

/* To one that is lower or higher than all others. */
static void change_address(struct mesh *mesh, struct sim_bridge *bridge)
{
	bridge->config.address[0] = mesh_draw(mesh, 2) ? 0 : 6;
	bridge->config.address[4]++;
	sim_bridge_changed(bridge);
}

static void new_address(struct mesh *mesh)
{
	change_address(mesh, any_bridge(mesh));
}

static void new_root_address(struct mesh *mesh)
{
	change_address(mesh, root_of(mesh, 0));
}

/* Cuts every link between a random set of bridges and the others. */
static void partition(struct mesh *mesh)
{
	u32 set = mesh_draw(mesh, U32_MAX);
	struct sim_port *first, *last;
	unsigned int i;

	for (i = 0; i < mesh->sim->n_links; i++) {
		first = list_first_entry(&mesh->sim->links[i]->ports, struct sim_port, link_node);
		last = list_last_entry(&mesh->sim->links[i]->ports, struct sim_port, link_node);
		if ((set >> first->bridge->index ^ set >> last->bridge->index) & 1)
			sim_plug(first, false);
	}
}

static void partitions_meet(struct mesh *mesh)
{
	struct sim_port *port;
	unsigned int i;

	for (i = 0; i < mesh->sim->n_bridges; i++)
		sim_for_each_port(port, mesh->sim->bridges[i])
			if (port->unplugged)
				sim_plug(port, true);
}

/* Its links stay up. */
static void protocol_restarts(struct mesh *mesh)
{
	struct sim_bridge *bridge = mesh_draw(mesh, 2) ? root_of(mesh, 0) : any_bridge(mesh);

	if (sim_restart(bridge, bridge->protocol, bridge->region))
		sim_fail(mesh->sim, "%c did not restart", bridge->name);
}

static void port_rejoins(struct mesh *mesh)
{
	sim_replace_port(any_port(mesh));
}

static void peering_off_and_on(struct mesh *mesh)
{
	struct sim_port *port = any_port(mesh);

	port->config.peering = false;
	sim_port_changed(port);
	pause_briefly(mesh);
	port->config.peering = true;
	sim_port_changed(port);
}

static void burst(struct mesh *mesh)
{
	static void (* const choices[])(struct mesh *) = {
		root_steps_down, new_priority, new_cost, link_flaps, root_restarts,
	};
	unsigned int i;

	for (i = 0; i < 4; i++) {
		choices[mesh_draw(mesh, ARRAY_SIZE(choices))](mesh);
		sim_run_us(mesh->sim, mesh_draw(mesh, 2000));
	}
}

static void forged_numbers(struct mesh *mesh)
{
	struct sim_port *port = any_port(mesh);

	port->forgeries = 1 + mesh_draw(mesh, 4);
	root_steps_down(mesh);
}

const struct event events[N_EVENTS] = {
	{ "all-start", all_start },
	{ "link-cut", link_cut, true },
	{ "link-restored", link_restored, true },
	{ "link-flaps", link_flaps, true },
	{ "bridge-dies", bridge_dies, true },
	{ "bridge-starts", dead_starts, true },
	{ "root-dies", root_dies, true },
	{ "root-starts", dead_starts, true },
	{ "root-restarts", root_restarts, true },
	{ "root-betters", root_betters, true },
	{ "root-steps-down", root_steps_down, true },
	{ "takeover", takeover, true },
	{ "priority", new_priority, true },
	{ "cost", new_cost, true },
	{ "port-priority", new_port_priority, true },
	{ "address", new_address },
	{ "root-address", new_root_address },
	{ "partition", partition },
	{ "partitions-meet", partitions_meet },
	{ "stp-restarts", protocol_restarts },
	{ "port-rejoins", port_rejoins },
	{ "peering-off-on", peering_off_and_on },
	{ "burst", burst },
	{ "port-down", port_down, true },
	/* Last, since a port that sends little would forge numbers in the next event too. */
	{ "forged-numbers", forged_numbers },
};

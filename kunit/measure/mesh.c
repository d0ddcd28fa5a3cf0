// SPDX-License-Identifier: GPL-2.0
/* Turns a seed into a mesh with default timers. The makes of the bridges and
 * the delays have random streams of their own, so they do not alter its shape.
 */
#include "measure.h"

#define MIN_BRIDGES	3
#define LONGEST_RING	18

const char * const makes_names[N_MAKES] = { "kstp", "plain", "mixed", "control" };

static bool one_in(struct mesh *mesh, u32 n)
{
	return !mesh_draw(mesh, n);
}

/* Few values, so that ties are common; 0 follows the speed. */
u32 mesh_any_cost(struct mesh *mesh)
{
	static const u32 costs[] = { 0, 0, 0, 2000, 200000 };

	if (one_in(mesh, 8))
		return 1 + mesh_draw(mesh, 200000);
	return costs[mesh_draw(mesh, ARRAY_SIZE(costs))];
}

/* 0 stands for the settings of the whole bridge or port. */
u16 mesh_any_tree(struct mesh *mesh)
{
	unsigned int i = mesh_draw(mesh, 4);

	if (i < 2 || mesh->setup->kind->protocol == KSTP_PROTOCOL_RSTP)
		return 0;
	return mesh->setup->kind->n_regions ? random_mstis[i - 2] : random_vlans[i - 1];
}

static void add_regions(struct mesh *mesh)
{
	char name[] = "1";
	unsigned int i;

	for (i = 0; i < mesh->setup->kind->n_regions; i++, name[0]++) {
		mesh->sim->regions[i] = sim_add_region(mesh->sim, name);
		sim_region_map(mesh->sim->regions[i], random_vlans[1], random_mstis[0]);
		sim_region_map(mesh->sim->regions[i], random_vlans[2], random_mstis[1]);
	}
}

/* Priorities leave room for the events to better them. */
static void add_bridge(struct mesh *mesh)
{
	struct sim_bridge *bridge = sim_add_bridge(mesh->sim, mesh->setup->kind->protocol);
	u16 tree = mesh_any_tree(mesh);

	if (one_in(mesh, 2))
		bridge->config.priority = 4096 * (4 + mesh_draw(mesh, 8));
	if (tree)
		sim_set_tree(bridge, NULL, tree, KSTP_TREE_PRIORITY,
			     4096 * (4 + mesh_draw(mesh, 8)));
	if (mesh->setup->kind->n_regions)
		bridge->region = mesh->sim->regions[mesh_draw(mesh, mesh->setup->kind->n_regions)];
}

static struct sim_bridge *another_bridge(struct mesh *mesh, const struct sim_bridge *bridge)
{
	struct sim *sim = mesh->sim;

	return sim->bridges[(bridge->index + 1 + mesh_draw(mesh, sim->n_bridges - 1)) %
			    sim->n_bridges];
}

static void add_port(struct mesh *mesh, struct sim_bridge *bridge, struct sim_link *link, u32 cost)
{
	struct sim_port *port = sim_add_port(bridge, link);

	port->config.admin_cost = one_in(mesh, 8) ? mesh_any_cost(mesh) : cost;
	if (mesh->setup->kind->unmanaged)
		port->facts.duplex = KSTP_DUPLEX_FULL;
	if (mesh->setup->kind->protocol == KSTP_PROTOCOL_RSTP)
		return;
	sim_set_vlan(port, random_vlans[1], true);
	sim_set_vlan(port, random_vlans[2], true);
}

static void add_link(struct mesh *mesh, struct sim_bridge *a, struct sim_bridge *b)
{
	const struct kind *kind = mesh->setup->kind;
	bool hub = (kind->hubs || kind->unmanaged) && one_in(mesh, 3);
	struct sim_link *link = sim_add_link(mesh->sim, hub);
	u32 cost = mesh_any_cost(mesh);

	add_port(mesh, a, link, cost);
	add_port(mesh, b, link, cost);
	if (hub && kind->hubs && one_in(mesh, 2))
		add_port(mesh, another_bridge(mesh, b), link, cost);
}

/* A ring or a tree, and then more links. Regions mostly follow the first. */
static void add_links(struct mesh *mesh)
{
	struct sim *sim = mesh->sim;
	unsigned int i, n = sim->n_bridges;
	bool ring = one_in(mesh, 4) && n <= LONGEST_RING;
	struct sim_bridge *from;

	for (i = 1; i < n; i++) {
		from = sim->bridges[ring ? i - 1 : mesh_draw(mesh, i)];
		add_link(mesh, from, sim->bridges[i]);
		if (one_in(mesh, 12))
			add_link(mesh, from, sim->bridges[i]);
		if (one_in(mesh, 2))
			sim->bridges[i]->region = from->region;
	}
	if (ring)
		add_link(mesh, sim->bridges[0], sim->bridges[n - 1]);
	for (i = !ring + mesh_draw(mesh, n); i; i--) {
		from = sim->bridges[mesh_draw(mesh, n)];
		add_link(mesh, from, another_bridge(mesh, from));
	}
}

static void choose_makes(struct mesh *mesh, u64 random)
{
	static const enum sim_make mixed[] = { SIM_KSTP, SIM_KSTP, SIM_STANDARD, SIM_CISCO };
	const struct setup *setup = mesh->setup;
	struct sim *sim = mesh->sim;
	unsigned int i, first = sim_draw_from(&random, sim->n_bridges);
	enum sim_make make;

	for (i = 0; i < sim->n_bridges; i++) {
		struct sim_bridge *bridge = sim->bridges[(first + i) % sim->n_bridges];

		/* One bridge of each sort is certain. */
		make = mixed[sim_draw_from(&random, ARRAY_SIZE(mixed))];
		if (i == 1 || (i == 0 && make == SIM_KSTP))
			make = i ? SIM_KSTP : SIM_STANDARD;
		if (setup->makes != MIXED)
			make = setup->makes == ALL_KSTP ? SIM_KSTP : SIM_STANDARD;
		if (setup->kind->dot1d && i >= 2 && (i == 2 || !sim_draw_from(&random, 3)))
			make = SIM_LINUX;
		sim_set_make(bridge, make);
		if (make == SIM_KSTP)
			bridge->config.additions_off = setup->additions_off;
	}
}

/* Each frame takes 0.1 to 0.4 ms, and in a late network up to 0.4 s more. */
static void choose_delays(struct mesh *mesh)
{
	static const u32 delays[] = { 0, 2, 20, 400 };
	static const u32 latenesses[] = { 0, 2, 20, 400, 2000 };
	struct sim *sim = mesh->sim;
	u32 delay = 0, lateness = 0;
	struct sim_port *port;
	unsigned int i;

	while (mesh->setup->late && !delay && !lateness) {
		delay = delays[sim_random(sim, ARRAY_SIZE(delays))];
		lateness = latenesses[sim_random(sim, ARRAY_SIZE(latenesses))];
	}
	for (i = 0; i < sim->n_bridges; i++) {
		sim->bridges[i]->lateness_jitter = sim_random(sim, 2) * lateness;
		sim->bridges[i]->change_time = sim_random(sim, lateness / 200 + 1);
		sim_for_each_port(port, sim->bridges[i]) {
			port->delay = 0;
			port->jitter = sim_random(sim, delay + 1);
			port->delay_us = 100 + sim_random(sim, 201);
			port->jitter_us = 100;
		}
	}
}

/* Leaves the bridges off. */
void mesh_build(struct mesh *mesh, u32 seed)
{
	unsigned int n;

	mesh->random = (u64)seed << 32;
	mesh->sim->random = mesh->random + (mesh->setup->makes == CONTROL ? 3 : 1);
	add_regions(mesh);
	n = MIN_BRIDGES + mesh_draw(mesh, mesh->setup->max_bridges - MIN_BRIDGES + 1);
	while (n--)
		add_bridge(mesh);
	add_links(mesh);
	choose_makes(mesh, ((u64)seed << 32) + 2);
	choose_delays(mesh);
}

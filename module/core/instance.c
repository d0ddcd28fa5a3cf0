// SPDX-License-Identifier: GPL-2.0
/* Instances and their ports: making, finding and ending them, and deriving
 * their identifiers and costs from the settings.
 */

#include <linux/minmax.h>

#include "core/switch.h"

#define MSTI_PRIORITY		32768
#define DEFAULT_FORWARD_DELAY	15

/* Neither this nor kstp_iport_new() touches anything that is running. */
struct kstp_instance *kstp_instance_new(struct kstp_switch *sw, u16 vid,
					const struct kstp_region *region)
{
	unsigned int n_trees = 1 + (region ? region->n_mstis : 0);
	struct kstp_instance *inst;

	inst = kstp_alloc(sw, sizeof(*inst) + n_trees * sizeof(*inst->trees));
	if (!inst)
		return NULL;

	inst->vid = vid;
	inst->n_trees = n_trees;
	INIT_LIST_HEAD(&inst->iports);
	for (unsigned int i = 0; i < n_trees; i++) {
		struct kstp_tree *tree = &inst->trees[i];

		tree->sw = sw;
		tree->instance = inst;
		tree->index = i;
		tree->id = i ? region->mstis[i - 1] : vid;
		INIT_LIST_HEAD(&tree->selection.reselect);
	}
	return inst;
}

struct kstp_iport *kstp_iport_new(struct kstp_instance *inst,
				  struct kstp_port *port)
{
	struct kstp_iport *ip;

	ip = kstp_alloc(port->sw, sizeof(*ip) + inst->n_trees * sizeof(*ip->members));
	if (!ip)
		return NULL;

	ip->vid = inst->vid;
	ip->port = port;
	INIT_LIST_HEAD(&ip->tx.node);
	for (unsigned int i = 0; i < inst->n_trees; i++) {
		struct kstp_member *m = &ip->members[i];

		m->tree = &inst->trees[i];
		m->prt.synced = true;
		m->flush.inherited = true;
		INIT_LIST_HEAD(&m->applied.change);
	}
	return ip;
}

static u32 setting(const struct kstp_tree *tree, const struct kstp_port *port,
		   enum kstp_tree_setting which, u32 otherwise)
{
	u32 value = tree->sw->ops->tree_setting(tree->sw->host,
						port ? port->host : NULL,
						tree->id, which);

	return value == KSTP_UNSET ? otherwise : value;
}

void kstp_tree_configure(struct kstp_tree *tree)
{
	struct kstp_switch *sw = tree->sw;
	u16 priority = setting(tree, NULL, KSTP_TREE_PRIORITY,
			       tree->index ? MSTI_PRIORITY : sw->config.priority);

	if (kstp_extended_ids(sw))
		priority = (priority & 0xf000) | tree->id;
	tree->bridge_id = (u64)priority << 48 | sw->address.in_use;
	kstp_reselect_tree(tree);
}

static u32 timer_setting(const struct kstp_instance *inst, enum kstp_tree_setting which,
			 u32 otherwise)
{
	return inst->vid ? setting(inst->trees, NULL, which, otherwise) : otherwise;
}

/* BridgeTimes. Timers that break the standard's rule are made to keep it by waiting
 * longer. But whoever shortened the forward delay wants ports to open that soon, as
 * they would under the kernel's STP.
 */
static void configure_times(struct kstp_instance *inst)
{
	struct kstp_switch_config config = inst->trees->sw->config;
	struct kstp_times *times = &inst->bridge_times;

	config.hello_time = timer_setting(inst, KSTP_TREE_HELLO_TIME, config.hello_time);
	config.max_age = timer_setting(inst, KSTP_TREE_MAX_AGE, config.max_age);
	config.forward_delay = timer_setting(inst, KSTP_TREE_FORWARD_DELAY, config.forward_delay);
	inst->timers_valid = kstp_timers_valid(&config);

	times->hello_time = clamp_t(u32, config.hello_time, 1, 10);
	times->max_age = clamp_t(u32, config.max_age, max(6, 2 * (times->hello_time + 1)), 40);
	times->forward_delay = clamp_t(u32, config.forward_delay, 2, 30);
	if (times->forward_delay >= DEFAULT_FORWARD_DELAY)
		times->forward_delay = max_t(u8, times->forward_delay, (times->max_age + 3) / 2);
	times->remaining_hops = clamp_t(u32, config.max_hops, 1, 255);
}

void kstp_instance_configure(struct kstp_instance *inst)
{
	u8 hello_time = inst->bridge_times.hello_time;
	struct kstp_iport *ip;

	configure_times(inst);
	for (unsigned int i = 0; i < inst->n_trees; i++)
		kstp_tree_configure(&inst->trees[i]);

	list_for_each_entry(ip, &inst->iports, node) {
		if (!ip->enabled || hello_time == inst->bridge_times.hello_time)
			continue;

		/* The neighbour's assurance expects hellos at the pace that it last heard of. */
		kstp_hello_start(ip);
		if (kstp_has_assurance(ip))
			kstp_announce(ip);
	}
}

void kstp_member_configure(struct kstp_member *m)
{
	struct kstp_port *port = kstp_port_of(m);
	struct kstp_switch *sw = port->sw;
	u32 priority = setting(m->tree, port, KSTP_TREE_PRIORITY,
			       port->config.priority);

	priority &= kstp_extended_ids(sw) ? 0xf0 : 0xfc;
	m->port_id = priority << 8 | port->number;
	m->cost = setting(m->tree, port, KSTP_TREE_COST, 0) ?:
		  port->config.admin_cost ?:
		  kstp_path_cost(sw->config.cost_table, port->link.speed);
	kstp_reselect(m);
}

/* The trees are selected at once, as their ports start timers from the result. */
void kstp_instance_begin(struct kstp_instance *inst)
{
	kstp_instance_configure(inst);
	for (unsigned int i = 0; i < inst->n_trees; i++)
		kstp_role_selection(&inst->trees[i]);
}

void kstp_instance_free(struct kstp_instance *inst)
{
	for (unsigned int i = 0; i < inst->n_trees; i++)
		list_del(&inst->trees[i].selection.reselect);
	kstp_free(inst->trees->sw, inst);
}

/* A port that is disabled may lose its state in the bridge too, so its block is
 * carried out even if it is back before the host gets to it.
 */
static void disable(struct kstp_iport *ip)
{
	struct kstp_member *m;

	ip->rx.rcvd_internal = false;
	ip->info.info_internal = false;
	ip->boundary = (struct kstp_boundary) {};
	ip->quick_answer = (struct kstp_quick_answer) {};
	ip->address = (struct kstp_iport_address) {};
	ip->pvst = (struct kstp_iport_pvst) {};
	kstp_for_each_member(m, ip) {
		kstp_set_state(m, KSTP_STATE_DISCARDING);
		kstp_force_block(m);
		kstp_info_disabled(m);
	}
}

void kstp_iport_enable(struct kstp_iport *ip, bool enabled)
{
	struct kstp_member *m;

	ip->enabled = enabled;
	kstp_checking_rstp(ip);
	kstp_transmit_reset(ip);
	kstp_guards_configure(ip);
	kstp_peering_update_iport(ip);
	if (!enabled) {
		disable(ip);
		return;
	}

	if (kstp_simulates(ip->port))
		kstp_selecting_stp(ip);
	kstp_for_each_member(m, ip)
		kstp_info_aged(m);
}

/* BEGIN, for a port that its index holds already. */
void kstp_iport_begin(struct kstp_iport *ip)
{
	struct kstp_instance *inst = kstp_instance_of(ip);
	struct kstp_port *port = ip->port;
	struct kstp_member *m;

	list_add_tail(&ip->node, &inst->iports);
	port->sw->n_members += inst->n_trees;
	ip->ppm.send_rstp = kstp_rstp_version(port->sw);
	kstp_for_each_member(m, ip) {
		m->guards.loop_guarded = port->guards.loop_guarded;
		kstp_member_configure(m);
	}
	if (port->enabled)
		kstp_iport_enable(ip, true);
}

static void member_end(struct kstp_member *m)
{
	struct kstp_tree *tree = m->tree;

	kstp_stop_rr_while(m);
	kstp_set_synced(m, true);
	kstp_assume_state(m, KSTP_STATE_DISCARDING);
	kstp_forget_flush(m);
	tree->info.n_mastered -= m->info.mastered;
	if (tree->selection.root_port == m) {
		tree->selection.root_port = NULL;
		kstp_reselect_tree(tree);
	}
}

/* Frees @ip, which the caller takes out of its port's index. */
void kstp_iport_end(struct kstp_iport *ip)
{
	struct kstp_switch *sw = ip->port->sw;
	struct kstp_member *m;

	kstp_exchange_stop(ip);
	list_del(&ip->node);
	kstp_for_each_member(m, ip)
		member_end(m);

	/* Ending one member may wake or queue another. */
	kstp_for_each_member(m, ip) {
		kstp_unwake(m);
		sw->n_members--;
	}
	list_del(&ip->tx.node);
	kstp_free(sw, ip);
}

struct kstp_instance *kstp_find_instance(const struct kstp_index *index, u16 vid)
{
	u16 *key = kstp_index_find(index, vid);

	return key ? container_of(key, struct kstp_instance, vid) : NULL;
}

struct kstp_iport *kstp_find_iport(const struct kstp_port *port, u16 vid)
{
	u16 *key = kstp_index_find(&port->iports, vid);

	return key ? container_of(key, struct kstp_iport, vid) : NULL;
}

/* The first tree of @inst whose number is not below @id, if any. */
struct kstp_tree *kstp_seek_tree(struct kstp_instance *inst, unsigned int id)
{
	unsigned int low = 0, high = inst->n_trees;

	while (low < high) {
		unsigned int middle = (low + high) / 2;

		if (inst->trees[middle].id < id)
			low = middle + 1;
		else
			high = middle;
	}
	return low < inst->n_trees ? &inst->trees[low] : NULL;
}

struct kstp_tree *kstp_find_tree(const struct kstp_switch *sw, u16 id)
{
	struct kstp_instance *inst;
	struct kstp_tree *tree;

	inst = kstp_find_instance(&sw->instances, kstp_is_pvst(sw->protocol) ? id : 0);
	tree = inst ? kstp_seek_tree(inst, id) : NULL;
	return tree && tree->id == id ? tree : NULL;
}

struct kstp_member *kstp_find_member(const struct kstp_port *port, u16 id)
{
	struct kstp_iport *ip;
	struct kstp_tree *tree;

	ip = kstp_find_iport(port, kstp_is_pvst(port->sw->protocol) ? id : 0);
	tree = ip ? kstp_seek_tree(kstp_instance_of(ip), id) : NULL;
	return tree && tree->id == id ? &ip->members[tree->index] : NULL;
}

// SPDX-License-Identifier: GPL-2.0
/* Instances and their ports: making, finding and ending them, and deriving
 * their identifiers and costs from the settings.
 */

#include "machines.h"

#define MSTI_PRIORITY	32768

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
		INIT_LIST_HEAD(&tree->reselect);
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
	INIT_LIST_HEAD(&ip->tx);
	for (unsigned int i = 0; i < inst->n_trees; i++) {
		struct kstp_member *m = &ip->members[i];

		m->tree = &inst->trees[i];
		m->synced = true;
		m->inherited = true;
		INIT_LIST_HEAD(&m->change);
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
	tree->bridge_id = (u64)priority << 48 | sw->address;
	kstp_reselect_tree(tree);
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
	for (unsigned int i = 0; i < inst->n_trees; i++) {
		kstp_tree_configure(&inst->trees[i]);
		kstp_role_selection(&inst->trees[i]);
	}
}

void kstp_instance_free(struct kstp_instance *inst)
{
	for (unsigned int i = 0; i < inst->n_trees; i++)
		list_del(&inst->trees[i].reselect);
	kstp_free(inst->trees->sw, inst);
}

/* A port that is disabled may lose its state in the bridge too, so its block is
 * carried out even if it is back before the host gets to it.
 */
static void disable(struct kstp_iport *ip)
{
	struct kstp_member *m;

	ip->rcvd_internal = false;
	ip->info_internal = false;
	ip->heard_internal = false;
	ip->answered = false;
	ip->probed = false;
	ip->tx_count = 0;
	kstp_for_each_member(m, ip) {
		m->must_block |= m->in_force != KSTP_STATE_DISCARDING;
		kstp_set_state(m, KSTP_STATE_DISCARDING);
		kstp_queue_change(m);
		kstp_info_disabled(m);
	}
}

void kstp_iport_enable(struct kstp_iport *ip, bool enabled)
{
	struct kstp_member *m;

	ip->enabled = enabled;
	kstp_checking_rstp(ip);
	kstp_guards_configure(ip);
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
	ip->send_rstp = kstp_rstp_version(port->sw);
	kstp_for_each_member(m, ip) {
		m->loop_guarded = port->loop_guarded;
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
	kstp_forget_state(m);
	kstp_forget_flush(m);
	tree->n_mastered -= m->mastered;
	if (tree->quiet_port == m)
		tree->quiet_port = NULL;
	if (tree->root_port == m) {
		tree->root_port = NULL;
		kstp_reselect_tree(tree);
	}
	kstp_unwake(m);
}

/* Frees @ip, which the caller takes out of its port's index. */
void kstp_iport_end(struct kstp_iport *ip)
{
	struct kstp_switch *sw = ip->port->sw;
	struct kstp_member *m;

	list_del(&ip->node);
	list_del(&ip->tx);
	kstp_for_each_member(m, ip) {
		member_end(m);
		sw->n_members--;
	}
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

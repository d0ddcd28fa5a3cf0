// SPDX-License-Identifier: GPL-2.0
/* Port Role Selection, 13.36. Roles are selected before any port moves, which
 * leaves no use for selected, selectedRole and updtInfo.
 */

#include "core/hooks.h"

/* The CIST goes first, as the MSTIs' roles at a boundary follow from it. */
void kstp_reselect_tree(struct kstp_tree *tree)
{
	if (!list_empty(&tree->selection.reselect))
		return;

	if (tree->index)
		list_add_tail(&tree->selection.reselect, &tree->sw->reselect);
	else
		list_add(&tree->selection.reselect, &tree->sw->reselect);
}

/* Whether there is a root path priority vector for @m, restrictedRole aside. */
static bool has_root_path(const struct kstp_member *m)
{
	return m->info.is == KSTP_INFO_RECEIVED &&
	       (kstp_is_cist(m) || !kstp_iport_of(m)->selection.boundary_role) &&
	       !kstp_same_address(m->info.priority.bridge_id, m->tree->bridge_id);
}

/* The root path priority vector, 13.10 and 13.11, with the times for it. */
static void root_path(const struct kstp_member *m, struct kstp_vector *path)
{
	*path = m->info.priority;
	if (kstp_info_is_internal(m)) {
		path->internal_cost = kstp_add_cost(path->internal_cost, m->cost);
		path->times.remaining_hops--;
		return;
	}

	/* To RSTP, all bridges of a region are its regional root. */
	if (m->tree->sw->protocol != KSTP_PROTOCOL_MSTP)
		path->bridge_id = path->regional_root_id;
	path->external_cost = kstp_add_cost(path->external_cost, m->cost);
	path->regional_root_id = m->tree->bridge_id;
	path->internal_cost = 0;
	path->times.message_age++;
	path->times.remaining_hops = m->tree->instance->bridge_times.remaining_hops;
}

/* Whether @m has a better @path than the tree's root priority vector. */
static bool beats(const struct kstp_member *m, struct kstp_vector *path)
{
	const struct kstp_selection *best = &m->tree->selection;
	int order;

	if (!has_root_path(m))
		return false;

	root_path(m, path);
	order = kstp_vector_cmp(path, &best->root_priority);
	return order < 0 || (!order && best->root_port && m->port_id < best->root_port->port_id);
}

bool kstp_beats_root_port(const struct kstp_member *m)
{
	struct kstp_vector path;

	return beats(m, &path);
}

/* designatedPriority and designatedTimes */
void kstp_designated_priority(const struct kstp_member *m, struct kstp_vector *v)
{
	const struct kstp_tree *tree = m->tree;

	*v = tree->selection.root_priority;
	v->bridge_id = tree->bridge_id;
	v->port_id = m->port_id;
	v->times.hello_time = tree->instance->bridge_times.hello_time;

	/* A Configuration BPDU has room for one bridge identifier. */
	if (!tree->index && !kstp_iport_of(m)->ppm.send_rstp) {
		v->regional_root_id = tree->bridge_id;
		v->internal_cost = 0;
	}
}

static enum kstp_role selected_role(const struct kstp_member *m,
				    const struct kstp_vector *designated)
{
	enum kstp_role boundary_role = kstp_iport_of(m)->selection.boundary_role;
	const struct kstp_vector *v = &m->info.priority;

	if (m->info.is == KSTP_INFO_DISABLED)
		return KSTP_ROLE_DISABLED;
	if (!kstp_is_cist(m) && boundary_role)
		return boundary_role;
	if (m == m->tree->selection.root_port)
		return KSTP_ROLE_ROOT;
	if (m->info.is != KSTP_INFO_RECEIVED ||
	    (kstp_vector_cmp(designated, v) < 0 && kstp_hook_may_take_over_lan(m)))
		return KSTP_ROLE_DESIGNATED;
	if (kstp_same_address(v->bridge_id, m->tree->bridge_id))
		return KSTP_ROLE_BACKUP;
	return KSTP_ROLE_ALTERNATE;
}

static void updt_boundary_role(struct kstp_member *cist)
{
	struct kstp_instance *inst = cist->tree->instance;
	struct kstp_iport *ip = kstp_iport_of(cist);
	enum kstp_role role = KSTP_ROLE_DISABLED;

	if (cist->info.is == KSTP_INFO_RECEIVED && !ip->info.info_internal)
		role = cist->prt.role == KSTP_ROLE_ROOT ? KSTP_ROLE_MASTER : cist->prt.role;
	if (role == ip->selection.boundary_role)
		return;

	ip->selection.boundary_role = role;
	for (unsigned int i = 1; i < inst->n_trees; i++)
		kstp_reselect_tree(&inst->trees[i]);
}

/* The part of updtRolesTree() that concerns one port. */
static void updt_role(struct kstp_member *m)
{
	struct kstp_vector designated;
	enum kstp_role role;
	bool mine;

	kstp_designated_priority(m, &designated);
	role = selected_role(m, &designated);
	if (role != m->prt.role)
		kstp_enter_role(m, role);

	mine = role == KSTP_ROLE_DESIGNATED ||
	       (role != KSTP_ROLE_DISABLED && !kstp_is_cist(m) &&
		kstp_iport_of(m)->selection.boundary_role);
	if (mine && (m->info.is != KSTP_INFO_MINE ||
		     kstp_vector_cmp(&designated, &m->info.priority) ||
		     !kstp_same_times(&designated, &m->info.priority)))
		kstp_info_update(m, &designated);

	if (kstp_is_cist(m))
		updt_boundary_role(m);
	kstp_hook_role_selected(m);
}

/* reselect = TRUE. Most news leaves the Root Port as it is, and with it every
 * other port, so only @m is looked at then.
 */
void kstp_reselect(struct kstp_member *m)
{
	struct kstp_tree *tree = m->tree;

	if (!list_empty(&tree->selection.reselect))
		return;

	if (m == tree->selection.root_port || kstp_beats_root_port(m))
		kstp_reselect_tree(tree);
	else
		updt_role(m);
}

/* syncMaster() */
static void sync_master(struct kstp_instance *inst)
{
	struct kstp_member *m;
	struct kstp_iport *ip;

	list_for_each_entry(ip, &inst->iports, node) {
		if (!ip->info.info_internal)
			continue;

		kstp_for_each_msti(m, ip) {
			m->prt.agree = false;
			m->info.agreed = false;
			kstp_set_synced(m, false);
			m->prt.sync = true;
			kstp_wake(m);
		}
	}
}

static void elect_root_port(struct kstp_tree *tree, const struct kstp_member *old_port)
{
	struct kstp_selection *best = &tree->selection;
	struct kstp_vector path;
	struct kstp_iport *ip;

	/* BridgePriority and BridgeTimes */
	best->root_port = NULL;
	best->root_priority = (struct kstp_vector) {
		.root_id = tree->index ? 0 : tree->bridge_id,
		.regional_root_id = tree->bridge_id,
		.bridge_id = tree->bridge_id,
		.times = tree->instance->bridge_times,
	};

	list_for_each_entry(ip, &tree->instance->iports, node) {
		struct kstp_member *m = &ip->members[tree->index];
		bool restricted_role = ip->port->config.root_guard;

		if (!restricted_role && beats(m, &path) &&
		    kstp_hook_may_be_root_port(m, &path, m == old_port)) {
			best->root_priority = path;
			best->root_port = m;
		}
	}
}

/* ROLE_SELECTION: updtRolesTree() */
void kstp_role_selection(struct kstp_tree *tree)
{
	const struct kstp_vector *new = &tree->selection.root_priority;
	struct kstp_member *old_port = tree->selection.root_port;
	struct kstp_vector old = *new;
	struct kstp_iport *ip;

	list_del_init(&tree->selection.reselect);
	elect_root_port(tree, old_port);
	kstp_hook_root_elected(tree, &old, old_port);
	if (!tree->index && new->regional_root_id != old.regional_root_id &&
	    (new->external_cost || old.external_cost))
		sync_master(tree->instance);

	list_for_each_entry(ip, &tree->instance->iports, node)
		updt_role(&ip->members[tree->index]);
	kstp_hook_tree_selected(tree, old_port);
}

// SPDX-License-Identifier: GPL-2.0
/* Port Role Selection, 13.36. */

#include "machines.h"

/* The CIST goes first, as the MSTIs' roles at a boundary follow from it. */
void kstp_reselect_tree(struct kstp_tree *tree)
{
	if (!list_empty(&tree->reselect))
		return;

	if (tree->index)
		list_add_tail(&tree->reselect, &tree->sw->reselect);
	else
		list_add(&tree->reselect, &tree->sw->reselect);
}

static void reselect_mstis(struct kstp_instance *inst)
{
	for (unsigned int i = 1; i < inst->n_trees; i++)
		kstp_reselect_tree(&inst->trees[i]);
}

static bool is_internal(const struct kstp_member *m)
{
	return !kstp_is_cist(m) || kstp_iport_of(m)->info_internal;
}

/* Whether @id is this bridge's, at whatever priority. Another VLAN's tree on
 * this switch is another bridge.
 */
bool kstp_is_self(const struct kstp_tree *tree, u64 id)
{
	if (kstp_is_pvst(tree->sw->protocol))
		return !((id ^ tree->bridge_id) << 4);
	return kstp_same_address(id, tree->bridge_id);
}

/* A path that starts at this bridge is an echo of what it once said. */
static bool leads_to_root(const struct kstp_member *m)
{
	const struct kstp_vector *v = &m->port_priority;
	const struct kstp_tree *tree = m->tree;

	if (m->info_is != KSTP_INFO_RECEIVED || kstp_iport_of(m)->guard ||
	    (tree->index && kstp_iport_of(m)->boundary_role))
		return false;

	return !kstp_same_address(v->bridge_id, tree->bridge_id) &&
	       !kstp_is_self(tree, kstp_root_of(tree, v)) &&
	       !(is_internal(m) && kstp_is_self(tree, v->regional_root_id));
}

/* The root path priority vector, 13.10 and 13.11, with the times for it. */
static void root_path(const struct kstp_member *m, struct kstp_vector *path)
{
	const struct kstp_switch *sw = m->tree->sw;

	*path = m->port_priority;
	if (is_internal(m)) {
		path->internal_cost = kstp_add_cost(path->internal_cost, m->cost);
		path->times.remaining_hops--;
		return;
	}

	/* To RSTP, all bridges of a region are its regional root. */
	if (sw->protocol != KSTP_PROTOCOL_MSTP)
		path->bridge_id = path->regional_root_id;
	path->external_cost = kstp_add_cost(path->external_cost, m->cost);
	path->regional_root_id = m->tree->bridge_id;
	path->internal_cost = 0;
	path->times.message_age++;
	path->times.remaining_hops = sw->bridge_times.remaining_hops;
}

/* Whether @m has a better @path than @best, which @owner has, or the bridge. */
static bool beats(const struct kstp_member *m, struct kstp_vector *path,
		  const struct kstp_vector *best, const struct kstp_member *owner)
{
	int order;

	if (!leads_to_root(m))
		return false;

	root_path(m, path);
	if (kstp_in_doubt(m->tree, path))
		return false;

	order = kstp_vector_cmp(path, best);
	return order < 0 || (!order && owner && m->port_id < owner->port_id);
}

static bool beats_root_port(const struct kstp_member *m)
{
	struct kstp_vector path;

	return beats(m, &path, &m->tree->root_priority, m->tree->root_port);
}

/* designatedPriority and designatedTimes */
void kstp_designated_priority(const struct kstp_member *m, struct kstp_vector *v)
{
	const struct kstp_tree *tree = m->tree;

	*v = tree->root_priority;
	v->bridge_id = tree->bridge_id;
	v->port_id = m->port_id;
	v->times.hello_time = tree->sw->bridge_times.hello_time;

	/* A Configuration BPDU has room for one bridge identifier. */
	if (!tree->index && !kstp_iport_of(m)->send_rstp) {
		v->regional_root_id = tree->bridge_id;
		v->internal_cost = 0;
	}
}

static enum kstp_role selected_role(const struct kstp_member *m,
				    const struct kstp_vector *designated)
{
	const struct kstp_iport *ip = kstp_iport_of(m);
	const struct kstp_vector *v = &m->port_priority;

	if (m->info_is == KSTP_INFO_DISABLED)
		return KSTP_ROLE_DISABLED;
	if (!kstp_is_cist(m) && ip->boundary_role)
		return ip->boundary_role;
	if (m == m->tree->root_port)
		return KSTP_ROLE_ROOT;
	if (m->info_is != KSTP_INFO_RECEIVED || kstp_vector_cmp(designated, v) < 0)
		return KSTP_ROLE_DESIGNATED;
	if (kstp_same_address(v->bridge_id, m->tree->bridge_id))
		return KSTP_ROLE_BACKUP;
	return KSTP_ROLE_ALTERNATE;
}

static void updt_boundary_role(struct kstp_member *cist)
{
	struct kstp_iport *ip = kstp_iport_of(cist);
	enum kstp_role role = KSTP_ROLE_DISABLED;

	if (cist->info_is == KSTP_INFO_RECEIVED && !ip->info_internal)
		role = cist->role == KSTP_ROLE_ROOT ? KSTP_ROLE_MASTER : cist->role;
	if (role == ip->boundary_role)
		return;

	ip->boundary_role = role;
	reselect_mstis(cist->tree->instance);
}

static void updt_root_guard(struct kstp_member *m)
{
	bool guarded = kstp_port_of(m)->config.root_guard && beats_root_port(m);

	if (guarded == m->root_guarded)
		return;

	m->root_guarded = guarded;
	kstp_guard_event(m, guarded ? KSTP_BLOCKER_ROOT_GUARD : KSTP_BLOCKER_NONE,
			 guarded ? m->port_priority.bridge_id : 0);
}

/* The part of updtRolesTree() that concerns one port. */
static void updt_role(struct kstp_member *m)
{
	struct kstp_vector designated;
	enum kstp_role role;
	bool mine;

	kstp_designated_priority(m, &designated);
	role = selected_role(m, &designated);
	if (role != m->role)
		kstp_enter_role(m, role);

	mine = role == KSTP_ROLE_DESIGNATED ||
	       (role != KSTP_ROLE_DISABLED && !kstp_is_cist(m) &&
		kstp_iport_of(m)->boundary_role);
	if (mine && (m->info_is != KSTP_INFO_MINE ||
		     kstp_vector_cmp(&designated, &m->port_priority) ||
		     !kstp_same_times(&designated, &m->port_priority)))
		kstp_info_update(m, &designated);

	updt_root_guard(m);
	if (kstp_is_cist(m))
		updt_boundary_role(m);
}

/* Most news leaves the root port as it is, and with it every other port. */
void kstp_reselect(struct kstp_member *m)
{
	struct kstp_tree *tree = m->tree;

	if (!list_empty(&tree->reselect))
		return;

	if (m == tree->root_port || beats_root_port(m))
		kstp_reselect_tree(tree);
	else
		updt_role(m);
}

/* syncMaster(). On a shared LAN, the last BPDU does not speak for all. */
static void sync_master(struct kstp_instance *inst)
{
	struct kstp_member *m;
	struct kstp_iport *ip;

	list_for_each_entry(ip, &inst->iports, node) {
		if (!(ip->port->p2p ? ip->rcvd_internal : ip->heard_internal))
			continue;

		kstp_for_each_msti(m, ip) {
			m->agree = false;
			m->agreed = false;
			m->sync = true;
			m->estranged = true;
			kstp_set_synced(m, false);
			kstp_wake(m);
		}
	}
}

/* BridgePriority and BridgeTimes */
static void bridge_priority(const struct kstp_tree *tree, struct kstp_vector *v)
{
	*v = (struct kstp_vector) {
		.root_id = tree->index ? 0 : tree->bridge_id,
		.regional_root_id = tree->bridge_id,
		.bridge_id = tree->bridge_id,
		.times = tree->sw->bridge_times,
	};
}

static void elect_root_port(struct kstp_tree *tree)
{
	struct kstp_vector path;
	struct kstp_iport *ip;

	bridge_priority(tree, &tree->root_priority);
	tree->root_port = NULL;

	list_for_each_entry(ip, &tree->instance->iports, node) {
		struct kstp_member *m = &ip->members[tree->index];

		if (!ip->port->config.root_guard &&
		    beats(m, &path, &tree->root_priority, tree->root_port)) {
			tree->root_priority = path;
			tree->root_port = m;
		}
	}
}

static void root_changed(struct kstp_tree *tree, const struct kstp_vector *old,
			 struct kstp_member *old_port)
{
	const struct kstp_vector *new = &tree->root_priority;
	struct kstp_member *port = tree->root_port;
	u64 root_id = kstp_root_of(tree, new);

	if (root_id != kstp_root_of(tree, old) || port != old_port)
		kstp_tree_event(tree, port ? kstp_port_of(port) : NULL,
				KSTP_EVENT_TYPE_ROOT,
				tree->index ? new->internal_cost : new->external_cost,
				root_id);

	/* What the ports below agreed to does not cover a worse vector. */
	if (port && kstp_path_cmp(new, old) > 0) {
		port->agree = false;
		kstp_wake(port);
	}

	if (!tree->index && (new->external_cost || old->external_cost) &&
	    (new->regional_root_id != old->regional_root_id ||
	     !new->external_cost || !old->external_cost))
		sync_master(tree->instance);
}

/* ROLE_SELECTION: updtRolesTree() */
void kstp_role_selection(struct kstp_tree *tree)
{
	struct kstp_member *old_port = tree->root_port;
	struct kstp_vector old = tree->root_priority;
	struct kstp_iport *ip;

	list_del_init(&tree->reselect);
	elect_root_port(tree);
	if (kstp_review_root(tree, &old, old_port))
		elect_root_port(tree);
	root_changed(tree, &old, old_port);

	list_for_each_entry(ip, &tree->instance->iports, node)
		updt_role(&ip->members[tree->index]);

	/* Bridges pass a better vector on without a sync, so it can come round
	 * to those behind the old Root Port before they have heard it directly.
	 * If they took that port's agreement, they would open a loop through it.
	 */
	if (tree->n_recent_roots && kstp_path_cmp(&tree->root_priority, &old) < 0)
		kstp_set_re_root_tree(tree, true);
}

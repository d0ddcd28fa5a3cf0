// SPDX-License-Identifier: GPL-2.0
/* What the host shows to an operator. Nothing here changes anything. */

#include <linux/errno.h>
#include <linux/minmax.h>
#include <linux/string.h>

#include "core/switch.h"

/* A port whose cost is set, or in the 16-bit table, is comparable with the neighbour's. */
static bool costs_differ(const struct kstp_port *port)
{
	return port->neighbour.short_costs && !port->config.admin_cost &&
	       port->sw->config.cost_table == KSTP_COST_TABLE_LONG;
}

u32 kstp_switch_warnings(const struct kstp_switch *sw)
{
	const struct kstp_instance *inst;
	const struct kstp_port *port;
	u32 warnings = 0;

	if (!kstp_timers_valid(&sw->config))
		warnings |= KSTP_WARNING_TIMERS;
	kstp_for_each_instance(inst, sw)
		if (!inst->timers_valid)
			warnings |= KSTP_WARNING_TIMERS;
	list_for_each_entry(port, &sw->ports, node)
		if (costs_differ(port))
			warnings |= KSTP_WARNING_SHORT_COSTS;
	if (kstp_extended_ids(sw) && (sw->config.priority & 0x0fff))
		warnings |= KSTP_WARNING_PRIORITY;
	if (sw->now < sw->warnings.too_far_until)
		warnings |= KSTP_WARNING_TOO_FAR;
	if (sw->now < sw->warnings.unsettled_until)
		warnings |= KSTP_WARNING_UNSETTLED;
	if (sw->now < sw->warnings.duplicate_until || sw->address.in_use != sw->address.given)
		warnings |= KSTP_WARNING_DUPLICATE_ADDRESS;
	return warnings;
}

bool kstp_switch_forwards(const struct kstp_switch *sw)
{
	return sw->actions.n_forwarding;
}

static int next_tree(const struct kstp_switch *sw, const struct kstp_index *index,
		     unsigned int from)
{
	struct kstp_tree *tree;
	unsigned int i;

	if (kstp_is_pvst(sw->protocol)) {
		i = kstp_index_seek(index, from);
		return i < index->n ? *index->keys[i] : -ENOENT;
	}

	tree = kstp_seek_tree(kstp_instance_at(&sw->instances, 0), from);
	return tree ? tree->id : -ENOENT;
}

int kstp_next_tree(const struct kstp_switch *sw, unsigned int from)
{
	return next_tree(sw, &sw->instances, from);
}

int kstp_port_next_tree(const struct kstp_port *port, unsigned int from)
{
	return next_tree(port->sw, &port->iports, from);
}

static enum kstp_blocker any_blocker(const struct kstp_port *port)
{
	struct kstp_member *m;
	struct kstp_iport *ip;

	kstp_for_each_iport(ip, port)
		kstp_for_each_member(m, ip)
			if (kstp_member_blocker(m))
				return kstp_member_blocker(m);
	return KSTP_BLOCKER_NONE;
}

void kstp_port_status(const struct kstp_port *port,
		      struct kstp_port_status *status)
{
	bool in_force = port->fast.state >= KSTP_FAST_STATE_ACTIVE;

	*status = (struct kstp_port_status) {
		.counters = port->counters,
		.edge = port->bdm.oper_edge,
		.p2p = port->p2p,
		.boundary = !!port->neighbour.mismatch,
		.mismatch = port->neighbour.mismatch,
		.blocked_by = port->block.blocker ?: any_blocker(port),
		.fast_state = port->fast.state,
		.fast_interval = in_force ? port->fast.interval : 0,
		.peer = port->peering.known,
		.peer_revision = port->neighbour.mcid.revision,
	};
	memcpy(status->peer_name, port->neighbour.mcid.name, KSTP_NAME_LEN);
	memcpy(status->peer_digest, port->neighbour.mcid.digest, KSTP_DIGEST_LEN);
}

static bool topology_change(const struct kstp_tree *tree)
{
	struct kstp_iport *ip;

	list_for_each_entry(ip, &tree->instance->iports, node)
		if (kstp_remaining(tree->sw, ip->members[tree->index].tcm.tc_while))
			return true;
	return false;
}

/* Good for 136 years, without a 64-bit division. */
static u32 to_seconds(u64 ms)
{
	u32 high = ms >> 16;

	return (high / KSTP_SECOND << 16) +
	       ((high % KSTP_SECOND << 16) | (u16)ms) / KSTP_SECOND;
}

bool kstp_tree_status(const struct kstp_switch *sw, u16 id,
		      struct kstp_tree_status *status)
{
	const struct kstp_tree *tree = kstp_find_tree(sw, id);
	const struct kstp_times *times;
	const struct kstp_vector *root;

	if (!tree)
		return false;

	root = &tree->selection.root_priority;
	times = &tree->instance->trees->selection.root_priority.times;
	*status = (struct kstp_tree_status) {
		.bridge_id = tree->bridge_id,
		.root_id = tree->index ? root->regional_root_id : root->root_id,
		.regional_root_id = root->regional_root_id,
		.root_cost = tree->index ? root->internal_cost : root->external_cost,
		.internal_cost = root->internal_cost,
		.remaining_hops = root->times.remaining_hops,
		.root_hello_time = times->hello_time,
		.root_max_age = times->max_age,
		.root_forward_delay = times->forward_delay,
		.message_age = times->message_age,
		.topology_changes = tree->changes.count,
		.topology_change = topology_change(tree),
	};

	if (tree->selection.root_port)
		status->root_port = kstp_port_of(tree->selection.root_port)->host;
	if (tree->changes.last_port)
		status->last_change_port = tree->changes.last_port->host;
	if (tree->changes.count)
		status->last_change_age = to_seconds(sw->now - tree->changes.last_at);
	return true;
}

static enum kstp_wait waits_for(const struct kstp_member *m)
{
	const struct kstp_iport *ip = kstp_iport_of(m);

	if (ip->port->handover.held)
		return KSTP_WAIT_HANDOVER;
	if (kstp_lacks_permit(m))
		return KSTP_WAIT_AGREEMENT;
	if (m->pst.forward)
		return KSTP_WAIT_BRIDGE;
	if (m->prt.role == KSTP_ROLE_ROOT && kstp_rstp_version(m->tree->sw))
		return KSTP_WAIT_RECENT_ROOT;
	if (!ip->ppm.send_rstp)
		return KSTP_WAIT_LEGACY;
	return ip->port->p2p ? KSTP_WAIT_AGREEMENT : KSTP_WAIT_SHARED_LINK;
}

static u32 time_to_forward(const struct kstp_member *m)
{
	const struct kstp_iport *ip = kstp_iport_of(m);
	const struct kstp_port *port = ip->port;
	const struct kstp_switch *sw = port->sw;
	u32 ms = kstp_remaining(sw, m->prt.fd_while);

	if (!m->pst.learn)
		ms += kstp_forward_delay(ip);
	if (port->bdm.edge_delay_while && !port->neighbour.heard)
		ms = min(ms, kstp_remaining(sw, port->bdm.edge_delay_while));
	if (port->handover.held)
		ms = max(ms, kstp_remaining(sw, sw->handover.relay_while));
	return ms;
}

static u32 time_to_clear(const struct kstp_iport *ip)
{
	const struct kstp_port *port = ip->port;

	switch (port->block.blocker) {
	case KSTP_BLOCKER_NONE:
		return kstp_remaining(port->sw, ip->block.block_while);
	case KSTP_BLOCKER_BPDU_GUARD:
		return kstp_remaining(port->sw, port->guards.recovery_while);
	case KSTP_BLOCKER_BOND_MISMATCH:
		return kstp_remaining(port->sw, port->bond.mismatch_while);
	case KSTP_BLOCKER_FLAPPING:
		return kstp_remaining(port->sw, port->fast.damp_while);
	default:
		return 0;
	}
}

static void explain(const struct kstp_member *m, struct kstp_member_status *status)
{
	const struct kstp_iport *ip = kstp_iport_of(m);

	status->blocked_by = ip->port->block.blocker ?: kstp_member_blocker(m);
	if (!status->blocked_by && kstp_follows_cist(m))
		status->blocked_by = kstp_member_blocker(ip->members);

	if (status->blocked_by) {
		status->offender = m->guards.root_guarded ? m->info.priority.bridge_id :
							    ip->port->block.offender;
		status->wait_ms = time_to_clear(ip);
	} else if (kstp_active_role(m) && m->applied.in_force != KSTP_STATE_FORWARDING) {
		status->wait = waits_for(m);
		status->wait_ms = time_to_forward(m);
	}
}

bool kstp_member_status(const struct kstp_port *port, u16 tree,
			struct kstp_member_status *status)
{
	const struct kstp_member *m = kstp_find_member(port, tree);
	struct kstp_vector v;
	bool internal;

	if (!m)
		return false;

	v = m->info.priority;
	if (m->info.is != KSTP_INFO_RECEIVED)
		kstp_designated_priority(m, &v);
	internal = !kstp_is_cist(m);

	*status = (struct kstp_member_status) {
		.designated_root = internal ? v.regional_root_id : v.root_id,
		.designated_bridge = port->sw->protocol == KSTP_PROTOCOL_MSTP ?
				     v.bridge_id : v.regional_root_id,
		.designated_cost = internal ? v.internal_cost : v.external_cost,
		.designated_port = v.port_id,
		.role = m->prt.role,
		.state = m->applied.in_force,
		.cost = m->cost,
		.port_id = m->port_id,
		.sending = kstp_sending(kstp_iport_of(m)),
		.forward_transitions = m->applied.forward_transitions,
	};
	explain(m, status);
	return true;
}

const char *kstp_addition_name(enum kstp_addition addition)
{
	static const char * const names[KSTP_N_ADDITIONS] = {
		[KSTP_ADD_PEERING] = "peering",
		[KSTP_ADD_PEER_PACE] = "peer-pace",
		[KSTP_ADD_FEASIBILITY] = "feasibility",
		[KSTP_ADD_PERMITS] = "permits",
		[KSTP_ADD_LATE_SYNC] = "late-sync",
		[KSTP_ADD_AGREEMENT_CHECK] = "agreement-check",
		[KSTP_ADD_RETRACTION] = "retraction",
		[KSTP_ADD_QUICK_ANSWER] = "quick-answer",
		[KSTP_ADD_OWN_ROOT] = "own-root",
		[KSTP_ADD_OLD_ROOT_PORT] = "old-root-port",
		[KSTP_ADD_QUIET_LAN] = "quiet-lan",
		[KSTP_ADD_BOUNDARY] = "boundary",
		[KSTP_ADD_ONE_WAY] = "one-way",
		[KSTP_ADD_REMEMBER_RST] = "remember-rst",
		[KSTP_ADD_PROMPT_CHANGES] = "prompt-changes",
		[KSTP_ADD_FIRST_DELAY] = "first-delay",
		[KSTP_ADD_SHARED_HELLO] = "shared-hello",
		[KSTP_ADD_SELF_LOOP] = "self-loop",
		[KSTP_ADD_DUPLICATE_ADDRESS] = "duplicate-address",
		[KSTP_ADD_ADDRESS_CHANGE] = "address-change",
		[KSTP_ADD_HOLD_DOWN] = "hold-down",
	};

	return names[addition];
}

// SPDX-License-Identifier: GPL-2.0
/* What happens at each of the points that hooks.h names. */

#include <linux/minmax.h>

#include "core/hooks.h"

bool kstp_hook_bpdu_in(struct kstp_iport *ip, const struct kstp_bpdu *bpdu, bool was_internal)
{
	kstp_guards_heard(ip, bpdu);
	kstp_boundary_heard(ip, was_internal);
	if (was_internal != ip->rx.rcvd_internal)
		kstp_exchange_region_changed(ip);
	kstp_exchange_receive(ip, bpdu);
	if (!kstp_pvst_admits(ip))
		return false;

	kstp_retract_mstis(ip, bpdu);
	return bpdu->type != KSTP_BPDU_TCN || kstp_changes_admit_tcn(ip);
}

void kstp_hook_bpdu_out(struct kstp_iport *ip, struct kstp_bpdu *bpdu)
{
	struct kstp_extension extension;

	kstp_address_hand_over(ip, bpdu);
	kstp_send_for_iport(ip, bpdu, kstp_exchange_compose(ip, &extension) ? &extension : NULL);
	kstp_simulation_start(ip->port, bpdu);
}

void kstp_hook_message_out(struct kstp_member *m, struct kstp_msg *msg)
{
	kstp_bond_message_out(m, msg);
	kstp_promises_message_out(m, msg);
}

bool kstp_hook_has_news(struct kstp_iport *ip, bool new_info)
{
	return kstp_exchange_has_news(ip) || (new_info && kstp_promises_leave_news(ip));
}

void kstp_hook_pace(const struct kstp_iport *ip, struct kstp_pace *pace)
{
	kstp_fast_pace(ip->port, pace);
	kstp_peering_pace(ip, pace);
}

void kstp_hook_hello(struct kstp_iport *ip)
{
	kstp_assurance_hello(ip);
	kstp_quick_answer_hello(ip);
}

u32 kstp_hook_hello_delay(const struct kstp_iport *ip, u32 ms)
{
	return kstp_shared_hello_delay(ip, ms);
}

bool kstp_hook_may_migrate(const struct kstp_iport *ip)
{
	return !kstp_simulates(ip->port);
}

void kstp_hook_migrated(struct kstp_iport *ip)
{
	kstp_tree_event(ip->members->tree, ip->port, KSTP_EVENT_TYPE_MIGRATION,
			kstp_sending(ip), ip->port->neighbour.bridge_id);
	kstp_first_delay_migrated(ip);
	kstp_peering_update_iport(ip);
}

void kstp_hook_sensing(struct kstp_iport *ip)
{
	kstp_remember_version(ip);
}

/* An access point leads to hosts, and a port that filters BPDUs hears no bridge. */
bool kstp_hook_starts_as_edge(const struct kstp_port *port)
{
	return port->config.admin_edge == KSTP_EDGE_AUTO &&
	       (port->config.bpdu_filter || (port->link.edge && !port->config.assurance));
}

bool kstp_hook_may_become_edge(const struct kstp_iport *ip)
{
	return !kstp_member_blocker(ip->members) && !kstp_has_assurance(ip) &&
	       kstp_pvst_may_become_edge(ip->port) && kstp_one_way_may_become_edge(ip->port);
}

/* The neighbour answers once a hello time, which is a setting here. */
u32 kstp_hook_edge_delay(const struct kstp_port *port, u32 ms)
{
	if (!port->neighbour.heard)
		return ms;
	return max_t(u32, ms, kstp_hello_time(kstp_iport_at(&port->iports, 0)) + KSTP_SECOND);
}

bool kstp_hook_message_in(struct kstp_member *m, struct kstp_msg *msg)
{
	kstp_promises_message_in(m, msg);
	kstp_self_loop_message_in(m, msg);
	kstp_changes_message_in(m, msg);
	kstp_one_way_message_in(m, msg);
	kstp_quiet_lan_message_in(m, msg);
	if (kstp_msg_role(msg) != KSTP_WIRE_DESIGNATED)
		kstp_feasibility_unfollow(m);
	return !kstp_retract(m, msg) && !kstp_exchange_drops(m, msg);
}

/* A peer is alone on its link, so it is the sender whatever address it has now. */
bool kstp_hook_same_sender(const struct kstp_member *m, const struct kstp_msg *msg)
{
	return kstp_same_sender(&msg->priority, &m->info.priority) ||
	       kstp_is_peered(kstp_iport_of(m)) || kstp_is_bundle(kstp_port_of(m));
}

bool kstp_hook_accepts_agreement(const struct kstp_member *m, const struct kstp_msg *msg)
{
	return kstp_agreement_is_current(m, msg);
}

void kstp_hook_inferior_designated(struct kstp_member *m, const struct kstp_msg *msg)
{
	kstp_one_way_inferior(m, msg);
	kstp_quick_answer(m);
	kstp_exchange_inferior(m);
}

void kstp_hook_info_expired(struct kstp_member *m)
{
	kstp_one_way_silence(kstp_port_of(m));
	kstp_loop_guard_trip(m);
}

bool kstp_hook_may_be_root_port(struct kstp_member *m, const struct kstp_vector *path,
				bool is_already)
{
	return !kstp_iport_of(m)->block.blocker && !kstp_is_own_root(m) &&
	       kstp_hold_down_admits(m, path) && (is_already || kstp_feasibility_admits(m));
}

void kstp_hook_root_elected(struct kstp_tree *tree, const struct kstp_vector *old,
			    const struct kstp_member *old_port)
{
	kstp_root_event(tree, old, old_port);
	kstp_own_root_elected(tree, old);
	kstp_hold_down_elected(tree, old);
	kstp_old_root_port_elected(tree, old, old_port);
}

bool kstp_hook_may_take_over_lan(const struct kstp_member *m)
{
	return !kstp_stays_alternate(m);
}

void kstp_hook_role_selected(struct kstp_member *m)
{
	kstp_root_guard_update(m);
	kstp_late_sync_role_selected(m);
}

void kstp_hook_tree_selected(struct kstp_tree *tree, struct kstp_member *old_port)
{
	kstp_exchange_tree_selected(tree, old_port);
}

void kstp_hook_role_changed(struct kstp_member *m, enum kstp_role old)
{
	kstp_promises_role_changed(m);
	kstp_one_way_role_changed(m);
	kstp_boundary_role_changed(m, old);
	kstp_changes_role_changed(m);
	kstp_late_sync_role_changed(m);
	kstp_exchange_role_changed(m, old);
}

void kstp_hook_before_transition(struct kstp_member *m)
{
	kstp_boundary_copy_agreement(m);
	kstp_late_sync_agree(m);
	kstp_quiet_lan(m);
	kstp_takeover_keep_open(m);
}

u32 kstp_hook_first_delay(const struct kstp_iport *ip, u32 ms)
{
	return kstp_first_delay(ip, ms);
}

bool kstp_hook_may_re_root(const struct kstp_member *m)
{
	return !kstp_spares_old_root_port(m);
}

bool kstp_hook_may_time_out(struct kstp_member *m)
{
	return !kstp_pvst_await_cst(kstp_iport_of(m));
}

enum kstp_state kstp_hook_state_limit(const struct kstp_member *m)
{
	if (kstp_iport_of(m)->block.blocker || m->guards.loop_guarded)
		return KSTP_STATE_DISCARDING;
	return kstp_boundary_state_limit(m);
}

void kstp_hook_state_changed(struct kstp_member *m)
{
	kstp_queue_change(m);
	kstp_boundary_state_changed(m);
	kstp_one_way_state_changed(m);
}

/* Until the old path is cut and the new one open, frames would teach the bridges
 * the flushed addresses again.
 */
bool kstp_hook_may_detect(struct kstp_member *m)
{
	return !kstp_hook_holds_closed(m) && !kstp_wait_for_blocks(kstp_iport_of(m));
}

void kstp_hook_detected(struct kstp_member *m)
{
	kstp_flush_detected(m);
	kstp_changes_detected(m);
}

void kstp_hook_change_accepted(struct kstp_member *from, bool local)
{
	kstp_changes_accepted(from, local);
}

void kstp_hook_propagating(struct kstp_member *m)
{
	kstp_changes_propagating(m);
}

void kstp_hook_inactive(struct kstp_member *m)
{
	kstp_flush_inactive(m);
	kstp_changes_inactive(m);
}

bool kstp_hook_holds_closed(const struct kstp_member *m)
{
	return kstp_port_of(m)->handover.held || kstp_lacks_permit(m) ||
	       kstp_detour_holds_closed(m);
}

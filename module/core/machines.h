/* SPDX-License-Identifier: GPL-2.0 */
/* What the files of the core call in each other. */
#ifndef _KSTP_CORE_MACHINES_H
#define _KSTP_CORE_MACHINES_H

#include "switch.h"

/* One tree's part of a received BPDU. */
struct kstp_msg {
	struct kstp_vector priority;	/* msgPriority and msgTimes */
	u8 flags;			/* a Configuration BPDU's role included */
	bool rapid;
};

/* run.c */
void kstp_wake(struct kstp_member *m);
void kstp_wake_iport(struct kstp_iport *ip);
void kstp_unwake(struct kstp_member *m);
void kstp_settle(struct kstp_switch *sw);
void kstp_blame(struct kstp_switch *sw, enum kstp_cause cause,
		struct kstp_port *port);
void kstp_blame_tree(struct kstp_tree *tree);
void kstp_tree_event(struct kstp_tree *tree, struct kstp_port *port,
		     enum kstp_event_type type, u32 value, u64 id);
void kstp_event(struct kstp_switch *sw, struct kstp_port *port,
		enum kstp_event_type type, u32 value, u64 id);
void kstp_trace(const struct kstp_member *m, const char *machine,
		const char *state);

/* instance.c */
struct kstp_instance *kstp_instance_new(struct kstp_switch *sw, u16 vid,
					const struct kstp_region *region);
struct kstp_iport *kstp_iport_new(struct kstp_instance *inst,
				  struct kstp_port *port);
void kstp_instance_begin(struct kstp_instance *inst);
void kstp_instance_free(struct kstp_instance *inst);
void kstp_iport_begin(struct kstp_iport *ip);
void kstp_iport_end(struct kstp_iport *ip);
void kstp_iport_enable(struct kstp_iport *ip, bool enabled);
void kstp_tree_configure(struct kstp_tree *tree);
void kstp_member_configure(struct kstp_member *m);
struct kstp_instance *kstp_find_instance(const struct kstp_index *index, u16 vid);
struct kstp_iport *kstp_find_iport(const struct kstp_port *port, u16 vid);
struct kstp_tree *kstp_seek_tree(struct kstp_instance *inst, unsigned int id);
struct kstp_tree *kstp_find_tree(const struct kstp_switch *sw, u16 id);
struct kstp_member *kstp_find_member(const struct kstp_port *port, u16 id);

/* port.c */
void kstp_port_update(struct kstp_port *port);
void kstp_port_configure_members(struct kstp_port *port);
struct kstp_iport *kstp_port_join(struct kstp_port *port, struct kstp_index *index,
				  struct kstp_instance *inst);

/* Comparable with kstp_sender(). */
static inline u64 kstp_port_identity(const struct kstp_port *port)
{
	return port->sw->address << 16 | port->number;
}

/* timers.c */
void kstp_arm(const struct kstp_switch *sw, u32 *deadline, u32 *timer, u32 ms);
void kstp_start(struct kstp_iport *ip, u32 *timer, u32 ms);
void kstp_start_instance(struct kstp_instance *inst, u32 *timer, u32 ms);
void kstp_start_port(struct kstp_port *port, u32 *timer, u32 ms);
bool kstp_expired(const struct kstp_switch *sw, u32 *deadline, u32 *timer);
u32 kstp_remaining(const struct kstp_switch *sw, u32 timer);
void kstp_run_timers(struct kstp_switch *sw);
void kstp_hello_start(struct kstp_switch *sw);
u64 kstp_next_deadline(const struct kstp_switch *sw);

static inline u32 kstp_since(const struct kstp_switch *sw, u32 then)
{
	return (u32)sw->now - then;
}

/* HelloTime, FwdDelay, MaxAge and forwardDelay of 13.28, in milliseconds. */
static inline u32 kstp_hello_time(const struct kstp_switch *sw)
{
	return sw->bridge_times.hello_time * KSTP_SECOND;
}

static inline u32 kstp_fwd_delay(const struct kstp_iport *ip)
{
	return ip->members->tree->root_priority.times.forward_delay * KSTP_SECOND;
}

static inline u32 kstp_max_age(const struct kstp_iport *ip)
{
	return ip->members->tree->root_priority.times.max_age * KSTP_SECOND;
}

/* forwardDelay. The standard's one hello time is too short where the hold count
 * delays an answer by a second, and on a shared LAN, where the others keep what
 * a former Designated Port said for three.
 */
static inline u32 kstp_forward_delay(const struct kstp_iport *ip)
{
	u32 hello = kstp_hello_time(ip->port->sw);

	if (!ip->send_rstp)
		return kstp_fwd_delay(ip);
	if (hello < 2 * KSTP_SECOND)
		hello = 2 * KSTP_SECOND;
	return ip->port->p2p ? hello : 2 * hello;
}

/* receive.c */
u32 kstp_peer_hello_time(const struct kstp_bpdu *bpdu);
u64 kstp_sender(const struct kstp_bpdu *bpdu);
bool kstp_tells_of_tc(const struct kstp_bpdu *bpdu, const u8 *frame);
void kstp_cist_msg(const struct kstp_bpdu *bpdu, struct kstp_msg *msg);
void kstp_iport_receive(struct kstp_iport *ip, const struct kstp_bpdu *bpdu,
			const u8 *frame);

/* migration.c */
enum kstp_protocol kstp_sending(const struct kstp_iport *ip);
void kstp_checking_rstp(struct kstp_iport *ip);
void kstp_selecting_stp(struct kstp_iport *ip);
void kstp_sensing(struct kstp_iport *ip);
void kstp_updt_bpdu_version(struct kstp_iport *ip, const struct kstp_bpdu *bpdu);

/* bridge_detection.c */
void kstp_edge_reset(struct kstp_port *port);
void kstp_edge_configure(struct kstp_port *port);
void kstp_edge_heard(struct kstp_port *port, const struct kstp_bpdu *bpdu);
void kstp_edge_delay_start(struct kstp_port *port);
void kstp_edge_delay_expired(struct kstp_port *port);

/* transmit.c */
void kstp_queue(struct kstp_iport *ip);
void kstp_new_info(struct kstp_member *m);
void kstp_new_agreement(struct kstp_member *m);
void kstp_announce(struct kstp_iport *ip);
void kstp_transmit_periodic(struct kstp_iport *ip);
bool kstp_may_send(const struct kstp_switch *sw);
bool kstp_send(struct kstp_port *port, size_t len, u16 vid);
void kstp_send_bpdu(struct kstp_port *port, const struct kstp_bpdu *bpdu, u16 vid);
void kstp_transmit(struct kstp_switch *sw);

/* message.c */
bool kstp_frozen(const struct kstp_member *m);
void kstp_fill_cist(const struct kstp_member *cist, struct kstp_bpdu *bpdu);
bool kstp_tx_config(struct kstp_iport *ip, struct kstp_bpdu *bpdu);
void kstp_tx_rstp(struct kstp_iport *ip, struct kstp_bpdu *bpdu);

/* information.c */
void kstp_info_disabled(struct kstp_member *m);
void kstp_info_aged(struct kstp_member *m);
void kstp_info_expired(struct kstp_member *m);
void kstp_info_update(struct kstp_member *m, const struct kstp_vector *designated);
void kstp_info_receive(struct kstp_member *m, const struct kstp_msg *msg);

/* role_selection.c */
bool kstp_is_self(const struct kstp_tree *tree, u64 id);
void kstp_reselect_tree(struct kstp_tree *tree);
void kstp_reselect(struct kstp_member *m);
void kstp_role_selection(struct kstp_tree *tree);
void kstp_designated_priority(const struct kstp_member *m, struct kstp_vector *v);

static inline u64 kstp_root_of(const struct kstp_tree *tree,
			       const struct kstp_vector *v)
{
	return tree->index ? v->regional_root_id : v->root_id;
}

/* lost_root.c */
bool kstp_review_root(struct kstp_tree *tree, const struct kstp_vector *old,
		      struct kstp_member *old_port);
bool kstp_in_doubt(const struct kstp_tree *tree, const struct kstp_vector *path);
void kstp_end_quiet(struct kstp_tree *tree);
void kstp_end_doubt(struct kstp_tree *tree);

/* role_transitions.c, and one file for each role */
void kstp_enter_role(struct kstp_member *m, enum kstp_role role);
bool kstp_role_transitions(struct kstp_member *m);
bool kstp_root_transitions(struct kstp_member *m);
bool kstp_designated_transitions(struct kstp_member *m);
bool kstp_alternate_transitions(struct kstp_member *m);
bool kstp_master_transitions(struct kstp_member *m);
void kstp_agreements_may_cross(struct kstp_member *m, bool entering);
void kstp_master_contested(struct kstp_member *m);
bool kstp_sync_transitions(struct kstp_member *m);
bool kstp_all_synced(struct kstp_member *m);
void kstp_set_synced(struct kstp_member *m, bool synced);
void kstp_set_sync_tree(struct kstp_tree *tree);
void kstp_set_re_root_tree(struct kstp_tree *tree, bool rapid_only);
void kstp_stop_rr_while(struct kstp_member *m);
void kstp_rr_while_expired(struct kstp_member *m);
void kstp_discard(struct kstp_member *m);
void kstp_advance(struct kstp_member *m);
bool kstp_follows_cist(const struct kstp_member *m);
enum kstp_state kstp_state_limit(const struct kstp_member *m);

static inline bool kstp_active_role(const struct kstp_member *m)
{
	return m->role == KSTP_ROLE_ROOT || m->role == KSTP_ROLE_DESIGNATED ||
	       m->role == KSTP_ROLE_MASTER;
}

/* state_transition.c */
void kstp_set_state(struct kstp_member *m, enum kstp_state state);
void kstp_queue_change(struct kstp_member *m);
void kstp_forget_state(struct kstp_member *m);
void kstp_stalled(struct kstp_instance *inst);

static inline enum kstp_state kstp_state(const struct kstp_member *m)
{
	return m->forward ? KSTP_STATE_FORWARDING :
	       m->learn ? KSTP_STATE_LEARNING : KSTP_STATE_DISCARDING;
}

/* topology_change.c */
void kstp_set_tc_flags(struct kstp_member *m, const struct kstp_msg *msg);
void kstp_rcvd_tcn(struct kstp_iport *ip);
void kstp_topology_change(struct kstp_member *m);

/* flush.c */
void kstp_flush(struct kstp_member *m);
void kstp_fdb_flush(struct kstp_member *m, bool limited);
void kstp_flush_expired(struct kstp_member *m);
void kstp_forget_flush(struct kstp_member *m);

/* guard.c */
enum kstp_blocker kstp_port_blocker(const struct kstp_port *port);
enum kstp_blocker kstp_member_guard(const struct kstp_member *m);
void kstp_count_trip(struct kstp_port *port, enum kstp_blocker blocker);
void kstp_guard_event(struct kstp_member *m, enum kstp_blocker blocker, u64 offender);
void kstp_guard_trip(struct kstp_iport *ip, enum kstp_blocker blocker,
		     u64 offender, u32 ms);
void kstp_guard_clear(struct kstp_iport *ip);
void kstp_loop_guard_trip(struct kstp_member *m);
void kstp_guards_heard(struct kstp_iport *ip, const struct kstp_bpdu *bpdu);
void kstp_guards_configure(struct kstp_iport *ip);
void kstp_guards_release(struct kstp_port *port);
void kstp_assurance_expired(struct kstp_iport *ip);
void kstp_bpdu_guard(struct kstp_port *port);
void kstp_recovery_start(struct kstp_port *port);
void kstp_bpdu_guard_clear(struct kstp_port *port);
void kstp_bond_check(struct kstp_port *port, const struct kstp_bpdu *bpdu);
void kstp_bond_regrouped(struct kstp_port *port);
bool kstp_bond_in_doubt(const struct kstp_port *port);

/* fast_hello.c */
void kstp_fast_configure(struct kstp_port *port);
void kstp_fast_reset(struct kstp_port *port);
void kstp_fast_goodbye(struct kstp_port *port);
void kstp_fast_offer(const struct kstp_port *port, struct kstp_fast_msg *msg);
void kstp_fast_rcv_bpdu(struct kstp_port *port, const struct kstp_bpdu *bpdu);
void kstp_fast_rcv_keepalive(struct kstp_port *port, const struct kstp_fast_msg *msg);
void kstp_fast_timers(struct kstp_switch *sw);
enum kstp_blocker kstp_fast_blocker(const struct kstp_port *port);

/* pvst.c */
struct kstp_iport *kstp_ieee_iport(const struct kstp_port *port);
void kstp_pvst_send(struct kstp_iport *ip, struct kstp_bpdu *bpdu);
bool kstp_pvst_await_cst(struct kstp_iport *ip);
void kstp_pvst_receive(struct kstp_port *port, const struct kstp_bpdu *bpdu, u16 vid);
void kstp_pvst_link_changed(struct kstp_port *port, const struct kstp_link *old);

/* pvst_simulation.c */
bool kstp_may_simulate(const struct kstp_port *port);
bool kstp_simulates(const struct kstp_port *port);
void kstp_simulation_receive(struct kstp_port *port, const struct kstp_bpdu *bpdu);
void kstp_simulation_start(struct kstp_port *port, const struct kstp_bpdu *bpdu);
void kstp_simulation_send(struct kstp_port *port);

/* pvst_handover.c */
void kstp_handover_start(struct kstp_switch *sw, enum kstp_protocol protocol);
void kstp_handover_expired(struct kstp_switch *sw);
void kstp_handover_relay(struct kstp_port *from, const struct kstp_bpdu *bpdu, u16 vid);

#endif /* _KSTP_CORE_MACHINES_H */

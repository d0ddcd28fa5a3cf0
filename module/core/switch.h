/* SPDX-License-Identifier: GPL-2.0 */
/* The core's objects.
 *
 *	switch   --- port	what is physical: settings, links, guards
 *	   |          |
 *	instance --- iport	a Bridge of clause 13, and its Ports
 *	   |          |
 *	 tree    --- member	the CIST or an MSTI, and a Port in it
 *
 * STP, RSTP and MSTP have one instance. PVST+ has one for each VLAN, with a
 * single tree.
 *
 * Each state machine, each of Cisco's features and each addition keeps its
 * variables in a struct of its own, defined in its own header and embedded here.
 * The standard's variables (13.25 to 13.27) have its names, and its machines write
 * each other's only where the standard does.
 */
#ifndef _KSTP_CORE_SWITCH_H
#define _KSTP_CORE_SWITCH_H

#include <linux/container_of.h>
#include <linux/stddef.h>

#include "core/additions/address.h"
#include "core/additions/agreement_check.h"
#include "core/additions/boundary.h"
#include "core/additions/changes.h"
#include "core/additions/detour.h"
#include "core/additions/duplicate.h"
#include "core/additions/exchange.h"
#include "core/additions/fast_hello.h"
#include "core/additions/feasibility.h"
#include "core/additions/hold_down.h"
#include "core/additions/late_sync.h"
#include "core/additions/old_root_port.h"
#include "core/additions/one_way.h"
#include "core/additions/own_root.h"
#include "core/additions/peering.h"
#include "core/additions/permit.h"
#include "core/additions/region_exit.h"
#include "core/additions/stale.h"
#include "core/additions/takeover.h"
#include "core/additions/timing.h"
#include "core/apply/flush.h"
#include "core/apply/promises.h"
#include "core/apply/states.h"
#include "core/blocker.h"
#include "core/cisco/bond_guard.h"
#include "core/cisco/guards.h"
#include "core/cisco/pvst.h"
#include "core/cisco/pvst_handover.h"
#include "core/cisco/pvst_simulation.h"
#include "core/event.h"
#include "core/frames.h"
#include "core/index.h"
#include "core/instance.h"
#include "core/port.h"
#include "core/run.h"
#include "core/standard/bridge_detection.h"
#include "core/standard/information.h"
#include "core/standard/message.h"
#include "core/standard/migration.h"
#include "core/standard/receive.h"
#include "core/standard/role_selection.h"
#include "core/standard/role_transitions.h"
#include "core/standard/state_transition.h"
#include "core/standard/timers.h"
#include "core/standard/topology_change.h"
#include "core/standard/transmit.h"
#include "core/timers.h"

struct kstp_member {
	struct kstp_tree *tree;
	struct kstp_member *next_awake;
	u32 cost;
	u16 port_id;
	bool awake;

	/* standard/ */
	struct kstp_state_transition pst;
	struct kstp_information info;
	struct kstp_role_transitions prt;
	struct kstp_topology_change tcm;

	/* apply/ */
	struct kstp_applied applied;
	struct kstp_told told;
	struct kstp_flush flush;

	/* additions/ */
	struct kstp_question question;
	struct kstp_changes changes;
	struct kstp_feasibility feasibility;
	struct kstp_permit permit;
	struct kstp_late_sync late_sync;
	struct kstp_one_way one_way;

	/* cisco/ */
	struct kstp_member_guards guards;
};

struct kstp_iport {
	u16 vid;			/* 0 outside PVST+ */
	bool enabled;			/* portEnabled */
	u32 deadline;
	struct kstp_port *port;
	struct list_head node;		/* in the instance */
	struct kstp_iport_block block;

	/* standard/ */
	struct kstp_transmit tx;
	struct kstp_migration ppm;
	struct kstp_receive rx;
	struct kstp_iport_information info;
	struct kstp_iport_selection selection;
	struct kstp_iport_topology_change tcm;

	/* apply/ */
	struct kstp_iport_applied applied;

	/* cisco/ */
	struct kstp_iport_pvst pvst;
	struct kstp_assurance assurance;

	/* additions/ */
	struct kstp_exchange exchange;
	struct kstp_iport_exit exit;
	struct kstp_boundary boundary;
	struct kstp_retraction retraction;
	struct kstp_quick_answer quick_answer;
	struct kstp_iport_address address;

	struct kstp_member members[];	/* in the order of the trees */
};

struct kstp_tree {
	struct kstp_switch *sw;
	struct kstp_instance *instance;
	u64 bridge_id;
	u16 id;				/* the MSTID, or the VLAN in PVST+ */
	u8 index;
	struct kstp_cause_note cause;	/* the last input that moved the tree */

	/* standard/ */
	struct kstp_selection selection;
	struct kstp_tree_transitions prt;
	struct kstp_tree_information info;

	/* additions/ */
	struct kstp_tree_exchange exchange;
	struct kstp_tree_feasibility feasibility;
	struct kstp_detour detour;
	struct kstp_hold_down hold_down;
	struct kstp_own_root own_root;
	struct kstp_tree_permits permits;
	struct kstp_tree_changes changes;
	struct kstp_old_root_port old_root_port;
};

struct kstp_instance {
	u16 vid;
	u16 n_trees;
	u32 deadline;
	struct list_head iports;
	struct kstp_times bridge_times;
	bool timers_valid;

	struct kstp_instance_applied applied;
	struct kstp_region_exit exit;

	struct kstp_tree trees[];	/* the CIST, then MSTIs in ascending order */
};

struct kstp_port {
	struct kstp_switch *sw;
	void *host;
	struct list_head node;
	struct kstp_index iports;
	struct kstp_index next_iports;	/* while a restart allocates */
	unsigned long *vlans;
	u16 n_vlans;
	u16 number;
	bool enabled;
	bool p2p;			/* operPointToPointMAC */
	struct kstp_port_config config;
	struct kstp_link link;
	struct kstp_counters counters;
	struct kstp_neighbour neighbour;
	struct kstp_rx_limit rx_limit;
	struct kstp_port_block block;

	/* standard/ */
	struct kstp_bridge_detection bdm;

	/* apply/ */
	struct kstp_port_flushes flushes;

	/* cisco/ */
	struct kstp_port_guards guards;
	struct kstp_bond_guard bond;
	struct kstp_port_pvst pvst;
	struct kstp_port_handover handover;
	struct kstp_simulation simulation;

	/* additions/ */
	struct kstp_peering peering;
	struct kstp_fast fast;
	struct kstp_port_one_way one_way;
	struct kstp_duplicate duplicate;
	struct kstp_first_repeats repeats;
	struct kstp_takeover takeover;
};

struct kstp_switch {
	const struct kstp_ops *ops;
	void *host;
	struct kstp_switch_config config;
	struct kstp_mcid mcid;
	struct kstp_index instances;
	struct list_head ports;
	u32 n_members;
	u8 protocol;			/* enum kstp_protocol */

	/* Work for kstp_run(), in the order in which it is done. */
	struct list_head reselect;
	struct kstp_member *awake;
	struct list_head news;
	struct list_head hellos;
	struct list_head replicas;
	struct kstp_run run;

	u64 now;
	u32 deadline;			/* of the instances */
	u32 port_deadline;
	struct kstp_cause_note cause;	/* the input that is being handled */
	struct kstp_warnings warnings;
	bool tracing;

	struct kstp_actions actions;
	struct kstp_handover handover;
	struct kstp_address address;
	struct kstp_switch_peering peering;
	struct kstp_switch_fast fast;
	struct kstp_switch_takeover takeover;

	u8 frame[KSTP_FRAME_MAX];
};

static inline void *kstp_alloc(struct kstp_switch *sw, size_t size)
{
	return sw->ops->alloc(sw->host, size);
}

static inline void kstp_free(struct kstp_switch *sw, void *object)
{
	sw->ops->free(sw->host, object);
}

static inline u32 kstp_since(const struct kstp_switch *sw, u32 then)
{
	return (u32)sw->now - then;
}

static inline bool kstp_has_addition(const struct kstp_switch *sw, enum kstp_addition addition)
{
	return !(sw->config.additions_off & 1U << addition);
}

static inline bool kstp_is_pvst(enum kstp_protocol protocol)
{
	return protocol == KSTP_PROTOCOL_PVST ||
	       protocol == KSTP_PROTOCOL_RAPID_PVST;
}

static inline bool kstp_rstp_version(const struct kstp_switch *sw)
{
	return sw->protocol != KSTP_PROTOCOL_STP &&
	       sw->protocol != KSTP_PROTOCOL_PVST;
}

/* Whether identifiers have four bits of priority and a system ID extension. */
static inline bool kstp_extended_ids(const struct kstp_switch *sw)
{
	return sw->protocol == KSTP_PROTOCOL_MSTP || kstp_is_pvst(sw->protocol);
}

static inline bool kstp_is_cist(const struct kstp_member *m)
{
	return !m->tree->index;
}

static inline struct kstp_iport *kstp_iport_of(const struct kstp_member *m)
{
	return (void *)(m - m->tree->index) - offsetof(struct kstp_iport, members);
}

static inline struct kstp_port *kstp_port_of(const struct kstp_member *m)
{
	return kstp_iport_of(m)->port;
}

static inline struct kstp_instance *kstp_instance_of(const struct kstp_iport *ip)
{
	return ip->members->tree->instance;
}

/* The root of @tree according to @v. */
static inline u64 kstp_root_of(const struct kstp_tree *tree, const struct kstp_vector *v)
{
	return tree->index ? v->regional_root_id : v->root_id;
}

static inline bool kstp_info_is_internal(const struct kstp_member *m)
{
	return !kstp_is_cist(m) || kstp_iport_of(m)->info.info_internal;
}

/* Whether @m has one of the roles that lead to forwarding. */
static inline bool kstp_active_role(const struct kstp_member *m)
{
	return m->prt.role == KSTP_ROLE_ROOT || m->prt.role == KSTP_ROLE_DESIGNATED ||
	       m->prt.role == KSTP_ROLE_MASTER;
}

/* The state that the standard's machines want. */
static inline enum kstp_state kstp_state(const struct kstp_member *m)
{
	return m->pst.forward ? KSTP_STATE_FORWARDING :
	       m->pst.learn ? KSTP_STATE_LEARNING : KSTP_STATE_DISCARDING;
}

static inline struct kstp_iport *kstp_iport_at(const struct kstp_index *index,
					       unsigned int i)
{
	return i < index->n ?
	       container_of(index->keys[i], struct kstp_iport, vid) : NULL;
}

static inline struct kstp_instance *
kstp_instance_at(const struct kstp_index *index, unsigned int i)
{
	return i < index->n ?
	       container_of(index->keys[i], struct kstp_instance, vid) : NULL;
}

static inline struct kstp_member *kstp_member_at(struct kstp_iport *ip, unsigned int i)
{
	return i < kstp_instance_of(ip)->n_trees ? &ip->members[i] : NULL;
}

/* Steps *@at, which starts as NULL, to the next member of @tree, and returns that. */
static inline struct kstp_member *kstp_next_in_tree(const struct kstp_tree *tree,
						    struct list_head **at)
{
	struct list_head *head = &tree->instance->iports;

	*at = (*at ?: head)->next;
	return *at == head ? NULL :
	       &container_of(*at, struct kstp_iport, node)->members[tree->index];
}

#define kstp_for_each_instance(inst, sw) \
	for (unsigned int n = 0; (inst = kstp_instance_at(&(sw)->instances, n)); n++)

#define kstp_for_each_iport(ip, port) \
	for (unsigned int n = 0; (ip = kstp_iport_at(&(port)->iports, n)); n++)

#define kstp_for_each_member(m, ip) \
	for (unsigned int t = 0; (m = kstp_member_at(ip, t)); t++)

#define kstp_for_each_msti(m, ip) \
	for (unsigned int t = 1; (m = kstp_member_at(ip, t)); t++)

#define kstp_for_each_in_tree(m, tree) \
	for (struct list_head *at = NULL; (m = kstp_next_in_tree(tree, &at));)

#endif /* _KSTP_CORE_SWITCH_H */

/* SPDX-License-Identifier: GPL-2.0 */
/* The core's data.
 *
 *	switch   --- port	what is physical: settings, links, guards
 *	   |          |
 *	instance --- iport	a Bridge of clause 13, and its Ports
 *	   |          |
 *	 tree    --- member	the CIST or an MSTI, and a Port in it
 *
 * STP, RSTP and MSTP have one instance. PVST+ has one for each VLAN, with a
 * single tree. Variables that the standard defines (13.25 to 13.27) have its
 * names.
 *
 * A timer holds its deadline in the low 32 bits of the time, and is zero once
 * it has expired. A member called deadline is no later than any timer below it.
 */
#ifndef _KSTP_CORE_SWITCH_H
#define _KSTP_CORE_SWITCH_H

#include <linux/list.h>

#include "api.h"
#include "bpdu.h"
#include "index.h"
#include "vector.h"

#define KSTP_SECOND		1000
#define KSTP_MIGRATE_TIME	(3 * KSTP_SECOND)

enum kstp_info_is {
	KSTP_INFO_DISABLED,
	KSTP_INFO_AGED,
	KSTP_INFO_MINE,
	KSTP_INFO_RECEIVED,
};

enum kstp_tc_state {
	KSTP_TC_INACTIVE,
	KSTP_TC_LEARNING,
	KSTP_TC_ACTIVE,
};

/* What a port says in a tree, less its own identifiers and the handshake. */
struct kstp_claim {
	u64 root_id;
	u64 regional_root_id;
	u32 external_cost;
	u32 internal_cost;
	struct kstp_times times;
	u8 role;
};

struct kstp_member {
	struct kstp_tree *tree;
	struct kstp_member *next_awake;
	struct kstp_member *next_flush;
	struct list_head change;	/* in the switch's blocks or opens */
	struct kstp_vector port_priority;	/* and portTimes */
	struct kstp_claim told;		/* what the neighbour last heard */

	u32 fd_while;
	u32 rr_while;
	u32 rb_while;
	u32 tc_while;
	u32 rcvd_info_while;
	u32 flush_while;
	u32 crossed_while;	/* see kstp_agreements_may_cross() */
	u32 tc_heard_at;
	u32 flushed_at;

	u32 cost;
	u32 forward_transitions;
	u16 port_id;
	u8 role;		/* enum kstp_role */
	u8 info_is;		/* enum kstp_info_is */
	u8 tc_state;		/* enum kstp_tc_state */
	u8 in_force;		/* enum kstp_state */
	u8 flush_count;

	bool agree:1;
	bool agreed:1;
	bool disputed:1;
	bool forward:1;
	bool learn:1;
	bool mastered:1;
	bool proposed:1;
	bool proposing:1;
	bool rcvd_tc:1;
	bool re_root:1;
	bool sync:1;
	bool synced:1;

	bool estranged:1;	/* the neighbour may have another regional root */
	bool awake:1;
	bool new_info:1;
	bool new_agreement:1;
	bool new_tc:1;
	bool tc_again:1;	/* a new change, while tc_while still runs */
	bool tc_lower:1;	/* so the next BPDU lowers the flag */
	bool tc_heard:1;	/* the neighbour's flag was up at tc_heard_at */
	bool tc_fresh:1;	/* rcvd_tc is not a repetition */
	bool peer_waits:1;	/* the designated port does not forward yet */
	bool contested:1;	/* see kstp_master_contested() */
	bool must_block:1;	/* too late to withdraw the block */
	bool blocking:1;	/* counts in n_blocking */
	bool learned:1;		/* may have addresses, and is no edge */
	bool inherited:1;	/* may have addresses from before this tree */
	bool flush:1;
	bool reflush:1;
	bool loop_guarded:1;
	bool root_guarded:1;
};

struct kstp_iport {
	u16 vid;		/* 0 outside PVST+ */
	u8 tx_count;
	u8 n_blocking;
	u8 guard;		/* enum kstp_blocker; holds all members */
	u8 boundary_role;	/* what the CIST imposes on the MSTIs, if anything */

	bool enabled:1;		/* portEnabled */
	bool info_internal:1;
	bool rcvd_internal:1;
	bool rcvd_rstp:1;
	bool rcvd_tc_ack:1;
	bool rcvd_tcn:1;
	bool send_rstp:1;
	bool tc_ack:1;

	bool heard_internal:1;	/* since the port was enabled */
	bool hello:1;		/* send even if there is no news */
	bool probed:1;		/* see kstp_pvst_await_cst() */
	bool throttled:1;	/* a BPDU waits for the hold count */
	bool answered:1;	/* an inferior BPDU, since the last hello */
	bool withheld:1;	/* something waits for n_blocking to reach 0 */

	struct kstp_port *port;
	struct list_head node;		/* in the instance */
	struct list_head tx;		/* in the switch's news or hellos */

	u32 deadline;
	u32 mdelay_while;
	u32 hold_while;
	u32 guard_while;
	u32 assurance_while;
	u32 sent_at;

	struct kstp_member members[];	/* in the order of the trees */
};

struct kstp_tree {
	struct kstp_switch *sw;
	struct kstp_instance *instance;
	struct list_head reselect;
	struct kstp_member *root_port;
	struct kstp_port *cause_port;
	struct kstp_port *last_change_port;
	struct kstp_vector root_priority;	/* and rootTimes */
	u64 bridge_id;
	u64 last_change_at;
	u32 topology_changes;
	u16 id;			/* the MSTID, or the VLAN in PVST+ */
	u16 n_unsynced;
	u16 n_recent_roots;	/* members whose rr_while runs */
	u16 n_mastered;
	u8 index;
	u8 cause;		/* enum kstp_cause */
	bool awaits_sync;	/* some member waits for allSynced */

	/* See lost_root.c. */
	struct kstp_member *quiet_port;
	u64 lost_root_id;
	u32 set_back_at;
	short lost_distance;
	u8 setbacks;
	bool doubting;
};

struct kstp_instance {
	u16 vid;
	u16 n_trees;
	u32 n_blocking;		/* blocks that the host has yet to confirm */
	struct list_head iports;
	u32 deadline;
	u32 stall_while;
	u32 quiet_while;
	u32 doubt_while;
	bool stalled;
	struct kstp_tree trees[];	/* the CIST, then MSTIs in ascending order */
};

struct kstp_fast {
	struct list_head node;	/* in the switch, while there is a peer */
	u64 self;
	u64 peer;
	u64 failed_at;
	u32 tx_when;
	u32 rx_while;
	u32 change_while;	/* the peer may still go by old_interval */
	u32 damp_while;
	u16 interval;
	u16 old_interval;
	u16 peer_interval;
	u8 state;		/* enum kstp_fast_state */
	u8 failures;
	u8 answers;		/* keepalives in a row that heard us */
	u8 graces;
	bool hearing;
	bool peer_held;
};

struct kstp_port {
	struct kstp_switch *sw;
	void *host;
	struct list_head node;
	struct kstp_index iports;
	struct kstp_index next_iports;	/* while a restart allocates */
	unsigned long *vlans;
	struct kstp_port_config config;
	struct kstp_link link;
	struct kstp_counters counters;
	struct kstp_fast fast;
	struct kstp_mcid peer_mcid;

	struct list_head flush;		/* in the switch, while it has flushes */
	struct kstp_member *flushes;
	struct list_head replica;	/* in the switch, while it simulates */

	u64 offender;
	u64 neighbour;		/* the bridge that sent the last BPDU */
	u64 bond_sender;
	u32 bond_changed_at;
	u32 bond_while;
	u32 edge_delay_while;
	u32 recovery_while;
	u32 rx_refilled_at;
	u32 rx_spent;

	u16 number;
	u16 n_vlans;
	u16 next_replica;
	u8 blocker;		/* enum kstp_blocker; disables the port */
	u8 mismatch;
	u8 bond_changes;

	bool enabled:1;
	bool oper_edge:1;
	bool p2p:1;		/* operPointToPointMAC */
	bool heard:1;		/* a BPDU, since the link came up */
	bool heard_pvst:1;
	bool silent_peer:1;	/* a bridge is there, but may not answer */
	bool bpdu_guarded:1;
	bool loop_guarded:1;	/* carries the members' across a restart */
	bool wrong_native:1;
	bool handover:1;
	bool replica_ack:1;
};

struct kstp_switch {
	const struct kstp_ops *ops;
	void *host;
	struct kstp_switch_config config;
	struct kstp_times bridge_times;
	struct kstp_mcid mcid;
	struct kstp_index instances;
	struct list_head ports;
	struct list_head fast_ports;

	/* Work for kstp_run(), in the order in which it is done. */
	struct list_head reselect;
	struct kstp_member *awake;
	struct list_head news;
	struct list_head hellos;
	struct list_head replicas;

	/* Work for the host. */
	struct list_head blocks;
	struct list_head opens;
	struct list_head flushes;

	u64 now;
	u64 address;
	u64 too_far_until;
	u64 unsettled_until;
	struct kstp_port *cause_port;
	u32 deadline;		/* of the instances */
	u32 port_deadline;
	u32 fast_deadline;
	u32 hello_when;
	u32 handover_while;
	u32 n_members;
	u32 n_forwarding;
	u32 n_sent;		/* frames; see kstp_run() */
	u16 n_enabled;
	u8 protocol;		/* enum kstp_protocol */
	u8 cause;		/* enum kstp_cause */
	bool tracing;
	bool received;		/* a frame, since the last run */
	bool settling;		/* the last run left the machines in motion */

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

#define kstp_for_each_instance(inst, sw) \
	for (unsigned int n = 0; (inst = kstp_instance_at(&(sw)->instances, n)); n++)

#define kstp_for_each_iport(ip, port) \
	for (unsigned int n = 0; (ip = kstp_iport_at(&(port)->iports, n)); n++)

#define kstp_for_each_member(m, ip) \
	for (unsigned int t = 0; (m = kstp_member_at(ip, t)); t++)

#define kstp_for_each_msti(m, ip) \
	for (unsigned int t = 1; (m = kstp_member_at(ip, t)); t++)

#endif /* _KSTP_CORE_SWITCH_H */

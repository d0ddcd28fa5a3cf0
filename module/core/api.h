/* SPDX-License-Identifier: GPL-2.0 */
/* The protocol core, as its host sees it.
 *
 * The host is a Linux bridge or the simulator. It feeds a switch with time,
 * settings, link facts and frames, calls kstp_run(), and then collects state
 * changes and flushes at its own pace. It serialises all calls on one switch.
 *
 * Calls marked "structural" may allocate. They do so before they change
 * anything, so ops->alloc may sleep and let any call but another structural
 * one run meanwhile. When they fail, they have changed nothing.
 */
#ifndef _KSTP_CORE_API_H
#define _KSTP_CORE_API_H

#include <linux/types.h>
#include <uapi/linux/if_ether.h>
#include <uapi/linux/kstp.h>

#define KSTP_N_IDS	4096
#define KSTP_NEVER	(~0ULL)

/* Where PVST+ BPDUs are sent. */
extern const u8 kstp_pvst_address[ETH_ALEN];

struct kstp_switch;
struct kstp_port;

/* Bridge identifiers are u64, with the priority in the top 16 bits. Times are
 * milliseconds on the host's monotonic clock unless a comment says otherwise.
 */

/* What kstp does beyond IEEE 802.1Q without being asked. Tests turn these off,
 * to compare each with the plain standard.
 */
enum kstp_addition {
	KSTP_ADD_PEERING,		/* and with it the next four */
	KSTP_ADD_PEER_PACE,
	KSTP_ADD_FEASIBILITY,
	KSTP_ADD_PERMITS,
	KSTP_ADD_LATE_SYNC,
	KSTP_ADD_AGREEMENT_CHECK,
	KSTP_ADD_RETRACTION,
	KSTP_ADD_QUICK_ANSWER,
	KSTP_ADD_OWN_ROOT,
	KSTP_ADD_OLD_ROOT_PORT,
	KSTP_ADD_QUIET_LAN,
	KSTP_ADD_BOUNDARY,
	KSTP_ADD_ONE_WAY,
	KSTP_ADD_REMEMBER_RST,
	KSTP_ADD_PROMPT_CHANGES,
	KSTP_ADD_FIRST_DELAY,
	KSTP_ADD_SHARED_HELLO,
	KSTP_ADD_SELF_LOOP,
	KSTP_ADD_DUPLICATE_ADDRESS,
	KSTP_ADD_ADDRESS_CHANGE,
	KSTP_ADD_HOLD_DOWN,
	KSTP_N_ADDITIONS,
};

const char *kstp_addition_name(enum kstp_addition addition);

struct kstp_switch_config {
	u8 address[ETH_ALEN];
	u8 group_address[ETH_ALEN];
	u32 priority;		/* all 16 bits; MSTP and PVST+ round it down */
	u32 hello_time;		/* seconds, in any combination */
	u32 max_age;
	u32 forward_delay;
	u32 max_hops;
	u32 tx_hold_count;
	u32 cost_table;		/* enum kstp_cost_table */
	u32 guard_recovery;	/* seconds; 0 is never */
	u32 address_borrowed;	/* the bridge takes its address from one of its ports */
	u32 additions_off;	/* a bit for each enum kstp_addition */
};

struct kstp_region {
	u8 name[KSTP_NAME_LEN];	/* padded with NULs */
	u32 revision;
	u8 digest[KSTP_DIGEST_LEN];
	u32 n_mstis;
	u16 mstis[KSTP_MAX_MSTIS];	/* ascending */
};

struct kstp_port_config {
	u32 priority;		/* 0-252 in fours; MSTP and PVST+ round to 16s */
	u32 admin_cost;		/* 0 follows the speed */
	u32 admin_edge;		/* enum kstp_edge */
	u32 link_type;		/* enum kstp_link_type */
	u32 bpdu_guard;
	u32 bpdu_filter;
	u32 root_guard;
	u32 loop_guard;
	u32 assurance;
	u32 restricted_tcn;
	u32 pvst_simulation;
	u32 fast_hello;		/* 0 is off */
	u32 self_loop_guard;
	u32 peering;
};

struct kstp_link {
	u64 address;		/* the source address of the port's BPDUs */
	u32 up;
	u32 speed;		/* Mb/s; 0 is unknown, and counts as 100 */
	u32 duplex;		/* enum kstp_duplex; unknown counts as shared */
	u32 aggregate;		/* a bond or a team */
	u32 members;		/* any number that changes with its active members */
	u32 hold;		/* enum kstp_blocker: the host disables the port */
	u32 pvid;		/* the native VLAN, or 0 */
	u32 access;		/* carries its PVID, untagged, and nothing else */
	u32 edge;		/* the device leads to hosts, as an access point does */
	u32 unreliable;		/* it may drop the first frames after it comes up */
};

/* A setting that one tree may have of its own. Without one, a port's cost and
 * priority are those of the port, a VLAN's priority is that of the switch, and
 * an MSTI's is 32768. Only a VLAN in PVST+ has timers of its own, in seconds.
 */
enum kstp_tree_setting {
	KSTP_TREE_PRIORITY,
	KSTP_TREE_COST,
	KSTP_TREE_HELLO_TIME,
	KSTP_TREE_MAX_AGE,
	KSTP_TREE_FORWARD_DELAY,
	KSTP_N_TREE_SETTINGS,
};

struct kstp_event {
	u64 id;
	void *port;		/* the host's ports, or NULL */
	void *cause_port;
	u32 value;
	u16 tree;		/* 0 too for what concerns a whole port */
	u8 type;		/* enum kstp_event_type */
	u8 cause;		/* enum kstp_cause */
};

/**
 * struct kstp_ops - what the core asks of its host; none may call back into it
 * @alloc: zeroed memory, or NULL
 * @free: its opposite; takes NULL
 * @transmit: send an Ethernet frame, with the host's source address, tagged
 *	with @vid unless that is 0; false if it was lost on the way out
 * @tree_setting: a tree's own setting for a port, or for the switch if @port
 *	is NULL; KSTP_UNSET if it has none
 * @event: something that an operator may want to know
 * @transition: a state machine entered a state; see kstp_set_tracing()
 * @vlan_tree: in MSTP, the MSTI of a VLAN, or 0; may be NULL if that is always 0
 * @topology_change: a port detected a topology change or accepted one from its
 *	neighbour, whether or not a flush follows; may be NULL
 */
struct kstp_ops {
	void *(*alloc)(void *host, size_t size);
	void (*free)(void *host, void *object);
	bool (*transmit)(void *host, void *port, const u8 *frame, size_t len,
			 u16 vid);
	u32 (*tree_setting)(void *host, void *port, u16 tree,
			    enum kstp_tree_setting setting);
	void (*event)(void *host, const struct kstp_event *event);
	void (*transition)(void *host, void *port, u16 tree,
			   const char *machine, const char *state);
	u16 (*vlan_tree)(void *host, u16 vid);
	void (*topology_change)(void *host, void *port, u16 tree);
};

/* Structural. A new switch runs RSTP and has no ports. Freeing it frees them. */
struct kstp_switch *kstp_switch_new(const struct kstp_ops *ops, void *host,
				    const struct kstp_switch_config *config,
				    u64 now);
void kstp_switch_free(struct kstp_switch *sw);

/* Structural. Begins all trees afresh; @region matters to MSTP alone. The host
 * has made every port discard in every tree. Ports keep their settings, VLANs,
 * counters, tripped guards, fast hello and what they know about being an edge.
 */
int kstp_switch_restart(struct kstp_switch *sw, enum kstp_protocol protocol,
			const struct kstp_region *region);

/* Structural. @number is 1-1023. A new port is down, and discards already.
 * Deleting a port also says goodbye to a fast hello neighbour, as does freeing
 * its switch.
 */
struct kstp_port *kstp_port_new(struct kstp_switch *sw, void *host_port,
				u16 number,
				const struct kstp_port_config *config);
void kstp_port_free(struct kstp_port *port);

/* Structural. Says whether a port carries a VLAN, in any protocol; repeating
 * it is harmless. In PVST+ this makes and ends trees, a new member discards
 * already, and a tree beyond KSTP_MAX_PVST_VLANS is -ENOSPC. A restart into
 * PVST+ with more VLANs than that is -ENOSPC too.
 */
int kstp_port_set_vlan(struct kstp_port *port, u16 vid, bool member);
bool kstp_port_has_vlan(const struct kstp_port *port, u16 vid);
/* The port's lowest VLAN above @vid, or 0. */
u16 kstp_port_next_vlan(const struct kstp_port *port, u16 vid);

/* Inputs. Each takes effect in kstp_run(); one that says nothing new disturbs
 * nothing. kstp_set_time() comes first, whenever time may have passed.
 */
void kstp_set_time(struct kstp_switch *sw, u64 now);
void kstp_set_tracing(struct kstp_switch *sw, bool on);
void kstp_switch_configure(struct kstp_switch *sw,
			   const struct kstp_switch_config *config);
void kstp_port_configure(struct kstp_port *port,
			 const struct kstp_port_config *config);
void kstp_port_set_link(struct kstp_port *port, const struct kstp_link *link);
void kstp_port_mcheck(struct kstp_port *port);
void kstp_port_clear(struct kstp_port *port);
void kstp_port_reset_counters(struct kstp_port *port);
void kstp_switch_reset_counters(struct kstp_switch *sw);

/* Changes the region's name without a restart. No neighbour may be in the region. */
void kstp_switch_rename(struct kstp_switch *sw, const u8 *name);

/* What the kernel's STP knew about a port. Times are seconds. */
struct kstp_port_past {
	u64 designated_root;
	u64 designated_bridge;
	u32 designated_cost;
	u32 state;		/* enum kstp_state, in force now */
	u16 designated_port;
	u8 max_age;
	u8 forward_delay;
	u8 hello_time;
};

/* For a switch that runs STP or RSTP. Call it for each port that is up, after
 * kstp_port_set_link() and before the kstp_run() that follows. The port starts
 * from @past and not from discarding, and any block is handed out as a change.
 */
void kstp_port_adopt(struct kstp_port *port, const struct kstp_port_past *past);

/* ops->tree_setting has new answers for @tree: for @port, or for the switch. */
void kstp_tree_reconfigure(struct kstp_switch *sw, struct kstp_port *port,
			   u16 tree);

/* Any untrusted bytes, from the destination address to the end of the padding,
 * without the VLAN tag; @vid is 0 if there was none. The core checks address
 * and framing, and limits each port's rate. Call kstp_run() after each frame.
 */
void kstp_port_receive(struct kstp_port *port, const u8 *frame, size_t len,
		       u16 vid);

/* Tells the port's peer, if it has one, that the port is about to stop passing
 * frames. Before any further input, report the link as down or free the port.
 */
void kstp_port_farewell(struct kstp_port *port);

/* Whether frames to the PVST+ address on this port are the core's. If so, the
 * host passes them in and does not forward them.
 */
bool kstp_port_wants_pvst(const struct kstp_port *port);

/* Handles inputs and expired timers, for a bounded time and a bounded number
 * of frames. Returns when to call again: perhaps KSTP_NEVER, and a time that is
 * not after now if urgent work is left.
 */
u64 kstp_run(struct kstp_switch *sw);

struct kstp_change {
	void *port;		/* the host's */
	u16 tree;
	u8 state;		/* enum kstp_state */
};

/* Whether there is a state change or a flush to collect. */
bool kstp_has_actions(const struct kstp_switch *sw);

/* The host takes one change, puts it in force, confirms it, and calls
 * kstp_run(); inputs may come in between, structural calls may not. A change
 * that opens a port comes only when no block is left, and not at all with
 * @blocks_only; it counts as in force from the moment it is taken. A block
 * that is not confirmed comes again, after the other blocks.
 */
bool kstp_next_change(struct kstp_switch *sw, bool blocks_only,
		      struct kstp_change *change);
void kstp_change_done(struct kstp_port *port, const struct kstp_change *change);

/* The state that the host last put in force; discarding for no such tree. */
enum kstp_state kstp_port_state_in_force(const struct kstp_port *port, u16 tree);

/* Returns the host's port whose learned addresses are to go, or NULL. If that
 * is so in every tree of the port, sets @all; otherwise fills @trees, a bitmap
 * of KSTP_N_IDS bits.
 */
void *kstp_next_flush(struct kstp_switch *sw, unsigned long *trees, bool *all);

/* Status. The fields mean what the attributes of the same names do. */

struct kstp_counters {
	u64 rx_bpdus;
	u64 tx_bpdus;
	u64 rx_tcs;
	u64 tx_tcs;
	u64 rx_malformed;
	u64 rx_dropped;
	u64 tx_errors;
	u64 flushes;
	u64 bpdu_guard_trips;
	u64 root_guard_trips;
	u64 loop_guard_trips;
	u64 assurance_trips;
	u64 disputes;
	u64 pvst_trips;
	u64 bond_trips;
	u64 fast_hello_trips;
};

struct kstp_port_status {
	struct kstp_counters counters;
	u32 edge;
	u32 p2p;
	u32 boundary;
	u32 mismatch;
	u32 blocked_by;		/* the whole port's, or else any one tree's */
	u32 fast_state;
	u32 fast_interval;
	u32 peer;
	u32 peer_revision;
	u8 peer_name[KSTP_NAME_LEN];
	u8 peer_digest[KSTP_DIGEST_LEN];
};

struct kstp_tree_status {
	u64 bridge_id;
	u64 root_id;
	u64 regional_root_id;
	void *root_port;	/* the host's ports, or NULL */
	void *last_change_port;
	u32 root_cost;
	u32 internal_cost;
	u32 remaining_hops;
	u32 root_hello_time;
	u32 root_max_age;
	u32 root_forward_delay;
	u32 message_age;
	u32 topology_changes;
	u32 topology_change;
	u32 last_change_age;
};

struct kstp_member_status {
	u64 offender;
	u64 designated_root;
	u64 designated_bridge;
	u32 designated_cost;
	u32 designated_port;
	u32 role;
	u32 state;		/* in force, as kstp_port_state_in_force() */
	u32 cost;
	u32 port_id;
	u32 blocked_by;
	u32 wait;
	u32 wait_ms;
	u32 sending;
	u32 forward_transitions;
};

/* Flags of enum kstp_warning. */
u32 kstp_switch_warnings(const struct kstp_switch *sw);
/* Whether any port forwards in any tree, going by the states in force. */
bool kstp_switch_forwards(const struct kstp_switch *sw);
/* The lowest tree, or tree of @port, from @from upwards; -ENOENT if none. */
int kstp_next_tree(const struct kstp_switch *sw, unsigned int from);
int kstp_port_next_tree(const struct kstp_port *port, unsigned int from);
void kstp_port_status(const struct kstp_port *port,
		      struct kstp_port_status *status);
/* False if there is no such tree, or the port is no member of it. */
bool kstp_tree_status(const struct kstp_switch *sw, u16 tree,
		      struct kstp_tree_status *status);
bool kstp_member_status(const struct kstp_port *port, u16 tree,
			struct kstp_member_status *status);

u32 kstp_path_cost(enum kstp_cost_table table, u32 speed);
/* Whether 2 * (forward delay - 1) >= max age >= 2 * (hello time + 1). */
bool kstp_timers_valid(const struct kstp_switch_config *config);

#endif /* _KSTP_CORE_API_H */

/* SPDX-License-Identifier: GPL-2.0 */
/* A Linux bridge, as the host of one protocol core.
 *
 * Locks, outermost first:
 *
 * kstp_setup_mutex	Changes to a bridge's settings and to its VLAN setup,
 *			which have to drop RTNL half-way.
 * RTNL			The existence of bridges and ports, every call into the
 *			kernel's bridge, and every field not marked otherwise.
 * kstp_bridge.lock	The core, and the fields marked "lock". Those marked
 *			"both" are written with RTNL and the lock, and read with
 *			either. Frames, timers and status take nothing else, so
 *			they never wait for RTNL. Nothing outside this module
 *			that could call back into it is called with the lock.
 * the worker's lock	Its queue. A leaf, because the kernel's bridge may hold
 *			its own lock when it notifies us.
 *
 * Bridges and ports are looked up under RCU or RTNL, and freed through RCU.
 */
#ifndef _KSTP_BRIDGE_H
#define _KSTP_BRIDGE_H

#include <linux/hrtimer.h>
#include <linux/interrupt.h>
#include <linux/netdevice.h>
#include <linux/ratelimit.h>
#include <linux/rtnetlink.h>
#include <linux/xarray.h>

#include "core/api.h"

#define KSTP_N_PORTS	1024

struct kstp_brport;
struct kstp_history;
struct kstp_map;
struct kstp_record;

struct kstp_net {
	struct xarray bridges;		/* by interface index */
	struct xarray ports;		/* likewise */
	struct socket *listener;
};

/* What the worker has to look at again. */
enum kstp_todo {
	KSTP_TODO_SETTINGS,
	KSTP_TODO_PORTS,		/* those in stale_ports */
	KSTP_TODO_VLANS,
	KSTP_TODO_TREES,		/* the set of trees may have changed */
	KSTP_TODO_ANNOUNCE,
	KSTP_TODO_CLAIM,		/* the helper said that it is ours */
	KSTP_TODO_DISCLAIM,
};

struct kstp_br_settings {
	u32 protocol;
	struct kstp_switch_config config;
	u8 name[KSTP_NAME_LEN];		/* empty for the default */
	u32 revision;
};

struct kstp_bridge {
	struct net_device *dev;
	struct list_head node;		/* in kstp_bridges; RCU */
	struct list_head queued;	/* the worker's lock */
	bool gone;			/* likewise */
	bool hurried;
	struct list_head setup_queued;
	unsigned long todo;		/* atomic */
	unsigned long todo_later;
	DECLARE_BITMAP(stale_ports, KSTP_N_PORTS);	/* atomic */
	struct xarray ports;		/* by number */

	spinlock_t lock;		/* see above */
	struct kstp_switch *sw;		/* both; NULL unless running */
	struct hrtimer timer;
	struct tasklet_struct tasklet;
	u64 deadline;			/* lock */
	struct sk_buff_head outbox;	/* lock */
	bool sending;			/* lock */

	struct kstp_br_settings settings;	/* both */
	struct kstp_region region;	/* both */
	struct kstp_map __rcu *map;	/* NULL if all VLANs are in the CIST */
	struct xarray tree_settings;
	struct kstp_history *history;	/* both; its contents, lock */
	struct ratelimit_state log_limit;

	/* The task that is calling into the kernel's bridge, if it is us. */
	struct task_struct *actor;
	u32 stp_state;			/* both */
	bool filtering;			/* both */
	bool owned;			/* both */
	bool no_helper;			/* both */
	bool hand_back;
	bool restart_due;
	bool release_due;		/* STP is off, and ports may be blocked */
	bool wants_carrier;		/* READ_ONCE() */
	unsigned int n_offloaded;
	unsigned int n_taps;

	bool mst;			/* the kernel's MST mode is on */
	bool mst_ours;			/* and it was we who switched it on */
	bool remap_all;
	bool setup_due;			/* until then, no port opens */
	bool setup_failed;
	bool vlans_over_limit;
	unsigned long setup_retry;
	struct task_struct *mapper;
	unsigned int vlan_estimate;	/* no fewer than there are */
	unsigned int n_port_vlans;	/* summed over the ports */

	struct kobject *dir;
	struct kobject *trees_dir;
	struct xarray tree_dirs;
	struct rcu_head rcu;
};

/* How the layer above follows this one. All but @event come with RTNL; that
 * comes with the bridge's lock.
 */
struct kstp_observer {
	int (*bridge_added)(struct kstp_bridge *br);
	void (*bridge_removed)(struct kstp_bridge *br);
	int (*port_added)(struct kstp_brport *port);
	void (*port_removed)(struct kstp_brport *port);
	int (*trees_changed)(struct kstp_bridge *br);
	void (*event)(struct kstp_bridge *br, const struct kstp_record *record);
};

extern const struct kstp_observer kstp_observer;
extern struct list_head kstp_bridges;

static inline bool kstp_is_per_vlan(u32 protocol)
{
	return protocol == KSTP_PROTOCOL_PVST ||
	       protocol == KSTP_PROTOCOL_RAPID_PVST;
}

static inline bool kstp_has_trees(u32 protocol)
{
	return protocol == KSTP_PROTOCOL_MSTP || kstp_is_per_vlan(protocol);
}

struct kstp_net *kstp_net(const struct net *net);
struct kstp_bridge *kstp_br_find(const struct net *net, int ifindex);
int kstp_br_create(struct net_device *dev);
void kstp_br_destroy(struct kstp_bridge *br);
int kstp_br_read(struct kstp_bridge *br);
void kstp_br_refresh(const struct net *net, int ifindex);
void kstp_br_announce(struct net_device *dev, const char *kind);

int kstp_pernet_init(void);
void kstp_pernet_exit(void);

#endif /* _KSTP_BRIDGE_H */

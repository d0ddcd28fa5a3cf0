/* SPDX-License-Identifier: GPL-2.0 */
#ifndef _KSTP_BRIDGE_PORT_H
#define _KSTP_BRIDGE_PORT_H

#include <linux/netfilter.h>

#include "bridge.h"

struct kstp_gate;

struct kstp_brport {
	struct net_device *dev;
	struct kstp_bridge *br;
	struct kstp_port *core;		/* both; NULL unless running */
	u16 number;

	struct kstp_port_config config;	/* both */
	struct xarray tree_settings;
	u32 kernel_cost;		/* as last seen; 0 if not set there */
	bool kernel_filter;		/* likewise */

	struct list_head plain;		/* zero unless its carrier is polled */
	struct kstp_link link;		/* lock */
	int carrier_losses;		/* lock */
	struct sk_buff *early_bpdu;	/* lock */
	unsigned long early_expiry;	/* lock */
	atomic_long_t tx_errors;

	/* Until then, a timer of the kernel's STP may be pending. */
	u64 kernel_timer_end;
	bool announced;
	bool failed;
	bool retry;
	bool offloaded;
	bool paused;			/* blocked for want of a gate */
	bool tapped;

	u16 n_vlans;
	u16 stale_first;		/* VLANs to read; the worker's lock */
	u16 stale_last;			/* 0 if there are none */
	struct kstp_gate *gate;
	struct nf_hook_ops tap;

	struct kobject *dir;
	struct rcu_head rcu;
};

struct kstp_brport *kstp_brport_find(const struct net *net, int ifindex);
u32 kstp_brport_name(const struct kstp_brport *port, char *name);
int kstp_brport_create(struct kstp_bridge *br, struct net_device *dev);
void kstp_brport_destroy(struct kstp_brport *port);
bool kstp_brport_is_enslaved(const struct kstp_brport *port);
void kstp_brport_expect_timer(struct kstp_brport *port);
int kstp_brport_sync(struct kstp_brport *port);
void kstp_brport_detach(struct kstp_brport *port);
void kstp_brport_fail(struct kstp_brport *port, const char *what, int err);

#endif /* _KSTP_BRIDGE_PORT_H */

// SPDX-License-Identifier: GPL-2.0
/* Who runs a bridge's spanning tree, and handing it from one to another.
 *
 * The kernel leaves port states alone when STP is switched on and
 * /sbin/bridge-stp succeeds. Ours succeeds by claiming the bridge through sysfs,
 * so a bridge in that state without a claim is some other program's.
 */

#include <linux/if_bridge.h>
#include <linux/umh.h>

#include "gate.h"
#include "history.h"
#include "host.h"
#include "ndo.h"
#include "owner.h"
#include "setup.h"
#include "state.h"
#include "worker.h"

#define HELPER	"/sbin/bridge-stp"

/* Written with RTNL. */
bool kstp_unloading;

enum kstp_owner kstp_owner_of(const struct kstp_bridge *br)
{
	if (br->owned)
		return KSTP_OWNER_KSTP;
	if (br->stp_state == KSTP_STP_OFF)
		return KSTP_OWNER_OFF;
	if (br->stp_state == KSTP_STP_USER)
		return KSTP_OWNER_OTHER;
	if (!net_eq(dev_net(br->dev), &init_net))
		return KSTP_OWNER_NAMESPACE;
	return br->no_helper ? KSTP_OWNER_NO_HELPER : KSTP_OWNER_KERNEL;
}

/* The helper's parent holds RTNL, so this only leaves word for the worker. */
int kstp_owner_claim(struct kstp_bridge *br, bool claim)
{
	if (claim && READ_ONCE(kstp_unloading))
		return -ESHUTDOWN;

	assign_bit(KSTP_TODO_CLAIM, &br->todo, claim);
	if (!claim)
		set_bit(KSTP_TODO_DISCLAIM, &br->todo);
	kstp_work_add(br, KSTP_TODO_SETTINGS);
	return 0;
}

/* The kernel's STP remembers its last root for up to max age. Until then it
 * reports that root's timers, and would block ports for it if STP went off. A
 * moment at the best priority makes it forget. Returns whether we tried.
 */
bool kstp_owner_unseat_root(struct kstp_bridge *br, u16 priority)
{
	if (!br->owned && !test_bit(KSTP_TODO_CLAIM, &br->todo))
		return false;

	kstp_ndo_set_bridge(br, IFLA_BR_PRIORITY, 0);
	kstp_ndo_set_bridge(br, IFLA_BR_PRIORITY, priority);
	return true;
}

static void set_owned(struct kstp_bridge *br, bool owned)
{
	kstp_host_lock(br);
	br->owned = owned;
	br->no_helper = false;
	kstp_host_unlock(br);
}

static void stop_core(struct kstp_bridge *br)
{
	static const struct kstp_event stop = {
		.type = KSTP_EVENT_TYPE_STOP,
		.cause = KSTP_CAUSE_CONFIG,
	};
	struct kstp_brport *port;
	unsigned long number;

	if (!br->sw)
		return;

	/* The core must not react to each port's going, as if it stayed. */
	kstp_host_lock(br);
	kstp_switch_free(br->sw);
	WRITE_ONCE(br->sw, NULL);
	xa_for_each(&br->ports, number, port)
		port->core = NULL;
	kstp_history_add(br, &stop);
	kstp_host_unlock(br);
	kstp_host_stop_timer(br);

	xa_for_each(&br->ports, number, port)
		kstp_brport_detach(port);
	WRITE_ONCE(br->wants_carrier, false);
	set_bit(KSTP_TODO_TREES, &br->todo);
}

/* Leaves the ports' states as they are. */
void kstp_owner_stop(struct kstp_bridge *br)
{
	if (!br->owned)
		return;

	stop_core(br);
	set_owned(br, false);
	br->remap_all = true;
	kstp_work_add_everything(br);
}

static int restart_core(struct kstp_bridge *br)
{
	int err = -ENOMEM;

	kstp_host_lock(br);
	if (!br->sw)
		WRITE_ONCE(br->sw, kstp_switch_new(&kstp_host_ops, br,
						   &br->settings.config,
						   kstp_host_now()));
	if (br->sw)
		err = kstp_switch_restart(br->sw, br->settings.protocol,
					  &br->region);
	kstp_host_unlock(br);
	return err;
}

/* Begins all trees afresh, with every port blocked. On failure they stay so,
 * without a core, and the worker tries again.
 */
int kstp_owner_restart(struct kstp_bridge *br)
{
	struct kstp_brport *port;
	unsigned long number;
	int err;

	ASSERT_RTNL();
	err = kstp_state_block_all(br) ?: kstp_history_alloc(br) ?:
	      restart_core(br);
	if (err) {
		stop_core(br);
		kstp_work_retry(br, KSTP_TODO_SETTINGS);
		if (__ratelimit(&br->log_limit))
			netdev_err(br->dev, "kstp: cannot start (%pe); all ports discard\n",
				   ERR_PTR(err));
		return err;
	}

	xa_for_each(&br->ports, number, port) {
		kstp_gate_remove(port);
		port->paused = false;
	}
	br->restart_due = false;
	br->remap_all = true;
	set_bit(KSTP_TODO_TREES, &br->todo);
	kstp_work_add_everything(br);
	return 0;
}

static void take(struct kstp_bridge *br)
{
	struct kstp_brport *port;
	unsigned long number;

	xa_for_each(&br->ports, number, port)
		kstp_brport_expect_timer(port);
	br->release_due = false;
	set_owned(br, true);
}

/* Comes after the bridge's settings have been read. */
int kstp_owner_update(struct kstp_bridge *br)
{
	bool disclaimed = test_and_clear_bit(KSTP_TODO_DISCLAIM, &br->todo);
	bool claimed = test_and_clear_bit(KSTP_TODO_CLAIM, &br->todo);
	bool user = br->stp_state == KSTP_STP_USER;

	if (br->owned && (disclaimed || !user)) {
		if (user)
			kstp_state_block_all(br);
		kstp_owner_stop(br);
		br->release_due = true;
	}
	if (!br->owned && claimed && user && !kstp_unloading)
		take(br);

	if (br->owned && (!br->sw || br->restart_due))
		return kstp_owner_restart(br);
	br->restart_due = false;
	return 0;
}

/* The kernel picks who runs STP only as STP is switched on. Nothing moves a port
 * in the moment that it is off.
 */
static void switch_off_and_on(struct kstp_bridge *br)
{
	kstp_ndo_set_bridge(br, IFLA_BR_STP_STATE, 0);
	kstp_ndo_set_bridge(br, IFLA_BR_STP_STATE, 1);
	netdev_state_change(br->dev);
}

/* Another program's helper would take "start" at its word, so ask first with a
 * verb that only ours knows.
 */
static bool helper_is_ours(struct kstp_bridge *br)
{
	char *argv[4] = { HELPER, br->dev->name, "kstp-probe" };
	char *envp[1] = {};

	call_usermodehelper(HELPER, argv, envp, UMH_WAIT_PROC);
	return test_and_clear_bit(KSTP_TODO_CLAIM, &br->todo);
}

static void take_over(struct kstp_bridge *br)
{
	struct kstp_ndo_bridge info;
	bool restart;

	if (kstp_ndo_get_bridge(br, &info) || info.stp_state != KSTP_STP_KERNEL)
		return;

	if (!helper_is_ours(br)) {
		kstp_host_lock(br);
		br->no_helper = true;
		kstp_host_unlock(br);
		netdev_info(br->dev, "kstp: left to the kernel's STP: %s is missing, or is not kstp's\n",
			    HELPER);
		return;
	}

	/* Only the kernel's own STP would end its topology change, and with it
	 * the short ageing of addresses; or the bridge's going down.
	 */
	restart = info.topology_change && netif_running(br->dev);
	if (restart)
		br->dev->netdev_ops->ndo_stop(br->dev);
	switch_off_and_on(br);
	if (restart)
		br->dev->netdev_ops->ndo_open(br->dev);

	set_bit(KSTP_TODO_SETTINGS, &br->todo);
	kstp_work_serve(br);
}

void __init kstp_owner_take_over(void)
{
	struct kstp_bridge *br;
	unsigned long ifindex;

	rtnl_lock();
	xa_for_each(&kstp_net(&init_net)->bridges, ifindex, br)
		take_over(br);
	rtnl_unlock();
}

static void let_go(struct kstp_bridge *br)
{
	/* A claim that the worker has yet to see needs handing back as well. */
	br->hand_back = test_bit(KSTP_TODO_CLAIM, &br->todo);
	set_bit(KSTP_TODO_SETTINGS, &br->todo);
	kstp_work_sync(br);

	br->hand_back |= br->owned;
	if (br->hand_back && br->stp_state == KSTP_STP_USER)
		kstp_state_block_all(br);
	kstp_owner_stop(br);

	br->setup_retry = jiffies;
	set_bit(KSTP_TODO_VLANS, &br->todo);
	kstp_work_sync(br);
}

static void give_to_kernel(struct kstp_bridge *br)
{
	struct kstp_ndo_bridge info = { .stp_state = br->stp_state };

	kstp_ndo_get_bridge(br, &info);
	if (info.stp_state == KSTP_STP_USER)
		switch_off_and_on(br);
	else if (info.stp_state == KSTP_STP_OFF)
		kstp_state_release_all(br);
}

/* Ports stay blocked until the kernel's STP takes them through its timers. */
void kstp_owner_hand_back(void)
{
	struct kstp_bridge *br;

	rtnl_lock();
	WRITE_ONCE(kstp_unloading, true);
	list_for_each_entry(br, &kstp_bridges, node)
		let_go(br);
	rtnl_unlock();

	kstp_setup_flush();

	rtnl_lock();
	list_for_each_entry(br, &kstp_bridges, node)
		if (br->hand_back)
			give_to_kernel(br);
	rtnl_unlock();
}

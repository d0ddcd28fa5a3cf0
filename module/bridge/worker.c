// SPDX-License-Identifier: GPL-2.0
/* Running the reconciler on the queued bridges. One worker serves them all in turn,
 * since they share RTNL anyway, and so one hold of it covers a whole failover.
 */

#include "port.h"
#include "reconcile.h"
#include "trace.h"
#include "worker.h"

/* How long to keep RTNL from others, unless one bridge's turn takes longer. */
#define HOLD_NS		(5 * NSEC_PER_MSEC)

/* The same after a lost link. The kernel's own handling of that comes next, and with
 * a large address table would keep the failover waiting for longer still.
 */
#define FAILOVER_NS	(25 * NSEC_PER_MSEC)

void kstp_worker(struct work_struct *work)
{
	struct kstp_bridge *br;
	u64 start, held = 0;

	rtnl_lock();
	start = ktime_get_ns();
	while (held < HOLD_NS && (br = kstp_stale_take_bridge())) {
		kstp_reconcile(br);
		held = ktime_get_ns() - start;
	}
	trace_kstp_rtnl_hold(held);
	rtnl_unlock();

	if (held >= HOLD_NS)
		kstp_stale_wake_worker();
}

/* For a few ports, the kernel's list is much quicker to walk than br->ports. */
static bool has_switch_chip(struct kstp_bridge *br)
{
	struct kstp_brport *port;
	struct net_device *lower;
	struct list_head *iter;

	netdev_for_each_lower_dev(br->dev, lower, iter) {
		port = kstp_brport_of(lower);
		if (port && port->offload.active)
			return true;
	}
	return false;
}

/* Applies states now, from within the notifier that reported a lost link. Its
 * caller goes on to wait for RCU, and would keep the worker from RTNL meanwhile.
 * Switch chips are left to the worker, as their driver may be that caller.
 */
void kstp_worker_apply_now(void)
{
	u64 start = ktime_get_ns();
	struct kstp_bridge *br;

	ASSERT_RTNL();
	if (kstp_reconcile_is_running())
		return;

	while (ktime_get_ns() - start < FAILOVER_NS && (br = kstp_stale_take_bridge())) {
		if (!has_switch_chip(br))
			kstp_reconcile_apply(br);
		kstp_stale_set_aside(br);
	}
	trace_kstp_rtnl_hold(ktime_get_ns() - start);
	kstp_stale_queue_set_aside();
}

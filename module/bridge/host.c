// SPDX-License-Identifier: GPL-2.0
/* The core's lock, clock and memory.
 *
 * The core runs in whatever context has news for it, most often the softirq
 * that received a BPDU. News so crosses a bridge without waiting for the
 * scheduler or for RTNL.
 */

#include <linux/vmalloc.h>

#include "compat.h"
#include "frames.h"
#include "history.h"
#include "host.h"
#include "port.h"
#include "region.h"
#include "tree_settings.h"
#include "worker.h"

#define CREATE_TRACE_POINTS
#include "trace.h"

/* Lets the queues drain between the core's bursts of frames. */
#define BURST_GAP_US	250

u64 kstp_host_now(void)
{
	return ktime_to_ms(ktime_get());
}

void kstp_host_lock(struct kstp_bridge *br)
	__acquires(&br->lock)
{
	spin_lock_bh(&br->lock);
	if (br->sw) {
		kstp_set_time(br->sw, kstp_host_now());
		kstp_set_tracing(br->sw, trace_kstp_transition_enabled());
	}
}

void kstp_host_unlock(struct kstp_bridge *br)
	__releases(&br->lock)
{
	if (!skb_queue_empty(&br->outbox))
		kstp_frames_send(br);
	spin_unlock_bh(&br->lock);
}

static void arm_timer(struct kstp_bridge *br, u64 deadline)
{
	ktime_t soonest;

	if (deadline == br->deadline)
		return;

	br->deadline = deadline;
	if (deadline == KSTP_NEVER) {
		hrtimer_try_to_cancel(&br->timer);
		return;
	}

	soonest = ktime_add_us(ktime_get(), BURST_GAP_US);
	hrtimer_start(&br->timer, max(ms_to_ktime(deadline), soonest), HRTIMER_MODE_ABS);
}

void kstp_host_run_unlock(struct kstp_bridge *br)
	__releases(&br->lock)
{
	if (br->sw) {
		arm_timer(br, kstp_run(br->sw));
		if (kstp_has_actions(br->sw))
			kstp_work_wake(br);
	}
	kstp_host_unlock(br);
}

static void deadline_passed(struct tasklet_struct *tasklet)
{
	struct kstp_bridge *br = from_tasklet(br, tasklet, tasklet);

	kstp_host_lock(br);
	br->deadline = KSTP_NEVER;
	kstp_host_run_unlock(br);
}

/* Before Linux 6.5, a soft timer waits for ksoftirqd once that is awake, which
 * on a busy processor takes many fast hellos. A tasklet does not wait, and the
 * frames that have arrived are handled just before it.
 */
static enum hrtimer_restart timer_expired(struct hrtimer *timer)
{
	struct kstp_bridge *br = container_of(timer, struct kstp_bridge, timer);

	tasklet_schedule(&br->tasklet);
	return HRTIMER_NORESTART;
}

/* Once the core is gone, nothing arms the timer again. */
void kstp_host_stop_timer(struct kstp_bridge *br)
{
	WARN_ON_ONCE(br->sw);
	hrtimer_cancel(&br->timer);
	tasklet_kill(&br->tasklet);
	br->deadline = KSTP_NEVER;
}

void kstp_host_init(struct kstp_bridge *br)
{
	spin_lock_init(&br->lock);
	__skb_queue_head_init(&br->outbox);
	br->deadline = KSTP_NEVER;
	hrtimer_setup(&br->timer, timer_expired, CLOCK_MONOTONIC, HRTIMER_MODE_ABS);
	tasklet_setup(&br->tasklet, deadline_passed);
}

/* RTNL keeps other structural calls out while the lock is dropped. */
static void *host_alloc(void *host, size_t size)
	__must_hold(&((struct kstp_bridge *)host)->lock)
{
	struct kstp_bridge *br = host;
	void *object;

	ASSERT_RTNL();
	kstp_host_unlock(br);
	/* With many MSTIs, kmalloc() would want four pages in a row for three. */
	if (size > 2 * PAGE_SIZE)
		object = __vmalloc(size, GFP_KERNEL_ACCOUNT | __GFP_ZERO);
	else
		object = kzalloc(size, GFP_KERNEL_ACCOUNT);
	kstp_host_lock(br);
	return object;
}

static void host_free(void *host, void *object)
{
	kvfree(object);
}

static u16 host_vlan_tree(void *host, u16 vid)
{
	return kstp_map_tree(host, vid);
}

/* A new core starts RSTP before it is told its protocol, which is no news. */
static void host_event(void *host, const struct kstp_event *event)
{
	struct kstp_bridge *br = host;

	if (br->sw)
		kstp_history_add(br, event);
}

static void host_transition(void *host, void *port, u16 tree,
			    const char *machine, const char *state)
{
	trace_kstp_transition(host, port, tree, machine, state);
}

const struct kstp_ops kstp_host_ops = {
	.alloc = host_alloc,
	.free = host_free,
	.transmit = kstp_frames_queue,
	.tree_setting = kstp_tree_setting_op,
	.vlan_tree = host_vlan_tree,
	.event = host_event,
	.transition = host_transition,
};

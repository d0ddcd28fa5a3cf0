// SPDX-License-Identifier: GPL-2.0
/* Everything that needs RTNL. One worker serves all bridges in turn, since they
 * share that lock anyway, and so one hold of it covers a whole failover.
 */

#include "flush.h"
#include "frames.h"
#include "host.h"
#include "state.h"
#include "trace.h"
#include "vlan.h"
#include "worker.h"

/* How long to keep RTNL from others, unless one bridge's turn takes longer. */
#define HOLD_NS		(5 * NSEC_PER_MSEC)
#define RETRY_MS	500

static void serve_queue(struct work_struct *work);
static void serve_retries(struct work_struct *work);

static DECLARE_WORK(queue_work_item, serve_queue);
static DECLARE_DELAYED_WORK(retry_work, serve_retries);
static struct workqueue_struct *workqueue;

/* Guards the queue, each bridge's place in it, and each port's stale VLANs. */
static DEFINE_SPINLOCK(queue_lock);
static LIST_HEAD(queue);

/* Someone is in the middle of a bridge's turn. RTNL guards it. */
static bool serving;

void kstp_work_wake(struct kstp_bridge *br)
{
	unsigned long flags;

	spin_lock_irqsave(&queue_lock, flags);
	if (!br->gone && list_empty(&br->queued)) {
		list_add_tail(&br->queued, &queue);
		queue_work(workqueue, &queue_work_item);
	}
	spin_unlock_irqrestore(&queue_lock, flags);
}

static void dequeue(struct kstp_bridge *br, bool gone)
{
	spin_lock_irq(&queue_lock);
	list_del_init(&br->queued);
	br->gone = gone;
	spin_unlock_irq(&queue_lock);
}

/* RCU readers may still find the bridge, and must not queue it again. */
void kstp_work_forget(struct kstp_bridge *br)
{
	dequeue(br, true);
}

void kstp_work_add(struct kstp_bridge *br, enum kstp_todo todo)
{
	/* Pairs with the test_and_clear_bit() that takes it. */
	smp_mb__before_atomic();
	set_bit(todo, &br->todo);
	kstp_work_wake(br);
}

void kstp_work_add_port(struct kstp_brport *port)
{
	set_bit(port->number, port->br->stale_ports);
	kstp_work_add(port->br, KSTP_TODO_PORTS);
}

/* The caller also adds the port, now or later. */
void kstp_work_mark_vlans(struct kstp_brport *port, u16 first, u16 last)
{
	unsigned long flags;

	spin_lock_irqsave(&queue_lock, flags);
	port->stale_first = port->stale_last ? min(port->stale_first, first) :
					       first;
	port->stale_last = max(port->stale_last, last);
	spin_unlock_irqrestore(&queue_lock, flags);
}

bool kstp_work_take_vlans(struct kstp_brport *port, u16 *first, u16 *last)
{
	spin_lock_irq(&queue_lock);
	*first = port->stale_first;
	*last = port->stale_last;
	port->stale_last = 0;
	spin_unlock_irq(&queue_lock);
	return *last;
}

void kstp_work_add_everything(struct kstp_bridge *br)
{
	struct kstp_brport *port;
	unsigned long number;

	rcu_read_lock();
	xa_for_each(&br->ports, number, port) {
		kstp_work_mark_vlans(port, 1, KSTP_MAX_ID);
		kstp_work_add_port(port);
	}
	rcu_read_unlock();
	kstp_work_add(br, KSTP_TODO_VLANS);
}

/* The core still has actions, but they have to wait. */
void kstp_work_postpone(struct kstp_bridge *br)
{
	dequeue(br, false);
	kstp_work_retry(br, KSTP_TODO_PORTS);
}

void kstp_work_retry(struct kstp_bridge *br, enum kstp_todo todo)
{
	ASSERT_RTNL();
	__set_bit(todo, &br->todo_later);
	queue_delayed_work(workqueue, &retry_work, msecs_to_jiffies(RETRY_MS));
}

void kstp_work_retry_port(struct kstp_brport *port)
{
	port->retry = true;
	kstp_work_retry(port->br, KSTP_TODO_PORTS);
}

static void serve_retries(struct work_struct *work)
{
	struct kstp_brport *port;
	struct kstp_bridge *br;
	unsigned long i;

	rtnl_lock();
	list_for_each_entry(br, &kstp_bridges, node) {
		if (test_bit(KSTP_TODO_PORTS, &br->todo_later)) {
			xa_for_each(&br->ports, i, port) {
				if (port->retry)
					kstp_work_add_port(port);
				port->retry = false;
			}
		}
		for_each_set_bit(i, &br->todo_later, BITS_PER_LONG)
			kstp_work_add(br, i);
		br->todo_later = 0;
	}
	rtnl_unlock();
}

static void sync_ports(struct kstp_bridge *br)
{
	struct kstp_brport *port;
	unsigned int number;

	for_each_set_bit(number, br->stale_ports, KSTP_N_PORTS) {
		if (!test_and_clear_bit(number, br->stale_ports))
			continue;

		port = xa_load(&br->ports, number);
		if (port)
			kstp_brport_sync(port);
		cond_resched();
	}
}

/* Brings our idea of the bridge up to date with the kernel's. */
void kstp_work_sync(struct kstp_bridge *br)
{
	ASSERT_RTNL();
	if (test_and_clear_bit(KSTP_TODO_SETTINGS, &br->todo) && kstp_br_read(br))
		kstp_work_retry(br, KSTP_TODO_SETTINGS);
	if (test_and_clear_bit(KSTP_TODO_PORTS, &br->todo))
		sync_ports(br);
	if (test_and_clear_bit(KSTP_TODO_VLANS, &br->todo))
		kstp_vlan_sync(br);
}

/* After leaving PVST+, the taps outlast the protocol by a few seconds. */
static void drop_idle_taps(struct kstp_bridge *br)
{
	struct kstp_brport *port;
	unsigned long number;

	if (!br->n_taps || kstp_is_per_vlan(br->settings.protocol))
		return;

	xa_for_each(&br->ports, number, port) {
		if (!port->tapped)
			continue;

		kstp_frames_sync_tap(port);
		if (port->tapped && !port->config.pvst_simulation)
			kstp_work_retry_port(port);
	}
}

void kstp_work_serve(struct kstp_bridge *br)
{
	serving = true;
	kstp_work_sync(br);
	kstp_state_apply(br);
	kstp_flush_apply(br);
	drop_idle_taps(br);

	if (test_and_clear_bit(KSTP_TODO_TREES, &br->todo) &&
	    kstp_observer.trees_changed(br))
		kstp_work_retry(br, KSTP_TODO_TREES);
	if (test_and_clear_bit(KSTP_TODO_ANNOUNCE, &br->todo))
		kstp_br_announce(br->dev, "bridge");
	serving = false;
}

static struct kstp_bridge *next_bridge(void)
{
	struct kstp_bridge *br;

	spin_lock_irq(&queue_lock);
	br = list_first_entry_or_null(&queue, struct kstp_bridge, queued);
	if (br)
		list_del_init(&br->queued);
	spin_unlock_irq(&queue_lock);
	return br;
}

static void serve_queue(struct work_struct *work)
{
	struct kstp_bridge *br;
	u64 start, held = 0;

	rtnl_lock();
	start = ktime_get_ns();
	while (held < HOLD_NS && (br = next_bridge())) {
		kstp_work_serve(br);
		held = ktime_get_ns() - start;
	}
	trace_kstp_rtnl_hold(held);
	rtnl_unlock();

	if (held >= HOLD_NS)
		queue_work(workqueue, work);
}

/* Applies states now, from within the notifier that reported a lost link: its
 * caller goes on to wait for RCU, and would keep the worker from RTNL meanwhile.
 * Switch chips are left to the worker, as their driver may be that caller.
 */
void kstp_work_hurry(void)
{
	u64 start = ktime_get_ns();
	struct kstp_bridge *br;

	ASSERT_RTNL();
	if (serving)
		return;

	serving = true;
	while (ktime_get_ns() - start < HOLD_NS && (br = next_bridge())) {
		if (!br->n_offloaded) {
			kstp_state_apply(br);
			kstp_flush_apply(br);
		}
		br->hurried = true;
	}
	serving = false;
	trace_kstp_rtnl_hold(ktime_get_ns() - start);

	list_for_each_entry(br, &kstp_bridges, node) {
		if (br->hurried)
			kstp_work_wake(br);
		br->hurried = false;
	}
}

int __init kstp_work_init(void)
{
	workqueue = alloc_workqueue("kstp", WQ_HIGHPRI | WQ_CPU_INTENSIVE, 0);
	return workqueue ? 0 : -ENOMEM;
}

/* No bridge is left, so nothing queues work any more. */
void kstp_work_exit(void)
{
	cancel_delayed_work_sync(&retry_work);
	destroy_workqueue(workqueue);
}

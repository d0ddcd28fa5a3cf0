// SPDX-License-Identifier: GPL-2.0
/* Noticing a lost carrier before the kernel reports it.
 *
 * After any link event, the kernel holds back those of plain NICs for a second. It
 * does so too after the event of a device that is down, of which no notifier hears.
 * So we poll carriers for as long as a plain NIC leads to another bridge. If all
 * are edge ports, we poll only for that second after the events that we do hear.
 */

#include "../linux/device.h"
#include "carrier_poll.h"

#define WATCH_MS	1200
#define POLL_MS		8

static void poll_carriers(struct work_struct *work);

static DECLARE_DELAYED_WORK(poll_work, poll_carriers);
static unsigned long watch_end;
static LIST_HEAD(polled_ports);	/* RTNL or RCU */

static void watch_longer(void)
{
	WRITE_ONCE(watch_end, jiffies + msecs_to_jiffies(WATCH_MS));
}

static bool is_watching(void)
{
	return time_before(jiffies, READ_ONCE(watch_end));
}

static void poll_carriers(struct work_struct *work)
{
	struct kstp_brport *port;
	bool running = false;

	rcu_read_lock();
	list_for_each_entry_rcu(port, &polled_ports, poll_node) {
		if (!READ_ONCE(port->br->sw))
			continue;

		running = true;
		if (kstp_link_check(port))
			kstp_stale_mark_port(port);
		if (!is_watching() && READ_ONCE(port->link.up) && !kstp_link_is_edge(port))
			watch_longer();
	}
	rcu_read_unlock();

	if (running && is_watching())
		queue_delayed_work(system_highpri_wq, &poll_work,
				   msecs_to_jiffies(POLL_MS));
}

void kstp_carrier_poll_add(struct kstp_brport *port)
{
	if (kstp_device_events_are_delayed(port->dev))
		list_add_rcu(&port->poll_node, &polled_ports);
}

void kstp_carrier_poll_remove(struct kstp_brport *port)
{
	if (port->poll_node.next)
		list_del_rcu(&port->poll_node);
}

/* For any event of any device, and whenever a port may have ceased to be an edge. */
void kstp_carrier_poll_start(void)
{
	if (list_empty(&polled_ports))
		return;

	watch_longer();
	queue_delayed_work(system_highpri_wq, &poll_work,
			   msecs_to_jiffies(POLL_MS));
}

void kstp_carrier_poll_exit(void)
{
	cancel_delayed_work_sync(&poll_work);
}

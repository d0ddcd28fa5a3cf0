// SPDX-License-Identifier: GPL-2.0
/* Events from net devices, which all come with RTNL. They make and free our
 * records, report a lost link at once, and otherwise only mark what is stale.
 */

#include <net/rtnetlink.h>
#include <net/switchdev.h>

#include "../linux/bridge_ops.h"
#include "../linux/device.h"
#include "../linux/tunnel.h"
#include "carrier.h"
#include "carrier_poll.h"
#include "lifecycle.h"
#include "notifier.h"
#include "worker.h"

static void check_all_ports(struct kstp_bridge *br)
{
	struct kstp_brport *port;
	unsigned long number;

	xa_for_each(&br->ports, number, port) {
		kstp_link_check(port);
		kstp_stale_mark_port(port);
	}
}

static int bridge_event(struct net_device *dev, unsigned long event)
{
	struct kstp_bridge *br = kstp_br_of(dev);

	if (!br)
		return event == NETDEV_REGISTER ? kstp_br_create(dev) : 0;

	switch (event) {
	case NETDEV_UNREGISTER:
		kstp_br_destroy(br);
		break;
	case NETDEV_UP:
	case NETDEV_DOWN:
	case NETDEV_CHANGEADDR:
		check_all_ports(br);
		fallthrough;
	case NETDEV_CHANGE:
		kstp_carrier_restore(br);
		kstp_stale_mark(br, KSTP_STALE_CONFIG);
		break;
	case NETDEV_CHANGENAME:
		kstp_stale_mark(br, KSTP_STALE_UEVENT);
		break;
	}
	return 0;
}

static void port_event(struct kstp_brport *port, unsigned long event)
{
	switch (event) {
	case NETDEV_UNREGISTER:
		kstp_brport_destroy(port);
		break;
	case NETDEV_CHANGENAME:
		kstp_stale_mark_uevent(port);
		break;
	case NETDEV_DOWN:
	case NETDEV_UP:
	case NETDEV_CHANGE:
	case NETDEV_BONDING_FAILOVER:
		kstp_carrier_restore(port->br);
		if (kstp_link_check(port))
			kstp_worker_apply_now();
		kstp_stale_mark_port(port);
		break;
	}
}

/* The port at the other end of @dev, if @dev is a veth or the like, and we run that port. */
static struct kstp_brport *far_end(struct net_device *dev)
{
	const struct rtnl_link_ops *ops = dev->rtnl_link_ops;
	struct kstp_brport *port;

	if (!ops || !ops->get_link_net)
		return NULL;

	port = kstp_brport_find(ops->get_link_net(dev), dev_get_iflink(dev));
	if (!port || !port->core || port->dev == dev || port->dev->rtnl_link_ops != ops ||
	    dev_get_iflink(port->dev) != dev->ifindex)
		return NULL;
	return net_eq(ops->get_link_net(port->dev), dev_net(dev)) ? port : NULL;
}

static void close_link(struct kstp_brport *port, bool farewell)
{
	kstp_carrier_restore(port->br);
	if (kstp_link_close(port, farewell))
		kstp_worker_apply_now();
	kstp_stale_mark_port(port);
}

/* @dev stops passing frames now. The far end would notice only after the kernel has
 * waited for RCU, which takes long on a busy processor, and its PHY has lost the link.
 */
static void going_down(struct net_device *dev)
{
	struct kstp_brport *near = kstp_brport_of(dev), *far = far_end(dev);

	if (near)
		close_link(near, !far);
	if (far)
		close_link(far, false);
}

/* The link below @dev has changed, or the set of a bond's active slaves. */
static void lower_link_changed(struct net_device *dev)
{
	struct kstp_brport *port = kstp_brport_of(dev);

	if (port)
		port_event(port, NETDEV_CHANGE);
}

static int master_changed(struct net_device *dev,
			  const struct netdev_notifier_changeupper_info *info)
{
	struct kstp_bridge *br = kstp_br_of(info->upper_dev);
	struct kstp_brport *port;

	if (netif_is_lag_master(info->upper_dev)) {
		lower_link_changed(info->upper_dev);
		kstp_device_visit_above(info->upper_dev, lower_link_changed);
	}

	/* When a port moves between its chip and the CPU, we link it anew ourselves. */
	if (!br || !info->master || kstp_kernel_call_is_ours())
		return 0;
	if (info->linking)
		return kstp_brport_create(br, dev);

	port = kstp_brport_of(dev);
	if (port)
		kstp_brport_destroy(port);
	kstp_carrier_restore(br);
	kstp_stale_mark(br, KSTP_STALE_CONFIG);
	return 0;
}

static int netdev_event(struct notifier_block *nb, unsigned long event, void *ptr)
{
	struct net_device *dev = netdev_notifier_info_to_dev(ptr);
	struct kstp_brport *port;

	kstp_carrier_poll_start();
	if (event == NETDEV_CHANGEUPPER)
		return notifier_from_errno(master_changed(dev, ptr));
	if (netif_is_bridge_master(dev))
		return notifier_from_errno(bridge_event(dev, event));

	port = kstp_brport_of(dev);
	if (event == NETDEV_GOING_DOWN)
		going_down(dev);
	else if (port)
		port_event(port, event);
	if (event == NETDEV_CHANGE || event == NETDEV_CHANGELOWERSTATE ||
	    event == NETDEV_BONDING_FAILOVER)
		kstp_device_visit_above(dev, lower_link_changed);
	return NOTIFY_DONE;
}

static int early_netdev_event(struct notifier_block *nb, unsigned long event, void *ptr)
{
	struct kstp_bridge *br = kstp_br_of(netdev_notifier_info_to_dev(ptr));

	if (br && event == NETDEV_CHANGE)
		kstp_carrier_restore(br);
	return NOTIFY_DONE;
}

/* Before VLAN devices, which would copy a carrier that the bridge lost by mistake. */
static struct notifier_block early_netdev_nb = {
	.notifier_call = early_netdev_event,
	.priority = 1,
};

/* After the bridge, so that its port states are current. */
static struct notifier_block netdev_nb = {
	.notifier_call = netdev_event,
	.priority = -1,
};

/* Unlike the others, these events may come without RTNL. */
static int fdb_event(struct notifier_block *nb, unsigned long event, void *ptr)
{
	struct net_device *dev = switchdev_notifier_info_to_dev(ptr);
	struct kstp_brport *port;

	if (kstp_tunnel_remotes_changed(event, ptr)) {
		port = kstp_brport_find(dev_net(dev), dev->ifindex);
		if (port)
			kstp_stale_mark_port(port);
	}
	return NOTIFY_DONE;
}

static struct notifier_block fdb_nb = {
	.notifier_call = fdb_event,
};

int __init kstp_notifier_init(void)
{
	int err = register_switchdev_notifier(&fdb_nb);

	if (err)
		return err;
	err = register_netdevice_notifier(&early_netdev_nb);
	if (err)
		goto remove_fdb;
	err = register_netdevice_notifier(&netdev_nb);
	if (err)
		goto remove_early;
	return 0;

remove_early:
	unregister_netdevice_notifier(&early_netdev_nb);
remove_fdb:
	unregister_switchdev_notifier(&fdb_nb);
	return err;
}

/* Replays the removal of every device, which frees all bridges and ports. */
void kstp_notifier_exit(void)
{
	unregister_switchdev_notifier(&fdb_nb);
	unregister_netdevice_notifier(&netdev_nb);
	unregister_netdevice_notifier(&early_netdev_nb);
}

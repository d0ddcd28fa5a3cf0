// SPDX-License-Identifier: GPL-2.0
/* Events from net devices and from switchdev. All come with RTNL. */

#include <linux/if_bridge.h>
#include <net/switchdev.h>

#include "link.h"
#include "notifier.h"
#include "state.h"
#include "vlan.h"
#include "worker.h"

static struct kstp_bridge *bridge_of(const struct net_device *dev)
{
	return kstp_br_find(dev_net(dev), dev->ifindex);
}

static struct kstp_brport *port_of(const struct net_device *dev)
{
	return dev ? kstp_brport_find(dev_net(dev), dev->ifindex) : NULL;
}

static void check_all_links(struct kstp_bridge *br, bool going_down)
{
	struct kstp_brport *port;
	unsigned long number;

	xa_for_each(&br->ports, number, port) {
		kstp_link_check(port, going_down);
		kstp_work_add_port(port);
	}
}

static int bridge_event(struct net_device *dev, unsigned long event)
{
	struct kstp_bridge *br = bridge_of(dev);

	if (!br)
		return event == NETDEV_REGISTER ? kstp_br_create(dev) : 0;

	switch (event) {
	case NETDEV_UNREGISTER:
		kstp_br_destroy(br);
		break;
	case NETDEV_UP:
	case NETDEV_DOWN:
		check_all_links(br, false);
		fallthrough;
	case NETDEV_CHANGE:
	case NETDEV_CHANGEADDR:
		kstp_state_mend_carrier(br);
		kstp_work_add(br, KSTP_TODO_SETTINGS);
		break;
	case NETDEV_CHANGENAME:
		kstp_work_add(br, KSTP_TODO_ANNOUNCE);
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
		port->announced = false;
		kstp_work_add_port(port);
		break;
	case NETDEV_GOING_DOWN:
	case NETDEV_DOWN:
	case NETDEV_UP:
	case NETDEV_CHANGE:
	case NETDEV_BONDING_FAILOVER:
		kstp_state_mend_carrier(port->br);
		if (kstp_link_check(port, event == NETDEV_GOING_DOWN))
			kstp_work_hurry();
		kstp_work_add_port(port);
		break;
	}
}

/* Closing one end of a veth pair takes the other's carrier. The event for that
 * would have to wait for RTNL, and for its turn on a busy CPU.
 */
static void check_far_end(struct net_device *dev)
{
	const struct rtnl_link_ops *ops = dev->rtnl_link_ops;
	struct kstp_brport *port;

	if (!ops || !ops->get_link_net)
		return;

	port = kstp_brport_find(ops->get_link_net(dev), dev_get_iflink(dev));
	if (port && port->dev != dev && kstp_link_check(port, false)) {
		kstp_work_hurry();
		kstp_work_add_port(port);
	}
}

static int master_changed(struct net_device *dev,
			  const struct netdev_notifier_changeupper_info *info)
{
	struct kstp_brport *port = port_of(info->upper_dev);
	struct kstp_bridge *br = bridge_of(info->upper_dev);

	/* A bond gained or lost a member. */
	if (port)
		kstp_work_add_port(port);
	if (!br || !info->master)
		return 0;
	if (info->linking)
		return kstp_brport_create(br, dev);

	port = port_of(dev);
	if (port)
		kstp_brport_destroy(port);
	kstp_state_mend_carrier(br);
	kstp_work_add(br, KSTP_TODO_SETTINGS);
	return 0;
}

static int netdev_event(struct notifier_block *nb, unsigned long event, void *ptr)
{
	struct net_device *dev = netdev_notifier_info_to_dev(ptr);
	struct kstp_brport *port;

	if (event == NETDEV_CHANGE || event == NETDEV_DOWN)
		kstp_link_watch();
	if (event == NETDEV_DOWN)
		check_far_end(dev);
	if (event == NETDEV_CHANGEUPPER)
		return notifier_from_errno(master_changed(dev, ptr));
	if (netif_is_bridge_master(dev))
		return notifier_from_errno(bridge_event(dev, event));

	port = port_of(dev);
	if (port) {
		port_event(port, event);
	} else if (netif_is_lag_port(dev) &&
		   (event == NETDEV_CHANGE || event == NETDEV_CHANGELOWERSTATE)) {
		/* A bond is as fast as its active members are. */
		port = port_of(netdev_master_upper_dev_get(dev));
		if (port)
			kstp_work_add_port(port);
	}
	return NOTIFY_DONE;
}

static int object_added(struct net_device *dev,
			struct switchdev_notifier_port_obj_info *info)
{
	const struct switchdev_obj_port_vlan *vlan;
	struct kstp_brport *port = port_of(dev);
	struct kstp_bridge *br = port ? port->br : bridge_of(dev);
	int err;

	if (!br || br->actor || info->obj->id != SWITCHDEV_OBJ_ID_PORT_VLAN)
		return 0;

	vlan = SWITCHDEV_OBJ_PORT_VLAN(info->obj);
	if (vlan->changed) {
		if (port)
			kstp_vlan_changing(port, vlan->vid, vlan->flags);
		return 0;
	}

	err = kstp_vlan_admit(br, vlan->vid, info->info.extack);
	if (err)
		info->handled = true;
	else if (port)
		kstp_vlan_arriving(port, vlan->vid, vlan->flags);
	return err;
}

/* Refuses what would take VLANs out from under their trees. */
static int check_attribute(struct kstp_bridge *br,
			   const struct switchdev_attr *attr,
			   struct netlink_ext_ack *extack)
{
	bool per_vlan = kstp_is_per_vlan(br->settings.protocol);

	switch (attr->id) {
	case SWITCHDEV_ATTR_ID_BRIDGE_VLAN_FILTERING:
		if (attr->u.vlan_filtering ||
		    !(per_vlan ||
		      (br_mst_enabled(br->dev) && (br->owned || br->mst_ours))))
			break;
		if (kstp_has_trees(br->settings.protocol))
			NL_SET_ERR_MSG_MOD(extack,
					   "The bridge's trees need VLAN filtering; set protocol rstp first");
		else
			NL_SET_ERR_MSG_MOD(extack,
					   "The bridge is still in MST mode, where port states need VLAN filtering");
		return -EBUSY;
	case SWITCHDEV_ATTR_ID_BRIDGE_VLAN_PROTOCOL:
		if (!per_vlan || attr->u.vlan_protocol == ETH_P_8021Q)
			break;
		NL_SET_ERR_MSG_MOD(extack, "PVST+ needs vlan_protocol 802.1Q");
		return -EBUSY;
	case SWITCHDEV_ATTR_ID_BRIDGE_MST:
		if (!attr->u.mst || !br->owned || br_vlan_enabled(br->dev))
			break;
		NL_SET_ERR_MSG_MOD(extack,
				   "Without VLAN filtering, MST mode would make every port forward");
		return -EBUSY;
	case SWITCHDEV_ATTR_ID_VLAN_MSTI:
		if (br->owned && br->mapper != current)
			return -EBUSY;
		return 0;
	default:
		return 0;
	}

	/* If the bridge is down, no netdev event follows. */
	kstp_work_add(br, KSTP_TODO_SETTINGS);
	return 0;
}

/* The kernel announces no change of an MSTI's state, so none could be undone. */
static int check_port_attribute(struct kstp_bridge *br,
				const struct switchdev_attr *attr,
				struct netlink_ext_ack *extack)
{
	if (attr->id != SWITCHDEV_ATTR_ID_PORT_MST_STATE || !br->owned ||
	    br->actor == current)
		return 0;

	NL_SET_ERR_MSG_MOD(extack, "Spanning tree sets this port's MSTI states");
	return -EBUSY;
}

static int attribute_set(struct net_device *dev,
			 struct switchdev_notifier_port_attr_info *info)
{
	struct kstp_bridge *br = bridge_of(dev);
	struct kstp_brport *port = port_of(dev);
	int err = 0;

	if (br)
		err = check_attribute(br, info->attr, info->info.extack);
	else if (port)
		err = check_port_attribute(port->br, info->attr, info->info.extack);
	if (err)
		info->handled = true;
	return err;
}

/* The bridge asks switchdev before it acts, for software ports too. That is the
 * only chance to get ahead of a change, or to refuse it.
 */
static int switchdev_event(struct notifier_block *nb, unsigned long event,
			   void *ptr)
{
	struct net_device *dev = switchdev_notifier_info_to_dev(ptr);

	if (event == SWITCHDEV_PORT_OBJ_ADD)
		return notifier_from_errno(object_added(dev, ptr));
	if (event == SWITCHDEV_PORT_ATTR_SET)
		return notifier_from_errno(attribute_set(dev, ptr));
	return NOTIFY_DONE;
}

/* After the bridge, so that its port states are current. */
static struct notifier_block netdev_nb = {
	.notifier_call = netdev_event,
	.priority = -1,
};

/* Before the drivers, so that they never see what we refuse. */
static struct notifier_block switchdev_nb = {
	.notifier_call = switchdev_event,
	.priority = 1,
};

int __init kstp_notifier_init(void)
{
	int err = register_switchdev_blocking_notifier(&switchdev_nb);

	if (err)
		return err;

	err = register_netdevice_notifier(&netdev_nb);
	if (err)
		unregister_switchdev_blocking_notifier(&switchdev_nb);
	return err;
}

/* Replays the removal of every device, which frees all bridges and ports. */
void kstp_notifier_exit(void)
{
	unregister_netdevice_notifier(&netdev_nb);
	unregister_switchdev_blocking_notifier(&switchdev_nb);
}

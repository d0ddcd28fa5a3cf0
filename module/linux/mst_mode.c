// SPDX-License-Identifier: GPL-2.0
/* Moving a live bridge in and out of MST mode.
 *
 * The kernel changes the mode only while no port has a VLAN. So, within one hold
 * of RTNL, we take them all off and put them back. Static entries stay in the
 * table meanwhile. Each VLAN is held on the bridge itself for the duration, or
 * its global options would go with its last port.
 */

#include <linux/if_bridge.h>
#include <linux/if_vlan.h>
#include <linux/rtnetlink.h>

#include "bridge_ops.h"
#include "cpu_forwarding.h"
#include "mst_mode.h"

#define CARRIED_FLAGS	(BRIDGE_VLAN_INFO_PVID | BRIDGE_VLAN_INFO_UNTAGGED)
#define PRESENT		BIT(7)
#define ATTEMPTS	3

/* For each VLAN that leaves a port, the kernel walks its whole table, which has
 * an entry for each VLAN of each port. Beyond this many that takes seconds or
 * minutes. So the mode is then not left unless it has to be, and a user namespace
 * may not change it at all.
 */
#define MANY_PORT_VLANS	16384
#define LONGEST_RANGE	256

struct vlan_set {
	struct net_device *dev;
	u8 flags[VLAN_N_VID];
};

struct snapshot {
	unsigned int n_ports;
	struct vlan_set held;	/* the VLANs that only ports have, not the bridge */
	struct vlan_set ports[];
};

static void record(struct vlan_set *set, struct net_device *dev)
{
	struct bridge_vlan_info info;
	unsigned int vid;

	set->dev = dev;
	for (vid = 1; vid <= KSTP_MAX_ID; vid++) {
		if (br_vlan_get_info(dev, vid, &info))
			continue;

		if (!netif_is_bridge_master(dev))
			set->flags[vid] = PRESENT | (info.flags & CARRIED_FLAGS);
		else if (!(info.flags & BRIDGE_VLAN_INFO_BRENTRY))
			set->flags[vid] = PRESENT;
	}
}

static struct snapshot *take_snapshot(struct net_device *bridge)
{
	struct snapshot *snapshot;
	struct net_device *dev;
	struct list_head *iter;
	unsigned int n = 0;

	netdev_for_each_lower_dev(bridge, dev, iter)
		n++;

	snapshot = kvzalloc(struct_size(snapshot, ports, n), GFP_KERNEL_ACCOUNT);
	if (!snapshot)
		return NULL;

	record(&snapshot->held, bridge);
	netdev_for_each_lower_dev(bridge, dev, iter)
		record(&snapshot->ports[snapshot->n_ports++], dev);
	return snapshot;
}

/* Adds or removes a set of VLANs, and goes on after an error. Doing either twice
 * does no harm.
 */
static int change(struct net_device *bridge, const struct vlan_set *set, bool add)
{
	unsigned int first, last;
	int err = 0;

	for (first = 1; first <= KSTP_MAX_ID; first = last + 1) {
		u8 flags = set->flags[first];

		for (last = first; last < KSTP_MAX_ID && last % LONGEST_RANGE; last++)
			if (set->flags[last + 1] != flags)
				break;
		if (flags)
			err = kstp_kernel_set_vlans(bridge, set->dev, add, first, last,
						    flags & CARRIED_FLAGS) ?: err;
		cond_resched();
	}
	return err;
}

static int change_ports(struct net_device *bridge, const struct snapshot *snapshot,
			bool add)
{
	unsigned int i;
	int err = 0;

	for (i = 0; i < snapshot->n_ports; i++)
		err = change(bridge, &snapshot->ports[i], add) ?: err;
	return err;
}

/* After a failure, returns the bridge to the mode @on and to its old VLANs. */
static void restore(struct net_device *bridge, const struct snapshot *snapshot,
		    bool on)
{
	int attempt, err;

	if (br_mst_enabled(bridge) != on) {
		change_ports(bridge, snapshot, false);
		kstp_cpu_forwarding_set_mst(bridge, on, true, NULL);
	}

	for (attempt = 0; attempt < ATTEMPTS; attempt++) {
		err = change_ports(bridge, snapshot, true);
		if (!err)
			return;
	}
	netdev_err(bridge, "kstp: cannot put all VLANs back on their ports (%pe)\n",
		   ERR_PTR(err));
}

static bool has_many_vlans(struct net_device *bridge)
{
	struct net_device *dev;
	struct list_head *iter;
	unsigned int n = 0;

	netdev_for_each_lower_dev(bridge, dev, iter) {
		n += kstp_kernel_count_vlans(dev);
		if (n > MANY_PORT_VLANS)
			return true;
	}
	return false;
}

static bool is_allowed_a_long_hold(const struct net_device *bridge, bool on)
{
	return dev_net(bridge)->user_ns == &init_user_ns && (on || !br_vlan_enabled(bridge));
}

/* Afterwards each VLAN is in MSTI 0, with its port's own state. */
int kstp_mst_mode_set(struct net_device *bridge, bool on, bool cpu_may_forward,
		      struct netlink_ext_ack *extack)
{
	struct snapshot *snapshot;
	int err;

	ASSERT_RTNL();
	if (!is_allowed_a_long_hold(bridge, on) && has_many_vlans(bridge)) {
		NL_SET_ERR_MSG_MOD(extack,
				   "The ports have more than 16384 VLANs in all; set the protocol before adding them");
		return -E2BIG;
	}

	snapshot = take_snapshot(bridge);
	if (!snapshot)
		return -ENOMEM;

	err = change(bridge, &snapshot->held, true) ?:
	      change_ports(bridge, snapshot, false) ?:
	      kstp_cpu_forwarding_set_mst(bridge, on, cpu_may_forward, extack) ?:
	      change_ports(bridge, snapshot, true);
	if (err)
		restore(bridge, snapshot, !on);
	change(bridge, &snapshot->held, false);
	kvfree(snapshot);

	if (br_mst_enabled(bridge) == on)
		netdev_state_change(bridge);
	return err;
}

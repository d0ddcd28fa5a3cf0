// SPDX-License-Identifier: GPL-2.0
/* VLANs coming and going. */

#include <linux/if_bridge.h>

#include "gate.h"
#include "host.h"
#include "ndo.h"
#include "region.h"
#include "setup.h"
#include "state.h"
#include "vlan.h"
#include "worker.h"

#define UNTAGGED_FLAGS	(BRIDGE_VLAN_INFO_UNTAGGED | BRIDGE_VLAN_INFO_PVID)

/* On the bridge itself, this finds the VLANs that only its ports have, too. */
static bool has_vlan(const struct net_device *dev, u16 vid)
{
	struct bridge_vlan_info info;

	return !br_vlan_get_info(dev, vid, &info);
}

bool kstp_vlan_is_dot1q(const struct kstp_bridge *br)
{
	u16 proto;

	return !br_vlan_get_proto(br->dev, &proto) && proto == ETH_P_8021Q;
}

/* Whether the bridge still is what its protocol was accepted for. */
bool kstp_vlan_suits(const struct kstp_bridge *br)
{
	if (kstp_is_per_vlan(br->settings.protocol))
		return br->filtering && kstp_vlan_is_dot1q(br);
	return br->settings.protocol != KSTP_PROTOCOL_MSTP || !br->filtering ||
	       IS_ENABLED(CONFIG_NET_SWITCHDEV);
}

unsigned int kstp_vlan_count(const struct kstp_bridge *br)
{
	unsigned int vid, n = 0;

	for (vid = 1; vid <= KSTP_MAX_ID; vid++)
		n += has_vlan(br->dev, vid);
	return n;
}

void kstp_vlan_read_native(struct kstp_brport *port, struct kstp_link *link)
{
	struct bridge_vlan_info info;
	u16 pvid;

	if (!port->br->filtering || br_vlan_get_pvid(port->dev, &pvid) ||
	    br_vlan_get_info(port->dev, pvid, &info))
		return;

	link->pvid = pvid;
	link->access = port->n_vlans == 1 &&
		       (info.flags & BRIDGE_VLAN_INFO_UNTAGGED);
}

static int set_membership(struct kstp_brport *port, u16 vid, bool member)
{
	struct kstp_bridge *br = port->br;
	int err;

	/* Only calls that hold RTNL change the answer. */
	if (kstp_port_has_vlan(port->core, vid) == member)
		return 0;

	kstp_host_lock(br);
	err = kstp_port_set_vlan(port->core, vid, member);
	kstp_host_unlock(br);
	if (err == -ENOSPC) {
		br->vlans_over_limit = true;
		return 0;
	}
	if (err)
		return err;

	port->n_vlans += member ? 1 : -1;
	br->n_port_vlans += member ? 1 : -1;
	if (kstp_is_per_vlan(br->settings.protocol))
		set_bit(KSTP_TODO_TREES, &br->todo);
	if (!member && br->vlans_over_limit) {
		br->vlans_over_limit = false;
		kstp_work_add_everything(br);
	}
	return 0;
}

int kstp_vlan_sync_port(struct kstp_brport *port)
{
	DECLARE_BITMAP(trees, KSTP_N_IDS) = {};
	struct kstp_bridge *br = port->br;
	unsigned int vid, tree;
	u16 first, last;
	int err;

	if (!kstp_work_take_vlans(port, &first, &last))
		return 0;
	if (!br->filtering && !port->n_vlans && !br->region.n_mstis)
		return 0;

	for (vid = first; vid <= last; vid++) {
		bool member = br->filtering && has_vlan(port->dev, vid);

		err = set_membership(port, vid, member);
		if (err)
			return err;
		if (member || !br->filtering)
			__set_bit(kstp_map_tree(br, vid), trees);
	}

	/* The kernel gives a new VLAN the CIST's state, whatever its tree. */
	__clear_bit(0, trees);
	for_each_set_bit(tree, trees, KSTP_N_IDS) {
		err = kstp_state_restore(port, tree);
		if (err)
			return err;
		cond_resched();
	}
	return 0;
}

static void lift_gates(struct kstp_bridge *br)
{
	struct kstp_brport *port;
	unsigned long number;

	xa_for_each(&br->ports, number, port) {
		if (port->failed)
			continue;

		kstp_gate_remove(port);
		if (port->paused)
			kstp_work_add_port(port);
		port->paused = false;
	}
}

/* Comes after every port's VLANs have been read. */
void kstp_vlan_sync(struct kstp_bridge *br)
{
	br->setup_due = kstp_setup_needed(br);
	if (br->setup_due) {
		kstp_setup_queue(br);
		return;
	}

	if (br->mst)
		lift_gates(br);
	if (br->release_due && br->stp_state == KSTP_STP_OFF)
		kstp_state_release_all(br);
	br->release_due = false;
}

/* A VLAN is about to be added to the bridge or a port, and may be refused. */
int kstp_vlan_admit(struct kstp_bridge *br, u16 vid,
		    struct netlink_ext_ack *extack)
{
	if (!kstp_is_per_vlan(br->settings.protocol) || has_vlan(br->dev, vid))
		return 0;

	if (br->vlan_estimate >= KSTP_MAX_PVST_VLANS)
		br->vlan_estimate = kstp_vlan_count(br);
	if (br->vlan_estimate >= KSTP_MAX_PVST_VLANS) {
		NL_SET_ERR_MSG_MOD(extack, KSTP_TOO_MANY_VLANS);
		return -ENOSPC;
	}

	br->vlan_estimate++;
	return 0;
}

/* A VLAN is about to be added to the port. The kernel will start it in the
 * CIST's state, and only the worker can correct that, once RTNL is free. If the
 * VLAN belongs to an MSTI, keep it off the port until then.
 */
void kstp_vlan_arriving(struct kstp_brport *port, u16 vid, u16 flags)
{
	struct kstp_bridge *br = port->br;
	u8 state = br_port_get_stp_state(port->dev);

	if (!port->core || !br->mst || !kstp_map_tree(br, vid) ||
	    (state != BR_STATE_LEARNING && state != BR_STATE_FORWARDING))
		return;

	if (!KSTP_HAS_GATE || port->offloaded ||
	    kstp_gate_set(port, vid, true, flags & UNTAGGED_FLAGS))
		kstp_state_pause(port);

	kstp_work_mark_vlans(port, vid, vid);
	kstp_work_add_port(port);
	kstp_work_add(br, KSTP_TODO_VLANS);
}

/* A VLAN's flags are about to change, perhaps before its gate has been lifted. */
void kstp_vlan_changing(struct kstp_brport *port, u16 vid, u16 flags)
{
	if (port->br->mst && (flags & UNTAGGED_FLAGS) && kstp_gate_is_closed(port, vid))
		kstp_gate_set(port, vid, true, true);
}

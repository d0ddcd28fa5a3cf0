// SPDX-License-Identifier: GPL-2.0
/* Keeping the kernel's MST mode and VLAN map as the protocol needs them.
 *
 * These steps drop RTNL, after which the bridge may be gone, so they name it by
 * namespace and index. While one is due, ports may close but not open.
 */

#include <linux/if_bridge.h>

#include "mst_mode.h"
#include "ndo.h"
#include "owner.h"
#include "region.h"
#include "rtnl_client.h"
#include "setup.h"
#include "state.h"
#include "worker.h"

/* A move, a map, and room for VLANs that changed under either. */
#define MAX_STEPS	4

static void run_queue(struct work_struct *work);

/* See bridge.h. */
DEFINE_MUTEX(kstp_setup_mutex);

static DECLARE_WORK(setup_work, run_queue);
static LIST_HEAD(queue);

/* The mode is entered even while STP is off, when it disturbs the least. */
bool kstp_setup_wants_mst(const struct kstp_bridge *br, u32 protocol)
{
	return kstp_has_trees(protocol) && br->filtering && !kstp_unloading &&
	       (br->owned || br->stp_state == KSTP_STP_OFF);
}

static bool needs_move(const struct kstp_bridge *br)
{
	if (kstp_setup_wants_mst(br, br->settings.protocol))
		return !br->mst;

	/* In MST mode, a bridge that does not filter ignores all states. */
	return br->mst && (br->mst_ours || (br->owned && !br->filtering));
}

/* New VLANs start in MSTI 0, and nobody else may move them. */
static void find_unmapped(const struct kstp_bridge *br, unsigned long *vids)
{
	unsigned int vid;

	bitmap_zero(vids, KSTP_N_IDS);
	br_mst_get_info(br->dev, 0, vids);
	for_each_set_bit(vid, vids, KSTP_N_IDS)
		if (!kstp_map_tree(br, vid))
			__clear_bit(vid, vids);
}

static bool needs_map(const struct kstp_bridge *br)
{
	DECLARE_BITMAP(vids, KSTP_N_IDS);

	if (!br->mst || br->remap_all)
		return br->mst;

	find_unmapped(br, vids);
	return !bitmap_empty(vids, KSTP_N_IDS);
}

bool kstp_setup_needed(const struct kstp_bridge *br)
{
	ASSERT_RTNL();
	return br->mapper || needs_move(br) || needs_map(br);
}

void kstp_setup_queue(struct kstp_bridge *br)
{
	ASSERT_RTNL();
	if (br->setup_failed && time_before(jiffies, br->setup_retry)) {
		kstp_work_retry(br, KSTP_TODO_VLANS);
	} else if (list_empty(&br->setup_queued)) {
		list_add_tail(&br->setup_queued, &queue);
		queue_work(system_highpri_wq, &setup_work);
	}
}

static void record_outcome(struct kstp_bridge *br, int err, const char *reason)
{
	if (err && !br->setup_failed)
		netdev_err(br->dev, "kstp: cannot set up VLANs for the protocol (%pe)%s%s\n",
			   ERR_PTR(err), reason ? ": " : "", reason ?: "");
	if (br->setup_failed != !!err)
		kstp_work_add_everything(br);
	br->setup_failed = err;
	br->setup_retry = jiffies + HZ;
}

static void plan_map(const struct kstp_bridge *br, u16 *mstis)
{
	DECLARE_BITMAP(unmapped, KSTP_N_IDS);
	struct bridge_vlan_info info;
	unsigned int vid;

	find_unmapped(br, unmapped);
	for (vid = 1; vid <= KSTP_MAX_ID; vid++) {
		bool wanted = br->remap_all ? !br_vlan_get_info(br->dev, vid, &info) :
					      test_bit(vid, unmapped);

		mstis[vid] = wanted ? kstp_map_tree(br, vid) : KSTP_VLAN_SKIP;
	}
}

/* A VLAN that changed its MSTI is disabled, or copies another's state. */
static void restore_mapped(struct kstp_bridge *br, const u16 *mstis)
{
	unsigned int vid, first = 0, last = 0;
	struct kstp_brport *port;
	unsigned long number;
	bool cist = false;

	for (vid = 1; vid <= KSTP_MAX_ID; vid++) {
		if (mstis[vid] == KSTP_VLAN_SKIP)
			continue;

		first = first ?: vid;
		last = vid;
		cist |= !mstis[vid];
	}

	xa_for_each(&br->ports, number, port) {
		if (!last || !port->core)
			continue;

		if (cist)
			kstp_state_restore(port, 0);
		kstp_work_mark_vlans(port, first, last);
		kstp_work_add_port(port);
	}
}

static int step_map(struct net *net, struct kstp_bridge *br)
{
	u16 *mstis = kvmalloc_array(KSTP_N_IDS, sizeof(*mstis), GFP_KERNEL);
	int ifindex = br->dev->ifindex;
	bool all = br->remap_all;
	int err;

	if (!mstis) {
		record_outcome(br, -ENOMEM, NULL);
		return -ENOMEM;
	}

	plan_map(br, mstis);
	br->remap_all = false;
	br->mapper = current;
	rtnl_unlock();
	err = kstp_rtnl_map_vlans(net, ifindex, mstis);
	rtnl_lock();

	br = kstp_br_find(net, ifindex);
	if (br && br->mapper == current) {
		br->mapper = NULL;
		br->remap_all |= all && err;
		restore_mapped(br, mstis);

		/* A VLAN went meanwhile; the next step sees what is left. */
		if (err == -ENOENT)
			err = 0;
		record_outcome(br, err, NULL);
	}
	kvfree(mstis);
	return err;
}

static int step_move(struct net *net, struct kstp_bridge *br)
{
	struct netlink_ext_ack extack = {};
	int ifindex = br->dev->ifindex;
	struct kstp_obstacle obstacle;
	bool on = !br->mst;
	int err;

	rtnl_unlock();
	err = kstp_rtnl_find_obstacle(net, ifindex, on, &obstacle);
	rtnl_lock();

	br = kstp_br_find(net, ifindex);
	if (!br)
		return -ENODEV;

	kstp_work_sync(br);
	if (br->mst == on || !needs_move(br) || needs_map(br))
		return 0;

	if (!err && obstacle.reason)
		err = -EBUSY;
	if (!err)
		err = kstp_mst_mode_set(br, on, &extack);

	/* With every VLAN in MSTI 0, the mode makes no difference. So keep trying
	 * to leave it only if what was missing is memory.
	 */
	if (err && err != -ENOMEM && err != -ENOBUFS && !on && br->filtering) {
		netdev_info(br->dev, "kstp: MST mode stays on, with every VLAN in MSTI 0 (%pe)\n",
			    ERR_PTR(err));
		br->mst_ours = false;
		err = 0;
	}
	record_outcome(br, err, obstacle.reason ?: extack._msg);
	return err;
}

/* Drops and retakes RTNL. The caller holds a reference to @net. */
void kstp_setup_run(struct net *net, int ifindex)
{
	struct kstp_bridge *br;
	int step, err = 0;

	lockdep_assert_held(&kstp_setup_mutex);
	ASSERT_RTNL();

	for (step = 0; (br = kstp_br_find(net, ifindex)); step++) {
		kstp_work_sync(br);
		if (err || step == MAX_STEPS)
			break;

		if (needs_map(br)) {
			err = step_map(net, br);
		} else if (needs_move(br)) {
			err = step_move(net, br);
		} else {
			record_outcome(br, 0, NULL);
			break;
		}
	}

	if (br) {
		list_del_init(&br->setup_queued);
		set_bit(KSTP_TODO_VLANS, &br->todo);
		kstp_work_serve(br);
	}
}

static void run_queue(struct work_struct *work)
{
	struct kstp_bridge *br;
	struct net *net;

	do {
		mutex_lock(&kstp_setup_mutex);
		rtnl_lock();
		br = list_first_entry_or_null(&queue, struct kstp_bridge,
					      setup_queued);
		net = br ? maybe_get_net(dev_net(br->dev)) : NULL;
		if (br)
			list_del_init(&br->setup_queued);
		if (net) {
			kstp_setup_run(net, br->dev->ifindex);
			put_net(net);
		}
		rtnl_unlock();
		mutex_unlock(&kstp_setup_mutex);
		cond_resched();
	} while (br);
}

void kstp_setup_flush(void)
{
	flush_work(&setup_work);
}

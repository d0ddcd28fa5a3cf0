// SPDX-License-Identifier: GPL-2.0
/* kstp: rapid, multiple and per-VLAN spanning tree for the Linux bridge. */

#include <linux/module.h>

#include "bridge/frames.h"
#include "bridge/link.h"
#include "bridge/notifier.h"
#include "bridge/owner.h"
#include "bridge/setup.h"
#include "bridge/worker.h"
#include "control/netlink.h"
#include "control/sysfs.h"

static bool takeover = true;
module_param(takeover, bool, 0444);
MODULE_PARM_DESC(takeover, "Take over bridges that run the kernel's STP (default: yes)");

const struct kstp_observer kstp_observer = {
	.bridge_added = kstp_sysfs_add_bridge,
	.bridge_removed = kstp_sysfs_remove_bridge,
	.port_added = kstp_sysfs_add_port,
	.port_removed = kstp_sysfs_remove_port,
	.trees_changed = kstp_sysfs_sync_trees,
	.event = kstp_nl_event,
};

/* No bridge is left, but work that one had queued may be. */
static void stop_work(void)
{
	kstp_link_exit();
	kstp_setup_flush();
	kstp_work_exit();
}

static int __init kstp_init(void)
{
	int err;

	err = kstp_sysfs_init();
	if (err)
		return err;
	err = kstp_work_init();
	if (err)
		goto free_sysfs;
	err = kstp_pernet_init();
	if (err)
		goto stop_work;
	err = genl_register_family(&kstp_family);
	if (err)
		goto remove_pernet;
	err = kstp_notifier_init();
	if (err)
		goto remove_family;

	kstp_frames_init();
	if (takeover)
		kstp_owner_take_over();
	return 0;

remove_family:
	genl_unregister_family(&kstp_family);
remove_pernet:
	kstp_pernet_exit();
stop_work:
	stop_work();
free_sysfs:
	kstp_sysfs_exit();
	return err;
}

static void __exit kstp_exit(void)
{
	kstp_owner_hand_back();
	kstp_frames_exit();
	kstp_notifier_exit();
	genl_unregister_family(&kstp_family);
	kstp_setup_flush();
	kstp_pernet_exit();
	stop_work();
	kstp_digest_exit();
	kstp_sysfs_exit();
}

module_init(kstp_init);
module_exit(kstp_exit);

MODULE_DESCRIPTION("RSTP, MSTP and Rapid-PVST+ for the Linux bridge");
MODULE_LICENSE("GPL");
MODULE_VERSION("1.0");

// SPDX-License-Identifier: GPL-2.0
/* Changing a port's settings. */

#include <linux/if_bridge.h>

#include "gate.h"
#include "host.h"
#include "ndo.h"
#include "settings.h"
#include "worker.h"

/* Returns the port with all that the kernel knows of it read, or NULL. */
static struct kstp_brport *find_port(struct net *net, int ifindex,
				     struct netlink_ext_ack *extack)
{
	struct kstp_brport *port = kstp_brport_find(net, ifindex);

	/* Changes to a port that is down come with no event. */
	if (port) {
		kstp_work_add_port(port);
		kstp_work_sync(port->br);
		port = kstp_brport_find(net, ifindex);
	}
	if (!port)
		NL_SET_ERR_MSG_MOD(extack, "The device is not a bridge port");
	return port;
}

/* The kernel's cost has 16 bits and cannot return to automatic. It gets the
 * nearest value, which its own STP would use if it took the bridge back.
 */
static void write_cost(struct kstp_brport *port, u32 cost)
{
	if (!cost && !port->kernel_cost)
		return;

	if (!cost)
		cost = kstp_path_cost(KSTP_COST_TABLE_SHORT, port->link.speed);
	port->kernel_cost = min_t(u32, cost, U16_MAX);
	kstp_ndo_set_port(port, IFLA_BRPORT_COST, port->kernel_cost);
}

/* The ranges that we accept lie within the kernel's, so none of these fails. */
static void write_through(struct kstp_brport *port,
			  const struct kstp_port_config *new)
{
	const struct kstp_port_config *old = &port->config;

	if (new->admin_cost != old->admin_cost)
		write_cost(port, new->admin_cost);
	if (new->priority != old->priority)
		kstp_ndo_set_port(port, IFLA_BRPORT_PRIORITY, new->priority / 4);
	if (new->bpdu_guard != old->bpdu_guard)
		kstp_ndo_set_port(port, IFLA_BRPORT_GUARD, new->bpdu_guard);
	if (new->root_guard != old->root_guard)
		kstp_ndo_set_port(port, IFLA_BRPORT_PROTECT, new->root_guard);
}

static int edit_port(struct kstp_brport *port, const struct kstp_edit *edit)
{
	struct kstp_port_config draft = port->config;
	struct kstp_bridge *br = port->br;
	int err;

	err = edit->apply ? edit->apply(edit, &draft) : 0;
	if (err)
		return err;

	if (draft.pvst_simulation && !KSTP_HAS_TAP) {
		NL_SET_ERR_MSG_MOD(edit->extack,
				   "PVST simulation needs a kernel with CONFIG_NETFILTER_INGRESS");
		return -EOPNOTSUPP;
	}
	if (edit->check)
		return 0;

	err = kstp_tree_settings_reserve(&port->tree_settings, edit->trees,
					 edit->n_trees);
	if (err)
		return err;

	write_through(port, &draft);
	kstp_tree_settings_store(br, port, edit->trees, edit->n_trees);
	kstp_host_lock(br);
	port->config = draft;
	kstp_host_unlock(br);

	kstp_work_add_port(port);
	kstp_work_serve(br);
	return 0;
}

int kstp_brport_edit(struct net *net, int ifindex, const struct kstp_edit *edit)
{
	struct kstp_brport *port;
	int err;

	rtnl_lock();
	port = find_port(net, ifindex, edit->extack);
	err = port ? edit_port(port, edit) : -ENODEV;
	rtnl_unlock();
	return err;
}

static int run_command(struct kstp_brport *port,
		       void (*command)(struct kstp_port *port),
		       struct netlink_ext_ack *extack)
{
	if (!port->core) {
		NL_SET_ERR_MSG_MOD(extack, "kstp does not run this port's bridge");
		return -ENETDOWN;
	}

	kstp_host_lock(port->br);
	command(port->core);
	kstp_host_run_unlock(port->br);
	kstp_work_serve(port->br);
	return 0;
}

int kstp_brport_command(struct net *net, int ifindex,
			void (*command)(struct kstp_port *port),
			struct netlink_ext_ack *extack)
{
	struct kstp_brport *port;
	int err;

	rtnl_lock();
	port = find_port(net, ifindex, extack);
	err = port ? run_command(port, command, extack) : -ENODEV;
	rtnl_unlock();
	return err;
}

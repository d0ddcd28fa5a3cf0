// SPDX-License-Identifier: GPL-2.0
/* Finding our record of a bridge port. */

#include "port.h"

struct kstp_brport *kstp_brport_find(const struct net *net, int ifindex)
{
	return xa_load(&kstp_net(net)->ports, ifindex);
}

/* Events are repeated for a dead device, whose index may be in use again. */
struct kstp_brport *kstp_brport_of(const struct net_device *dev)
{
	struct kstp_brport *port = kstp_brport_find(dev_net(dev), dev->ifindex);

	return port && port->dev == dev ? port : NULL;
}

/* Copies the port's name into IFNAMSIZ bytes, and returns its index. For NULL, only
 * returns 0. Every event does this twice, and strscpy() would take most of its time.
 */
u32 kstp_brport_name(const struct kstp_brport *port, char *name)
{
	if (!port)
		return 0;

	memcpy(name, port->dev->name, IFNAMSIZ - 1);
	name[IFNAMSIZ - 1] = 0;
	return port->dev->ifindex;
}

/* A notifier that runs after ours may veto an enslavement, and we are not told. */
bool kstp_brport_is_enslaved(const struct kstp_brport *port)
{
	return netdev_master_upper_dev_get(port->dev) == port->br->dev;
}

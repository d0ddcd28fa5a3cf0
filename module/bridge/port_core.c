// SPDX-License-Identifier: GPL-2.0
/* Adding a port to its bridge's core, and taking it out again. */

#include "port_core.h"

/* The new port is down, and discards. */
int kstp_port_core_attach(struct kstp_brport *port)
{
	struct kstp_bridge *br = port->br;

	if (port->core)
		return 0;

	kstp_host_lock(br);
	port->core = kstp_port_new(br->sw, port, port->number, &port->config);
	kstp_host_unlock(br);
	if (!port->core)
		return -ENOMEM;

	kstp_stale_mark_vlans(port, 1, KSTP_MAX_ID);
	return 0;
}

/* The whole core has just been freed, and its ports with it. */
void kstp_port_core_forget(struct kstp_brport *port)
{
	lockdep_assert_held(&port->br->lock);
	port->core = NULL;
}

/* Leaves the port's states in the kernel as they are. */
void kstp_port_core_detach(struct kstp_brport *port)
{
	bool has_left = !kstp_brport_is_enslaved(port);
	struct kstp_bridge *br = port->br;

	kstp_host_lock(br);
	if (port->core && has_left)
		kstp_port_farewell(port->core);
	if (port->core)
		kstp_port_free(port->core);
	port->core = NULL;
	kstp_link_take_down(port);
	kstp_host_run_unlock(br);

	kstp_receive_remove_pvst_hook(port);
	kstp_state_detach(port);
	kstp_vlan_detach(port);
}

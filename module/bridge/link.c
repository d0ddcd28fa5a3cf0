// SPDX-License-Identifier: GPL-2.0
/* Telling the core whether a port's link is up, and what kind of link it is. */

#include "../linux/device.h"
#include "../linux/own_address.h"
#include "port.h"

/* A link that came back before we looked may lead somewhere else now. */
static bool link_was_lost(const struct kstp_brport *port)
{
	return !netif_running(port->br->dev) || !kstp_device_is_up(port->dev) ||
	       READ_ONCE(port->faults.carrier_losses) !=
	       atomic_read(&port->dev->carrier_down_count);
}

/* Fills in the part of @link that the device knows. */
void kstp_link_read(struct kstp_brport *port, struct kstp_link *link)
{
	struct kstp_device_facts facts;

	kstp_device_read(port->dev, &facts);
	link->address = kstp_address_for_port(port->br->dev, port->dev, port->number);
	link->aggregate = facts.aggregate;
	link->members = facts.members;
	link->edge = facts.edge;
	link->unreliable = facts.unreliable;
	link->up = facts.up && netif_running(port->br->dev);
	if (link->up) {
		link->speed = facts.speed;
		link->duplex = facts.duplex;
	}
}

/* The core must see this together with the bridge's new address that causes it. */
void kstp_link_update_address(struct kstp_brport *port)
{
	lockdep_assert_held(&port->br->lock);
	port->link.address = kstp_address_for_port(port->br->dev, port->dev, port->number);
	if (port->core)
		kstp_port_set_link(port->core, &port->link);
}

void kstp_link_take_down(struct kstp_brport *port)
{
	lockdep_assert_held(&port->br->lock);
	WRITE_ONCE(port->link.up, false);
	kstp_receive_drop_early(port);
	if (port->core)
		kstp_port_set_link(port->core, &port->link);
}

void kstp_link_update(struct kstp_brport *port, struct kstp_link *link)
{
	lockdep_assert_held(&port->br->lock);

	if (port->link.up && link_was_lost(port)) {
		/* The core has to see the link go before it sees it return. */
		kstp_link_take_down(port);
		kstp_stale_mark_port(port);
		return;
	}

	/* While a bond changes its active slave, it has a carrier but no speed. */
	if (link->aggregate && link->up && port->link.up && !link->speed) {
		link->speed = port->link.speed;
		link->duplex = port->link.duplex;
	}

	WRITE_ONCE(port->faults.carrier_losses,
		   atomic_read(&port->dev->carrier_down_count));
	port->link = *link;
	if (port->core) {
		kstp_port_set_link(port->core, link);
		kstp_receive_replay_early(port);
	}
}

/* Tells the core that the port stops passing frames, and returns whether that was news.
 * With @farewell the peer is told too, under the same lock, so that its answer is ignored.
 */
bool kstp_link_close(struct kstp_brport *port, bool farewell)
{
	if (!READ_ONCE(port->link.up))
		return false;

	kstp_host_lock(port->br);
	if (farewell && port->core)
		kstp_port_farewell(port->core);
	kstp_link_take_down(port);
	kstp_host_run_unlock(port->br);
	return true;
}

/* Tells the core at once if the link was lost, and returns whether it was. A link
 * that comes up waits for the reconciler, which may ask its driver questions.
 */
bool kstp_link_check(struct kstp_brport *port)
{
	return link_was_lost(port) &&
	       kstp_link_close(port, !netif_running(port->br->dev) && kstp_device_is_up(port->dev));
}

/* Whether the port has a link, and the core takes it to lead to no other bridge. */
bool kstp_link_is_edge(struct kstp_brport *port)
{
	struct kstp_port_status status = {};

	kstp_host_lock(port->br);
	if (port->core && port->link.up)
		kstp_port_status(port->core, &status);
	kstp_host_unlock(port->br);
	return status.edge;
}

/* Takes the port out of every tree, until the reconciler succeeds with it. */
void kstp_link_fail(struct kstp_brport *port, const char *what, int err)
{
	struct kstp_bridge *br = port->br;

	if (!port->faults.failed)
		kstp_br_err(br, port->dev, "cannot %s (%pe); discarding\n", what,
			    ERR_PTR(err));
	port->faults.failed = true;

	kstp_host_lock(br);
	port->link.hold = KSTP_BLOCKER_ERROR;
	if (port->core)
		kstp_port_set_link(port->core, &port->link);
	kstp_host_run_unlock(br);

	kstp_stale_mark_vlans(port, 1, KSTP_MAX_ID);
	kstp_stale_retry_port(port);
}

void kstp_link_clear_failure(struct kstp_brport *port)
{
	/* A failed port keeps its gate. The check of the VLAN setup removes it. */
	if (port->faults.failed)
		kstp_stale_mark(port->br, KSTP_STALE_VLAN_SETUP);
	port->faults.failed = false;
}

// SPDX-License-Identifier: GPL-2.0
/* Removing learned addresses.
 *
 * Each flush walks the bridge's whole table, which holds an entry for each VLAN
 * of each port before anything is learned. So flushes are exact, by port and
 * VLAN, while they are cheap, and are merged when they are not. Flushing too
 * much costs some flooding; flushing late costs frames.
 */

#include "../linux/bridge_ops.h"
#include "../linux/chip.h"
#include "../linux/flowtable.h"
#include "flush.h"

/* Table entries that the exact flushes of one turn may visit, and as many again
 * for flushes of whole ports.
 */
#define BUDGET			(2 << 20)
#define ASSUMED_ADDRESSES	2048

/* This many trees change at once only when a link does, so flush the whole port. */
#define MANY_TREES		48

/* Replaces the trees in @ids by the port's VLANs in those trees, and counts them. */
static unsigned int trees_to_vlans(struct kstp_brport *port, unsigned long *ids)
{
	/* Too large for the stack beside the caller's; RTNL guards it. */
	static DECLARE_BITMAP(trees, KSTP_N_IDS);
	struct kstp_bridge *br = port->br;
	u16 vid = 0;

	if (kstp_is_per_vlan(br->settings.protocol))
		return bitmap_weight(ids, KSTP_N_IDS);

	bitmap_copy(trees, ids, KSTP_N_IDS);
	bitmap_zero(ids, KSTP_N_IDS);
	kstp_host_lock(br);
	while ((vid = kstp_port_next_vlan(port->core, vid)))
		if (test_bit(kstp_map_tree(br, vid), trees))
			__set_bit(vid, ids);
	kstp_host_unlock(br);
	return bitmap_weight(ids, KSTP_N_IDS);
}

/* Returns false if the whole port has to be flushed. */
static bool flush_exactly(struct kstp_brport *port, unsigned long *ids,
			  unsigned int *walks_left)
{
	unsigned int vid, n;

	if (!port->br->kernel.filtering || port->offload.active ||
	    bitmap_weight(ids, KSTP_N_IDS) >= MANY_TREES)
		return false;

	n = trees_to_vlans(port, ids);
	if (n > *walks_left || (n > 1 && n == port->n_vlans))
		return false;

	*walks_left -= n;
	for_each_set_bit(vid, ids, KSTP_N_IDS)
		if (kstp_kernel_flush(port->br->dev, port->dev, vid))
			return false;
	return true;
}

static void flush_whole_port(struct kstp_brport *port)
{
	struct kstp_bridge *br = port->br;
	int err;

	if (!port->offload.active) {
		kstp_kernel_flush(br->dev, port->dev, 0);
		return;
	}

	/* Unlike kstp_kernel_flush(), this also removes the addresses that a chip
	 * has reported. It is slower, because it announces the whole port.
	 */
	kstp_kernel_set_port(br->dev, port->dev, IFLA_BRPORT_FLUSH, 1);
	err = kstp_chip_flush(port->dev);
	if (err)
		kstp_br_err(br, port->dev, "the switch chip failed a flush (%pe)\n",
			    ERR_PTR(err));
}

/* While a port with a backup_port has no link, the bridge sends the frames for its
 * addresses to the backup port. So these have to stay.
 */
static bool is_redirected(const struct kstp_brport *port)
{
	return port->kernel.has_backup && !READ_ONCE(port->link.up);
}

static bool any_port_is_redirected(struct kstp_bridge *br)
{
	struct kstp_brport *port;
	unsigned long number;

	xa_for_each(&br->ports, number, port)
		if (is_redirected(port))
			return true;
	return false;
}

static void flush_ports(struct kstp_bridge *br, const unsigned long *numbers, bool too_many)
{
	bool merged = too_many && !any_port_is_redirected(br) &&
		      !kstp_kernel_flush(br->dev, br->dev, 0);
	unsigned int number;

	for_each_set_bit(number, numbers, KSTP_N_PORTS) {
		struct kstp_brport *port = xa_load(&br->ports, number);

		if (port->offload.active || !merged)
			flush_whole_port(port);
	}
}

static void put_off(struct kstp_brport *port)
{
	port->flush_due = true;
	kstp_stale_mark_port(port);
}

/* Carries out the flushes that the core asks for. That of a sealed port may take long,
 * so it waits until the port is read again, and the states come first.
 */
void kstp_flush_apply(struct kstp_bridge *br)
{
	unsigned int walks = BUDGET / (br->vlans.on_ports + ASSUMED_ADDRESSES);
	DECLARE_BITMAP(asked, KSTP_N_PORTS) = {};
	DECLARE_BITMAP(whole, KSTP_N_PORTS) = {};
	unsigned int n, n_whole = 0, walks_left = walks;
	DECLARE_BITMAP(ids, KSTP_N_IDS);
	struct kstp_brport *port;
	bool all;

	ASSERT_RTNL();
	for (n = 0; br->sw && n < KSTP_N_PORTS; n++) {
		kstp_host_lock(br);
		port = kstp_next_flush(br->sw, ids, &all);
		kstp_host_unlock(br);
		if (!port)
			break;

		__set_bit(port->number, asked);
		if (is_redirected(port) || port->seal.gate)
			put_off(port);
		else if (all || !flush_exactly(port, ids, &walks_left))
			n_whole += !__test_and_set_bit(port->number, whole);
	}
	if (!n)
		return;

	flush_ports(br, whole, n_whole > walks);
	for_each_set_bit(n, asked, KSTP_N_PORTS) {
		port = xa_load(&br->ports, n);
		kstp_flowtable_forget(port->dev);
	}
}

/* Makes up for a flush that was left out, unless the port is redirected. */
void kstp_flush_catch_up(struct kstp_brport *port)
{
	if (!port->flush_due || is_redirected(port))
		return;

	port->flush_due = false;
	flush_whole_port(port);
	kstp_flowtable_forget(port->dev);
}

// SPDX-License-Identifier: GPL-2.0
/* PVST+: which frames belong to which VLAN's tree, and the checks that both
 * ends of a link see their VLANs alike.
 */

#include <linux/minmax.h>

#include "core/switch.h"

#define DEFAULT_VLAN	1

/* The instance that standard BPDUs on @port are for, if there is one. */
struct kstp_iport *kstp_ieee_iport(const struct kstp_port *port)
{
	if (!kstp_is_pvst(port->sw->protocol))
		return kstp_iport_at(&port->iports, 0);
	return kstp_find_iport(port, port->link.access ? port->link.pvid : DEFAULT_VLAN);
}

void kstp_pvst_send(struct kstp_iport *ip, const struct kstp_bpdu *bpdu,
		    const struct kstp_extension *extension)
{
	struct kstp_port *port = ip->port;
	bool ieee = ip == kstp_ieee_iport(port);
	struct kstp_bpdu pvst = *bpdu;

	if (ieee)
		kstp_send_bpdu(port, bpdu, 0, extension);
	if (port->link.access)
		return;

	pvst.pvst = true;
	pvst.vlan = ip->vid;
	kstp_send_bpdu(port, &pvst, ip->vid == port->link.pvid ? 0 : ip->vid,
		       ieee ? NULL : extension);
}

/* A port whose native VLAN is wrong stays designated, so that its neighbour keeps
 * hearing from it and stays blocked too.
 */
bool kstp_pvst_admits(struct kstp_iport *ip)
{
	ip->pvst.waited = true;
	return ip->block.blocker != KSTP_BLOCKER_PVID_MISMATCH;
}

/* A neighbour that lacks a VLAN does not answer in it, but is still a bridge. */
bool kstp_pvst_may_become_edge(const struct kstp_port *port)
{
	return !(port->neighbour.heard && kstp_is_pvst(port->sw->protocol));
}

/* The port falls back on 802.1D only after its migration delay. */
static bool faces_802_1d(const struct kstp_iport *ieee)
{
	const struct kstp_neighbour *neighbour = &ieee->port->neighbour;

	return neighbour->heard &&
	       (!ieee->ppm.send_rstp || (neighbour->speaks_stp && !neighbour->heard_pvst));
}

/* A plain 802.1D neighbour passes a VLAN's BPDUs only once it forwards itself,
 * so a VLAN that has heard nothing from one waits that long before it first
 * opens. True if it has begun to.
 */
bool kstp_pvst_await_cst(struct kstp_iport *ip)
{
	struct kstp_port *port = ip->port;
	struct kstp_iport *ieee;

	if (!ip->vid || ip->pvst.waited)
		return false;

	/* With a short forward delay, the neighbour is known only when learning ends. */
	ip->pvst.waited = ip->members->pst.learn;
	ieee = kstp_ieee_iport(port);
	if (!ieee || ieee == ip || !faces_802_1d(ieee))
		return false;

	ip->pvst.waited = true;
	kstp_start(ip, &ip->members->prt.fd_while,
		   2 * kstp_fwd_delay(ieee) + kstp_hello_time(ip) -
		   min(kstp_forward_delay(ip), kstp_fwd_delay(ieee)));
	return true;
}

static void inconsistent(struct kstp_port *port, u16 vid, enum kstp_blocker why,
			 const struct kstp_bpdu *bpdu)
{
	struct kstp_iport *ip = kstp_find_iport(port, vid);

	if (!ip)
		return;

	kstp_block(ip, why, bpdu->bridge_id,
		   3 * max(kstp_bpdu_hello_time(bpdu), kstp_hello_time(ip)));
	if (why == KSTP_BLOCKER_PVID_MISMATCH &&
	    ip->members->info.is == KSTP_INFO_RECEIVED)
		kstp_info_aged(ip->members);
}

/* The next BPDU that is wrong holds them again. */
static void release(struct kstp_port *port)
{
	struct kstp_iport *ip;

	port->pvst.wrong_native = false;
	kstp_for_each_iport(ip, port)
		if (ip->block.blocker == KSTP_BLOCKER_PORT_TYPE ||
		    ip->block.blocker == KSTP_BLOCKER_PVID_MISMATCH)
			kstp_unblock(ip);
}

/* An untagged BPDU names the neighbour's native VLAN. */
static void check_native(struct kstp_port *port, const struct kstp_bpdu *bpdu)
{
	if (bpdu->vlan != port->link.pvid) {
		port->pvst.wrong_native = true;
	} else if (port->pvst.wrong_native &&
		   kstp_same_address(bpdu->bridge_id, port->block.offender)) {
		release(port);
		kstp_settle(port->sw);
	}
}

void kstp_pvst_receive(struct kstp_port *port, const struct kstp_bpdu *bpdu, u16 vid)
{
	struct kstp_iport *ip;

	if (!vid && bpdu->vlan && !port->link.access)
		check_native(port, bpdu);

	vid = vid ?: port->link.pvid;
	if (port->link.access) {
		inconsistent(port, port->link.pvid, KSTP_BLOCKER_PORT_TYPE, bpdu);
	} else if (bpdu->vlan && bpdu->vlan != vid) {
		inconsistent(port, vid, KSTP_BLOCKER_PVID_MISMATCH, bpdu);
		inconsistent(port, bpdu->vlan, KSTP_BLOCKER_PVID_MISMATCH, bpdu);
	} else if (vid != DEFAULT_VLAN) {
		/* VLAN 1's tree goes by the standard BPDU that comes with this. */
		ip = kstp_find_iport(port, vid);
		if (ip)
			kstp_iport_receive(ip, bpdu);
	}
}

static void start_over(struct kstp_iport *ip)
{
	if (!ip || !ip->enabled)
		return;

	kstp_iport_enable(ip, false);
	kstp_settle(ip->port->sw);
	kstp_iport_enable(ip, true);
}

/* Untagged frames now join other VLANs, about which nothing was agreed. */
void kstp_pvst_link_changed(struct kstp_port *port, const struct kstp_link *old)
{
	struct kstp_iport *ip;

	if (!kstp_is_pvst(port->sw->protocol) || !port->neighbour.heard)
		return;

	if (old->pvid == port->link.pvid && old->access == port->link.access)
		return;

	release(port);
	kstp_for_each_iport(ip, port)
		kstp_peering_update_iport(ip);

	if (old->pvid != port->link.pvid) {
		start_over(kstp_find_iport(port, old->pvid));
		start_over(kstp_find_iport(port, port->link.pvid));
	} else {
		ip = kstp_find_iport(port, port->link.pvid);
		if (ip)
			kstp_announce(ip);
	}
}

bool kstp_port_wants_pvst(const struct kstp_port *port)
{
	return kstp_is_pvst(port->sw->protocol) || kstp_may_simulate(port) ||
	       port->sw->handover.relay_while;
}

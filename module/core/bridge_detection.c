// SPDX-License-Identifier: GPL-2.0
/* Bridge Detection, 13.33. There is one for each physical port, however many
 * instances it is in.
 */

#include <linux/minmax.h>

#include "machines.h"

static void set_oper_edge(struct kstp_port *port, bool edge)
{
	struct kstp_iport *ip;

	if (edge == port->oper_edge)
		return;

	port->oper_edge = edge;
	kstp_for_each_iport(ip, port) {
		kstp_trace(ip->members, "BDM", edge ? "EDGE" : "NOT_EDGE");
		kstp_wake_iport(ip);
	}
}

/* For a port that may have a new neighbour. */
void kstp_edge_reset(struct kstp_port *port)
{
	port->heard = false;
	port->heard_pvst = false;
	port->silent_peer = false;
	set_oper_edge(port, port->config.admin_edge == KSTP_EDGE_ON);
}

/* For a port whose edge setting changed. */
void kstp_edge_configure(struct kstp_port *port)
{
	if (port->config.admin_edge == KSTP_EDGE_AUTO && !port->heard) {
		kstp_edge_delay_start(port);
		if (port->enabled)
			return;
	}
	set_oper_edge(port, port->config.admin_edge == KSTP_EDGE_ON && !port->heard);
}

/* Silence proves nothing about a neighbour that has no duty to answer: an
 * 802.1D bridge, one that knows nothing of a VLAN's tree, or one beyond a link
 * that has lost frames before.
 */
static bool may_become_edge(const struct kstp_port *port)
{
	if (port->config.admin_edge != KSTP_EDGE_AUTO || port->silent_peer ||
	    (port->config.assurance && !port->config.bpdu_filter))
		return false;
	return kstp_rstp_version(port->sw) &&
	       !(port->heard && kstp_is_pvst(port->sw->protocol));
}

/* EdgeDelay. A neighbour answers once a hello, which may be longer than that. */
void kstp_edge_delay_start(struct kstp_port *port)
{
	struct kstp_iport *ip = kstp_iport_at(&port->iports, 0);
	u32 delay = KSTP_MIGRATE_TIME;

	port->edge_delay_while = 0;
	if (!ip || !port->enabled || !may_become_edge(port))
		return;

	if (!port->p2p)
		delay = kstp_max_age(ip);
	if (port->heard)
		delay = max_t(u32, delay, kstp_hello_time(port->sw) + KSTP_SECOND);
	kstp_start_port(port, &port->edge_delay_while, delay);
}

void kstp_edge_delay_expired(struct kstp_port *port)
{
	struct kstp_iport *ip;

	if (!may_become_edge(port))
		return;

	kstp_for_each_iport(ip, port) {
		struct kstp_member *cist = ip->members;

		if (ip->send_rstp && cist->proposing &&
		    kstp_member_guard(cist) == KSTP_BLOCKER_NONE) {
			set_oper_edge(port, true);
			return;
		}
	}
}

void kstp_edge_heard(struct kstp_port *port, const struct kstp_bpdu *bpdu)
{
	struct kstp_iport *ip = kstp_iport_at(&port->iports, 0);

	port->heard = true;
	port->silent_peer = bpdu->pvst || bpdu->type == KSTP_BPDU_CONFIG ||
			    bpdu->type == KSTP_BPDU_TCN;
	set_oper_edge(port, false);

	port->edge_delay_while = 0;
	if (ip && ip->members->proposing)
		kstp_edge_delay_start(port);
}

// SPDX-License-Identifier: GPL-2.0
/* Port Protocol Migration, 13.32. The machine is in SENSING unless mdelayWhile
 * runs, and then sendRSTP tells the other two states apart.
 */

#include "machines.h"

static void set_send_rstp(struct kstp_iport *ip, bool send_rstp)
{
	struct kstp_member *m = ip->members;

	ip->rcvd_rstp = false;
	ip->mdelay_while = 0;
	if (ip->enabled && kstp_rstp_version(m->tree->sw))
		kstp_start(ip, &ip->mdelay_while, KSTP_MIGRATE_TIME);
	if (send_rstp == ip->send_rstp)
		return;

	ip->send_rstp = send_rstp;
	if (!ip->enabled)
		return;

	kstp_tree_event(m->tree, ip->port, KSTP_EVENT_TYPE_MIGRATION,
			kstp_sending(ip), ip->port->neighbour);
	kstp_reselect(m);
	kstp_new_info(m);
	kstp_wake_iport(ip);
}

enum kstp_protocol kstp_sending(const struct kstp_iport *ip)
{
	if (ip->send_rstp)
		return ip->port->sw->protocol;
	return ip->vid ? KSTP_PROTOCOL_PVST : KSTP_PROTOCOL_STP;
}

void kstp_checking_rstp(struct kstp_iport *ip)
{
	kstp_trace(ip->members, "PPM", "CHECKING_RSTP");
	set_send_rstp(ip, kstp_rstp_version(ip->port->sw));
}

void kstp_selecting_stp(struct kstp_iport *ip)
{
	struct kstp_member *m;

	kstp_trace(ip->members, "PPM", "SELECTING_STP");
	set_send_rstp(ip, false);

	/* Whoever agreed is gone, and the newcomer needs the long delays. */
	kstp_for_each_member(m, ip) {
		m->agreed = false;
		if (m->role == KSTP_ROLE_DESIGNATED && !m->forward &&
		    kstp_remaining(m->tree->sw, m->fd_while) < kstp_fwd_delay(ip))
			kstp_start(ip, &m->fd_while, kstp_fwd_delay(ip));
	}
}

/* The standard forgets an RST BPDU that came during the delay. Its sender may
 * send no other, or fall back on hearing us, and then both ends are stuck.
 */
void kstp_sensing(struct kstp_iport *ip)
{
	kstp_trace(ip->members, "PPM", "SENSING");
	if (!ip->send_rstp && ip->rcvd_rstp)
		kstp_checking_rstp(ip);
}

/* updtBPDUVersion(), and the transitions out of SENSING that it leads to. */
void kstp_updt_bpdu_version(struct kstp_iport *ip, const struct kstp_bpdu *bpdu)
{
	if (!kstp_rstp_version(ip->port->sw) || kstp_simulates(ip->port))
		return;

	ip->rcvd_rstp = bpdu->type == KSTP_BPDU_RST || bpdu->type == KSTP_BPDU_MST;
	if (ip->mdelay_while || ip->rcvd_rstp == ip->send_rstp)
		return;

	if (ip->rcvd_rstp)
		kstp_checking_rstp(ip);
	else
		kstp_selecting_stp(ip);
}

void kstp_port_mcheck(struct kstp_port *port)
{
	struct kstp_iport *ip;

	kstp_blame(port->sw, KSTP_CAUSE_CONFIG, port);
	if (kstp_simulates(port))
		port->heard_pvst = false;

	kstp_for_each_iport(ip, port) {
		kstp_checking_rstp(ip);
		if (ip->send_rstp)
			kstp_announce(ip);
	}
}

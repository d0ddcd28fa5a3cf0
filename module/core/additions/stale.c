// SPDX-License-Identifier: GPL-2.0
/* Two additions that get rid of stale information sooner than ageing does. */

#include "core/hooks.h"

/* Permits rely on retractions between peers. Among strangers the frame's source must fit
 * too, as an 802.1w bridge on the same LAN agrees in the name of the designated one.
 */
static bool may_retract(const struct kstp_iport *ip, u64 source)
{
	return kstp_is_peered(ip) || (source == ip->retraction.source &&
				      kstp_has_addition(ip->port->sw, KSTP_ADD_RETRACTION));
}

/* Retraction: information goes as soon as its sender says that it is not designated.
 * The standard keeps it for three hello times. True if @msg has been dealt with.
 */
bool kstp_retract(struct kstp_member *m, const struct kstp_msg *msg)
{
	bool known = m->info.is == KSTP_INFO_RECEIVED && kstp_hook_same_sender(m, msg);
	int order = kstp_vector_cmp(&msg->priority, &m->info.priority);
	struct kstp_iport *ip = kstp_iport_of(m);

	if (kstp_msg_role(msg) == KSTP_WIRE_DESIGNATED) {
		if (known || order < 0)
			ip->retraction.source = msg->source;
		return false;
	}
	if (!known || !may_retract(ip, msg->source))
		return false;

	kstp_info_aged(m);
	kstp_set_tc_flags(m, msg);
	return true;
}

/* Likewise, a neighbour that has left the region no longer leads to its MSTI roots. */
void kstp_retract_mstis(struct kstp_iport *ip, const struct kstp_bpdu *bpdu)
{
	struct kstp_member *m;

	if (ip->rx.rcvd_internal || !may_retract(ip, bpdu->source))
		return;

	kstp_for_each_msti(m, ip)
		if (m->info.is == KSTP_INFO_RECEIVED &&
		    (kstp_is_peered(ip) ||
		     kstp_same_address(m->info.priority.bridge_id, bpdu->bridge_id)))
			kstp_info_aged(m);
}

/* Quick answer: a neighbour that claims to be designated in our place may have come up
 * too late to hear our last BPDU. It is told at once, but only once a hello time.
 */
void kstp_quick_answer(struct kstp_member *m)
{
	struct kstp_iport *ip = kstp_iport_of(m);

	if (m->prt.role != KSTP_ROLE_DESIGNATED || ip->quick_answer.answered || !ip->port->p2p ||
	    kstp_uses_permits(ip) || !kstp_has_addition(m->tree->sw, KSTP_ADD_QUICK_ANSWER))
		return;

	ip->quick_answer.answered = true;
	kstp_new_info(m);
}

void kstp_quick_answer_hello(struct kstp_iport *ip)
{
	ip->quick_answer.answered = false;
}

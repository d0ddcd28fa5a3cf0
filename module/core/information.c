// SPDX-License-Identifier: GPL-2.0
/* Port Information, 13.35. A message is handled as it arrives, so the machine
 * is always found in DISABLED, AGED or CURRENT.
 */

#include <linux/minmax.h>

#include "machines.h"

#define OLD_WAY_TIME	(4 * KSTP_SECOND)

enum rcvd_info {
	SUPERIOR_DESIGNATED_INFO,
	REPEATED_DESIGNATED_INFO,
	INFERIOR_DESIGNATED_INFO,
	INFERIOR_ROOT_ALTERNATE_INFO,
	RETRACTED_INFO,
	OTHER_INFO,
};

static void enter(const struct kstp_member *m, const char *state)
{
	kstp_trace(m, "PIM", state);
}

/* The members that the flags of a message are for: those of a BPDU from
 * outside the region hold for every tree.
 */
static struct kstp_member *flags_end(struct kstp_member *m)
{
	struct kstp_iport *ip = kstp_iport_of(m);

	return m + (ip->rcvd_internal ? 1 : m->tree->instance->n_trees);
}

static u32 three_hellos(const struct kstp_member *m)
{
	const struct kstp_member *cist = kstp_iport_of(m)->members;

	return 3 * cist->port_priority.times.hello_time * KSTP_SECOND;
}

/* recordMastered() */
static void record_mastered(struct kstp_member *m, bool mastered)
{
	m->tree->n_mastered += mastered - m->mastered;
	m->mastered = mastered;
}

void kstp_info_disabled(struct kstp_member *m)
{
	enter(m, "DISABLED");
	m->proposing = false;
	m->proposed = false;
	m->agree = false;
	m->agreed = false;
	m->tc_heard = false;
	m->rcvd_info_while = 0;
	m->info_is = KSTP_INFO_DISABLED;
	record_mastered(m, false);
	kstp_reselect(m);
}

void kstp_info_aged(struct kstp_member *m)
{
	enter(m, "AGED");
	m->rcvd_info_while = 0;
	m->info_is = KSTP_INFO_AGED;
	kstp_reselect(m);
}

void kstp_info_expired(struct kstp_member *m)
{
	kstp_port_of(m)->silent_peer = true;
	kstp_loop_guard_trip(m);
	kstp_info_aged(m);
}

void kstp_info_update(struct kstp_member *m, const struct kstp_vector *designated)
{
	enter(m, "UPDATE");
	if (m->info_is != KSTP_INFO_MINE ||
	    kstp_vector_cmp(designated, &m->port_priority) > 0)
		m->agreed = false;
	if (m->info_is != KSTP_INFO_MINE)
		m->agree = false;
	if (!m->agreed)
		kstp_set_synced(m, false);

	m->proposing = false;
	m->proposed = false;
	m->port_priority = *designated;
	m->rcvd_info_while = 0;
	m->info_is = KSTP_INFO_MINE;
	kstp_new_info(m);
	kstp_wake(m);
}

/* A bond that fails over has a new neighbour, and nothing left of the old. */
static bool replaces_info(const struct kstp_member *m, const struct kstp_msg *msg)
{
	const struct kstp_port *port = kstp_port_of(m);

	return m->info_is == KSTP_INFO_RECEIVED &&
	       (kstp_same_sender(&msg->priority, &m->port_priority) ||
		(port->link.aggregate && port->p2p));
}

/* rcvInfo() */
static enum rcvd_info rcv_info(const struct kstp_member *m,
			       const struct kstp_msg *msg)
{
	int order = kstp_vector_cmp(&msg->priority, &m->port_priority);
	const struct kstp_iport *ip = kstp_iport_of(m);
	u8 role = msg->flags & KSTP_FLAG_ROLE;
	bool known = replaces_info(m, msg);

	if (role == KSTP_WIRE_MASTER)
		return OTHER_INFO;
	if (role != KSTP_WIRE_DESIGNATED) {
		if (known)
			return RETRACTED_INFO;
		return order >= 0 ? INFERIOR_ROOT_ALTERNATE_INFO : OTHER_INFO;
	}

	if (order < 0)
		return SUPERIOR_DESIGNATED_INFO;
	if (!known)
		return order ? INFERIOR_DESIGNATED_INFO : OTHER_INFO;
	if (order || !kstp_same_times(&msg->priority, &m->port_priority) ||
	    (kstp_is_cist(m) && ip->info_internal != ip->rcvd_internal))
		return SUPERIOR_DESIGNATED_INFO;
	return REPEATED_DESIGNATED_INFO;
}

/* recordProposal() */
static void record_proposal(struct kstp_member *m, const struct kstp_msg *msg)
{
	struct kstp_member *end = flags_end(m);

	m->peer_waits = !(msg->flags & KSTP_FLAG_FORWARDING) && msg->rapid;
	if (!(msg->flags & KSTP_FLAG_PROPOSAL))
		return;

	for (; m < end; m++) {
		m->proposed = true;
		kstp_wake(m);
	}
}

/* Of two ports of one bridge, only the worse may agree, as a Backup Port. */
static bool agrees_with_itself(const struct kstp_member *m, const struct kstp_msg *msg)
{
	return kstp_is_self(m->tree, msg->priority.bridge_id) &&
	       ((msg->flags & KSTP_FLAG_ROLE) == KSTP_WIRE_ROOT ||
		((msg->flags & KSTP_FLAG_ROLE) == KSTP_WIRE_ALTERNATE &&
		 msg->priority.port_id < m->port_id));
}

/* An agreement does not say what it answers. One that names another root, or
 * comes from a Root Port that is not just one bridge further from it, was on its
 * way when our vector changed. The neighbour may be designated by now, and be
 * opening on an agreement of ours that is just as old.
 */
static bool is_agreement(const struct kstp_member *m, const struct kstp_msg *msg)
{
	const struct kstp_vector *ours = &m->port_priority;
	const struct kstp_vector *theirs = &msg->priority;

	if (!(msg->flags & KSTP_FLAG_AGREEMENT) || !kstp_port_of(m)->p2p ||
	    !kstp_iport_of(m)->send_rstp)
		return false;
	if (kstp_root_of(m->tree, theirs) != kstp_root_of(m->tree, ours) ||
	    agrees_with_itself(m, msg))
		return false;

	/* Nothing answers a proposal that the hold count has kept back. */
	if (m->role == KSTP_ROLE_DESIGNATED && m->told.role != KSTP_ROLE_DESIGNATED)
		return false;
	if ((msg->flags & KSTP_FLAG_ROLE) != KSTP_WIRE_ROOT)
		return true;
	if (kstp_iport_of(m)->rcvd_internal)
		return theirs->times.remaining_hops + 1 >= ours->times.remaining_hops;

	/* 802.1w had a bridge add a sixteenth of max age, if that was more. */
	return theirs->times.message_age <=
	       ours->times.message_age + max(1, (ours->times.max_age + 8) / 16);
}

/* recordAgreement() */
static void record_agreement(struct kstp_member *m, const struct kstp_msg *msg)
{
	struct kstp_member *end = flags_end(m);
	bool agreed = is_agreement(m, msg);

	for (; m < end; m++) {
		if (m->agreed != agreed)
			kstp_wake(m);
		m->agreed = agreed;
		if (agreed)
			m->proposing = false;
	}
}

/* recordDispute(). The port waits out the next disputing BPDU, where the
 * standard has it start to learn in between, for as long as the dispute lasts.
 */
static void record_dispute(struct kstp_member *m, const struct kstp_msg *msg)
{
	struct kstp_iport *ip = kstp_iport_of(m);
	struct kstp_member *end = flags_end(m);
	u32 wait;

	if (!(msg->flags & KSTP_FLAG_LEARNING) || m->role != KSTP_ROLE_DESIGNATED)
		return;

	if (!m->disputed)
		kstp_guard_event(m, KSTP_BLOCKER_DISPUTE, msg->priority.bridge_id);

	wait = max_t(u32, kstp_forward_delay(ip),
		     2 * msg->priority.times.hello_time * KSTP_SECOND);
	m->disputed = true;
	for (; m < end; m++) {
		if (m->role != KSTP_ROLE_DESIGNATED)
			continue;
		m->agreed = false;
		kstp_set_state(m, KSTP_STATE_DISCARDING);
		if (kstp_remaining(m->tree->sw, m->fd_while) < wait)
			kstp_start(ip, &m->fd_while, wait);
		kstp_wake(m);
	}
}

/* Whether updtRcvdInfoWhile() would give the message no time to live. */
static bool too_far(const struct kstp_member *m, const struct kstp_msg *msg)
{
	const struct kstp_times *times = &msg->priority.times;

	if (kstp_iport_of(m)->rcvd_internal)
		return times->remaining_hops <= 1;
	return times->message_age >= times->max_age;
}

static void repeated_designated(struct kstp_member *m, const struct kstp_msg *msg)
{
	record_proposal(m, msg);
	kstp_set_tc_flags(m, msg);
	record_agreement(m, msg);
	kstp_start(kstp_iport_of(m), &m->rcvd_info_while, three_hellos(m));
}

static bool takes_lan_over(const struct kstp_member *m, const struct kstp_msg *msg)
{
	return !kstp_port_of(m)->p2p && !(msg->flags & KSTP_FLAG_FORWARDING) &&
	       !kstp_same_sender(&msg->priority, &m->port_priority);
}

static bool brings_legacy_root(const struct kstp_member *m, const struct kstp_msg *msg)
{
	u64 old = m->port_priority.root_id, new = msg->priority.root_id;

	return !msg->rapid && new < old && !kstp_same_address(new, old);
}

/* The bridge that served a shared LAN may not have cut its old way to the root
 * yet, and an 802.1D bridge leaves that to others. Until it is cut, a better
 * vector passed on from here could come round to that way and close a loop.
 */
static void await_old_way(struct kstp_member *m, const struct kstp_msg *msg)
{
	if (m->info_is != KSTP_INFO_RECEIVED || !kstp_rstp_version(m->tree->sw) ||
	    !(takes_lan_over(m, msg) || brings_legacy_root(m, msg)))
		return;

	kstp_start(kstp_iport_of(m), &m->rb_while, OLD_WAY_TIME);
	if (m->role == KSTP_ROLE_ROOT)
		kstp_discard(m);
}

static void superior_designated(struct kstp_member *m, const struct kstp_msg *msg)
{
	struct kstp_iport *ip = kstp_iport_of(m);
	struct kstp_member *end = flags_end(m);
	struct kstp_switch *sw = m->tree->sw;
	bool worse;

	/* Recording it, only to age it at once, would stir the tree each hello. */
	if (too_far(m, msg)) {
		sw->too_far_until = sw->now + 3 * KSTP_SECOND *
					      msg->priority.times.hello_time;
		if (replaces_info(m, msg))
			kstp_info_aged(m);
		return;
	}

	await_old_way(m, msg);
	worse = m->info_is != KSTP_INFO_RECEIVED ||
		kstp_vector_cmp(&msg->priority, &m->port_priority) > 0;
	if (kstp_is_cist(m))
		ip->info_internal = ip->rcvd_internal;
	m->port_priority = msg->priority;
	m->info_is = KSTP_INFO_RECEIVED;
	repeated_designated(m, msg);

	for (struct kstp_member *each = m; each < end; each++) {
		each->proposing = false;
		if (worse)
			each->agree = false;
		if (!each->agreed)
			kstp_set_synced(each, false);
		kstp_wake(each);
	}
	kstp_reselect(m);
}

static void inferior_designated(struct kstp_member *m, const struct kstp_msg *msg)
{
	struct kstp_iport *ip = kstp_iport_of(m);

	record_dispute(m, msg);

	/* Whatever the neighbour agreed to, it has since taken back. */
	if (m->agreed && !m->forward) {
		m->agreed = false;
		kstp_wake(m);
	}

	/* The neighbour may have come up too late to hear our last BPDU. */
	if (m->role == KSTP_ROLE_DESIGNATED && !ip->answered) {
		ip->answered = true;
		kstp_new_info(m);
	}
}

void kstp_info_receive(struct kstp_member *m, const struct kstp_msg *msg)
{
	bool master = msg->flags & KSTP_FLAG_MASTER;

	if (!kstp_is_cist(m))
		record_mastered(m, master && kstp_port_of(m)->p2p);

	switch (rcv_info(m, msg)) {
	case SUPERIOR_DESIGNATED_INFO:
		enter(m, "SUPERIOR_DESIGNATED");
		superior_designated(m, msg);
		break;
	case REPEATED_DESIGNATED_INFO:
		enter(m, "REPEATED_DESIGNATED");
		repeated_designated(m, msg);
		break;
	case INFERIOR_DESIGNATED_INFO:
		enter(m, "INFERIOR_DESIGNATED");
		inferior_designated(m, msg);
		break;
	case INFERIOR_ROOT_ALTERNATE_INFO:
		enter(m, "NOT_DESIGNATED");
		record_agreement(m, msg);
		kstp_set_tc_flags(m, msg);
		break;
	case RETRACTED_INFO:
		/* The port that we hold for designated says that it is not. */
		kstp_info_aged(m);
		kstp_set_tc_flags(m, msg);
		break;
	case OTHER_INFO:
		enter(m, "OTHER");
		kstp_set_tc_flags(m, msg);
		break;
	}
}

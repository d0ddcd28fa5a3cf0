// SPDX-License-Identifier: GPL-2.0
/* Port Information, 13.35. A message is handled as it arrives, so the machine
 * is always found in DISABLED, AGED or CURRENT.
 */

#include "core/hooks.h"

enum rcvd_info {
	SUPERIOR_DESIGNATED_INFO,
	REPEATED_DESIGNATED_INFO,
	INFERIOR_DESIGNATED_INFO,
	INFERIOR_ROOT_ALTERNATE_INFO,
	OTHER_INFO,
};

static void enter(const struct kstp_member *m, const char *state)
{
	kstp_trace(m, "PIM", state);
}

/* The flags of a BPDU from outside the region hold for every tree. */
static struct kstp_member *flags_end(struct kstp_member *m)
{
	return m + (kstp_iport_of(m)->rx.rcvd_internal ? 1 : m->tree->instance->n_trees);
}

static void set_mastered(struct kstp_member *m, bool mastered)
{
	m->tree->info.n_mastered += mastered - m->info.mastered;
	m->info.mastered = mastered;
}

/* betterorsameInfo() */
static bool better_or_same_info(const struct kstp_member *m, enum kstp_info_is is,
				const struct kstp_vector *priority)
{
	return m->info.is == is && kstp_vector_cmp(priority, &m->info.priority) <= 0;
}

void kstp_info_disabled(struct kstp_member *m)
{
	enter(m, "DISABLED");
	m->prt.proposing = false;
	m->info.proposed = false;
	m->prt.agree = false;
	m->info.agreed = false;
	m->info.disputed = false;
	m->info.rcvd_info_while = 0;
	m->info.is = KSTP_INFO_DISABLED;
	set_mastered(m, false);
	kstp_reselect(m);
}

void kstp_info_aged(struct kstp_member *m)
{
	enter(m, "AGED");
	m->info.rcvd_info_while = 0;
	m->info.is = KSTP_INFO_AGED;
	kstp_reselect(m);
}

/* rcvdInfoWhile has run out. */
void kstp_info_expired(struct kstp_member *m)
{
	kstp_hook_info_expired(m);
	kstp_info_aged(m);
}

void kstp_info_update(struct kstp_member *m, const struct kstp_vector *designated)
{
	enter(m, "UPDATE");
	m->prt.proposing = false;
	m->info.proposed = false;
	m->info.agreed &= better_or_same_info(m, KSTP_INFO_MINE, designated);
	kstp_set_synced(m, m->prt.synced && m->info.agreed);
	m->info.priority = *designated;
	m->info.rcvd_info_while = 0;
	m->info.is = KSTP_INFO_MINE;
	kstp_new_info(m);
	kstp_wake(m);
}

/* rcvInfo(). A sender that enters or leaves the region has changed its information. */
static enum rcvd_info rcv_info(const struct kstp_member *m, const struct kstp_msg *msg)
{
	int order = kstp_vector_cmp(&msg->priority, &m->info.priority);
	const struct kstp_iport *ip = kstp_iport_of(m);

	if (kstp_msg_role(msg) == KSTP_WIRE_MASTER)
		return OTHER_INFO;
	if (kstp_msg_role(msg) != KSTP_WIRE_DESIGNATED)
		return order >= 0 ? INFERIOR_ROOT_ALTERNATE_INFO : OTHER_INFO;

	if (order < 0)
		return SUPERIOR_DESIGNATED_INFO;
	if (m->info.is != KSTP_INFO_RECEIVED || !kstp_hook_same_sender(m, msg))
		return INFERIOR_DESIGNATED_INFO;
	if (order || !kstp_same_times(&msg->priority, &m->info.priority) ||
	    (kstp_is_cist(m) && ip->info.info_internal != ip->rx.rcvd_internal))
		return SUPERIOR_DESIGNATED_INFO;
	return REPEATED_DESIGNATED_INFO;
}

/* recordMastered() */
static void record_mastered(struct kstp_member *m, const struct kstp_msg *msg)
{
	struct kstp_iport *ip = kstp_iport_of(m);

	if (!kstp_is_cist(m))
		set_mastered(m, (msg->flags & KSTP_FLAG_MASTER) && ip->port->p2p);
	else if (!ip->rx.rcvd_internal)
		kstp_for_each_msti(m, ip)
			set_mastered(m, false);
}

/* recordProposal() */
static void record_proposal(struct kstp_member *m, const struct kstp_msg *msg)
{
	struct kstp_member *end = flags_end(m);

	if (!(msg->flags & KSTP_FLAG_PROPOSAL))
		return;

	for (; m < end; m++) {
		m->info.proposed = true;
		kstp_wake(m);
	}
}

/* recordAgreement() */
static void record_agreement(struct kstp_member *m, const struct kstp_msg *msg)
{
	bool agreed = (msg->flags & KSTP_FLAG_AGREEMENT) && kstp_port_of(m)->p2p &&
		      kstp_rstp_version(m->tree->sw) && kstp_hook_accepts_agreement(m, msg);
	struct kstp_member *end = flags_end(m);

	for (; m < end; m++) {
		if (m->info.agreed != agreed)
			kstp_wake(m);
		m->info.agreed = agreed;
		m->prt.proposing &= !agreed;
	}
}

/* recordDispute() */
static void record_dispute(struct kstp_member *m, const struct kstp_msg *msg)
{
	struct kstp_member *end = flags_end(m);

	if (!(msg->flags & KSTP_FLAG_LEARNING))
		return;

	for (; m < end; m++) {
		m->info.disputed = true;
		m->info.agreed = false;
		kstp_wake(m);
	}
}

/* Whether information that arrives with @times has come too far to be kept. */
bool kstp_info_is_too_old(const struct kstp_member *m, const struct kstp_times *times)
{
	return kstp_iport_of(m)->rx.rcvd_internal ? times->remaining_hops <= 1 :
						    times->message_age >= times->max_age;
}

void kstp_warn_too_far(struct kstp_switch *sw, const struct kstp_times *times)
{
	kstp_warn(&sw->warnings.too_far_until, sw, 3 * times->hello_time * KSTP_SECOND);
}

/* updtRcvdInfoWhile(); false if that leaves the timer at zero. */
static bool updt_rcvd_info_while(struct kstp_member *m)
{
	const struct kstp_times *times = &m->info.priority.times;

	if (kstp_info_is_too_old(m, times))
		return false;

	kstp_start(kstp_iport_of(m), &m->info.rcvd_info_while, 3 * times->hello_time * KSTP_SECOND);
	return true;
}

static void superior_designated(struct kstp_member *m, const struct kstp_msg *msg)
{
	struct kstp_iport *ip = kstp_iport_of(m);

	enter(m, "SUPERIOR_DESIGNATED");
	if (kstp_is_cist(m))
		ip->info.info_internal = ip->rx.rcvd_internal;
	m->info.agreed = false;
	m->prt.proposing = false;
	record_proposal(m, msg);
	kstp_set_tc_flags(m, msg);
	m->prt.agree &= better_or_same_info(m, KSTP_INFO_RECEIVED, &msg->priority);
	record_agreement(m, msg);
	kstp_set_synced(m, m->prt.synced && m->info.agreed);
	m->info.priority = msg->priority;
	m->info.is = KSTP_INFO_RECEIVED;
	kstp_wake(m);

	if (updt_rcvd_info_while(m)) {
		kstp_reselect(m);
		return;
	}
	kstp_warn_too_far(m->tree->sw, &msg->priority.times);
	kstp_info_aged(m);
}

/* RECEIVE, and the states that follow it. */
void kstp_info_receive(struct kstp_member *m, struct kstp_msg *msg)
{
	record_mastered(m, msg);
	if (!kstp_hook_message_in(m, msg))
		return;

	switch (rcv_info(m, msg)) {
	case SUPERIOR_DESIGNATED_INFO:
		superior_designated(m, msg);
		break;
	case REPEATED_DESIGNATED_INFO:
		enter(m, "REPEATED_DESIGNATED");
		record_proposal(m, msg);
		kstp_set_tc_flags(m, msg);
		record_agreement(m, msg);
		updt_rcvd_info_while(m);
		break;
	case INFERIOR_DESIGNATED_INFO:
		enter(m, "INFERIOR_DESIGNATED");
		record_dispute(m, msg);
		kstp_hook_inferior_designated(m, msg);
		break;
	case INFERIOR_ROOT_ALTERNATE_INFO:
		enter(m, "NOT_DESIGNATED");
		record_agreement(m, msg);
		kstp_set_tc_flags(m, msg);
		break;
	case OTHER_INFO:
		enter(m, "OTHER");
		break;
	}
}

// SPDX-License-Identifier: GPL-2.0
/* Questions and answers between peers.
 *
 * A standard agreement does not say which proposal it answers. Between peers, a BPDU
 * with a new question has a new sequence number, and each BPDU echoes the last number
 * that its sender heard. An answer counts only if its echo lies between the number
 * that first carried the question and the newest number sent. So the numbers may
 * wrap and may start anywhere, and a wrong one has no effect beyond its own BPDU.
 *
 * This file asks, answers and repeats. feasibility.c, detour.c, permit.c and
 * region_exit.c decide what to ask, and what the answers are.
 */

#include <linux/minmax.h>

#include "core/switch.h"

#define FIRST_RETRY	100
#define SLOWEST_RETRY	1600

/* Less than the two forward delays after which the standard would open the port. */
#define GIVE_UP_TIME	(3 * KSTP_SECOND)

/* Whether the peer runs the tree of @m. Outside the region it runs only the CIST. */
bool kstp_exchanges(const struct kstp_member *m)
{
	const struct kstp_iport *ip = kstp_iport_of(m);

	return ip->exchange.active && (kstp_is_cist(m) || ip->rx.rcvd_internal);
}

/* Voids all answers to the earlier questions of @m. */
void kstp_ask(struct kstp_member *m)
{
	m->question.due = true;
	kstp_queue(kstp_iport_of(m));
}

void kstp_ask_link(struct kstp_iport *ip)
{
	ip->exchange.link.due = true;
	ip->exchange.link_open = true;
	kstp_queue(ip);
}

void kstp_answer_may_change(struct kstp_member *m)
{
	if (m && m->question.peer_wants)
		kstp_queue(kstp_iport_of(m));
}

static u8 wants(const struct kstp_member *m)
{
	return (m->feasibility.outdated || kstp_detour_asks(m) ? KSTP_TREE_CONFIRM : 0) |
	       (kstp_wants_permit(m) ? KSTP_TREE_PERMIT : 0);
}

static u8 answers(struct kstp_member *m)
{
	u8 wanted = m->question.peer_wants, flags = 0;

	if ((wanted & KSTP_TREE_CONFIRM) && kstp_may_confirm(m))
		flags |= KSTP_TREE_CONFIRM;
	if ((wanted & KSTP_TREE_PERMIT) && kstp_may_permit(m))
		flags |= KSTP_TREE_PERMIT;
	return flags;
}

static void reset_member(struct kstp_member *m)
{
	m->question = (struct kstp_question) { .due = true };
	kstp_feasibility_reset(m);
	kstp_permit_reset(m);
}

/* What forwards already goes on forwarding, as it did under the standard's rules. */
void kstp_exchange_start(struct kstp_iport *ip)
{
	struct kstp_exchange *x = &ip->exchange;
	struct kstp_switch *sw = ip->port->sw;
	struct kstp_member *m;

	if (x->active)
		return;

	/* Far from the numbers that answers to an earlier life of @ip may still echo. */
	sw->peering.n_starts++;
	*x = (struct kstp_exchange) {
		.sequence = sw->peering.nonce + sw->peering.n_starts * 0x9e3779b9,
		.active = true,
	};
	kstp_for_each_member(m, ip) {
		reset_member(m);
		kstp_permit_inherit(m);
		kstp_feasibility_sent(m);
		x->met |= kstp_stays_open(m);
	}
	kstp_exit_inherit(ip);
	kstp_ask_link(ip);
	kstp_review_states(ip);
}

void kstp_exchange_stop(struct kstp_iport *ip)
{
	struct kstp_member *m;

	if (!ip->exchange.active)
		return;

	ip->exchange = (struct kstp_exchange) {};
	kstp_for_each_member(m, ip)
		reset_member(m);
	kstp_exit_stop(ip);
	kstp_review_states(ip);
}

/* Sends the peer an extension, and has it answer. */
void kstp_exchange_greet(struct kstp_iport *ip)
{
	if (!ip->exchange.active)
		return;

	ip->exchange.link_open = true;
	ip->exchange.retry = true;
	kstp_queue(ip);
}

/* The neighbour has entered or left our region. */
void kstp_exchange_region_changed(struct kstp_iport *ip)
{
	struct kstp_member *m;

	if (!ip->exchange.active)
		return;

	if (ip->rx.rcvd_internal) {
		kstp_for_each_msti(m, ip)
			kstp_feasibility_sent(m);
	} else {
		kstp_for_each_msti(m, ip)
			reset_member(m);
	}
	kstp_exit_region_changed(ip);
	kstp_review_states(ip);
}

void kstp_exchange_role_changed(struct kstp_member *m, enum kstp_role old)
{
	if (!kstp_iport_of(m)->exchange.active)
		return;

	kstp_permit_reset(m);
	kstp_answer_may_change(m);
	if (m->prt.role == KSTP_ROLE_DESIGNATED) {
		kstp_ask(m);
	} else if (old == KSTP_ROLE_DESIGNATED) {
		/* Our offer may have crossed the peer's, so tell the peer that it is void. */
		kstp_feasibility_withdrawn(m);
		kstp_new_info(m);
	}
}

void kstp_exchange_tree_selected(struct kstp_tree *tree, struct kstp_member *old_port)
{
	struct kstp_vector old = tree->exchange.offer, *offer = &tree->exchange.offer;
	bool worse;

	*offer = tree->selection.root_priority;
	offer->bridge_id = tree->bridge_id;
	offer->port_id = 0;
	worse = kstp_vector_cmp(offer, &old) > 0;

	kstp_feasibility_tree_selected(tree, worse);
	kstp_detour_tree_selected(tree, old_port);
	kstp_permit_tree_selected(tree, worse, old_port);
	if (!tree->index)
		kstp_exit_cist_selected(tree, &old);
	kstp_answer_may_change(tree->selection.root_port);
}

static bool is_answered(const struct kstp_exchange *x, const struct kstp_question *question)
{
	return !question->due &&
	       x->peer_echo - question->asked_in <= x->sequence - question->asked_in;
}

static void receive_tree(struct kstp_member *m, u8 flags, bool asks_anew)
{
	struct kstp_question *question = &m->question;

	if (asks_anew)
		question->answered = 0;
	question->peer_wants = ((flags >> KSTP_TREE_WANT_SHIFT) & KSTP_TREE_ANSWERS) |
			       (flags & KSTP_TREE_CLOSED);
	kstp_answer_may_change(m);
	if (flags & KSTP_TREE_CLOSED)
		kstp_permit_awaited(m);
	if (flags & KSTP_TREE_NEW_CHANGE)
		kstp_changes_told_new(m);

	if (!is_answered(&kstp_iport_of(m)->exchange, question))
		return;
	if (flags & KSTP_TREE_CONFIRM) {
		kstp_feasibility_confirmed(m);
		kstp_detour_confirmed(m);
	}
	if (flags & KSTP_TREE_PERMIT)
		kstp_permit_granted(m);
}

static void receive_link(struct kstp_iport *ip, const struct kstp_bpdu *bpdu,
			 const struct kstp_extension *extension, bool asks_anew)
{
	struct kstp_exchange *x = &ip->exchange;

	if (asks_anew)
		x->link.answered = 0;
	x->link.peer_wants = extension->flags & KSTP_PEER_ASKS ? KSTP_TREE_CONFIRM : 0;
	if (x->link.peer_wants)
		kstp_queue(ip);
	kstp_exit_heard(ip, extension->exit_epoch);

	if (!x->link_open || !(extension->flags & KSTP_PEER_SETTLED) || !is_answered(x, &x->link))
		return;

	x->met = true;
	x->link_open = !kstp_exit_answered(ip, bpdu);
	kstp_review_states(ip);
}

void kstp_exchange_receive(struct kstp_iport *ip, const struct kstp_bpdu *bpdu)
{
	const struct kstp_extension *extension = kstp_received_extension(ip);
	struct kstp_exchange *x = &ip->exchange;
	struct kstp_msti_msg msti;
	struct kstp_member *m;
	bool asks_anew;

	/* In one VLAN, either end may have given up while the other has not. */
	if (extension)
		kstp_peering_update_iport(ip);
	else if (bpdu->pvst && !x->link_open)
		kstp_exchange_greet(ip);
	if (!extension || !x->active)
		return;

	asks_anew = extension->sequence != x->peer_sequence || (extension->flags & KSTP_PEER_RETRY);
	if (extension->echo != x->peer_echo || extension->echo == x->sequence)
		x->unanswered_for = 0;
	x->peer_retried = (extension->flags & KSTP_PEER_RETRY) ||
			  (x->peer_retried && extension->sequence == x->peer_sequence);
	x->peer_sequence = extension->sequence;
	x->peer_echo = extension->echo;
	x->reply |= extension->flags & KSTP_PEER_RETRY;
	if (x->reply)
		kstp_queue(ip);

	receive_link(ip, bpdu, extension, asks_anew);
	receive_tree(ip->members, extension->trees[0], asks_anew);
	for (unsigned int i = 0; ip->rx.rcvd_internal && i < bpdu->n_mstis; i++) {
		kstp_msti_decode(bpdu->frame, i, &msti);
		m = kstp_msti_member(ip, &msti);
		if (m)
			receive_tree(m, extension->trees[1 + i], asks_anew);
	}
}

/* The peer claims to be designated with a worse offer than ours. Unless ours is still on
 * its way, the peer has dropped it, while it had a better one that it could not yet make.
 * An offer that is too old would only be dropped again.
 */
void kstp_exchange_inferior(struct kstp_member *m)
{
	const struct kstp_exchange *x = &kstp_iport_of(m)->exchange;

	if (m->prt.role == KSTP_ROLE_DESIGNATED && kstp_exchanges(m) &&
	    x->peer_echo == x->sequence && !kstp_info_is_too_old(m, &m->info.priority.times))
		kstp_new_info(m);
}

/* The standard takes a better offer that is too old, ages it out and answers. Peers have no
 * hold count, and would keep answering each other. True if @msg is such an offer.
 */
bool kstp_exchange_drops(const struct kstp_member *m, const struct kstp_msg *msg)
{
	if (!kstp_info_is_too_old(m, &msg->priority.times) || !kstp_exchanges(m) ||
	    m->info.is != KSTP_INFO_MINE || kstp_msg_role(msg) != KSTP_WIRE_DESIGNATED ||
	    kstp_vector_cmp(&msg->priority, &m->info.priority) >= 0)
		return false;

	kstp_warn_too_far(m->tree->sw, &msg->priority.times);
	return true;
}

/* A port can ask for a permit only in a BPDU that shows it as designated. */
static bool can_ask(const struct kstp_member *m)
{
	return kstp_told_designated(m) || !kstp_offer_is_held(m);
}

static bool member_has_news(struct kstp_member *m)
{
	const struct kstp_question *question = &m->question;

	if (answers(m) & ~question->answered)
		return true;
	return wants(m) && can_ask(m) &&
	       (question->due || (kstp_awaits_permit(m) && !question->told_closed));
}

bool kstp_exchange_has_news(struct kstp_iport *ip)
{
	struct kstp_exchange *x = &ip->exchange;
	struct kstp_member *m;
	bool news;

	if (!x->active)
		return false;

	news = x->retry || x->reply || x->link.due;
	if (x->link.peer_wants && !x->link.answered)
		news |= !kstp_wait_for_blocks(ip);
	kstp_for_each_member(m, ip)
		news |= kstp_exchanges(m) && (member_has_news(m) || m->changes.tell_new);
	return news;
}

/* True if @question was due. All that are due in one BPDU share a number. */
static bool number(struct kstp_exchange *x, struct kstp_question *question)
{
	if (!question->due)
		return false;

	question->due = false;
	question->asked_in = x->sequence + 1;
	return true;
}

static u8 compose_tree(struct kstp_member *m, bool *is_new)
{
	struct kstp_question *question = &m->question;
	u8 flags = 0;

	if (wants(m) && (kstp_told_designated(m) || m->prt.role != KSTP_ROLE_DESIGNATED)) {
		*is_new |= number(&kstp_iport_of(m)->exchange, question);
		flags = wants(m) << KSTP_TREE_WANT_SHIFT;
	}
	question->told_closed = flags && kstp_awaits_permit(m);
	question->answered = answers(m);
	kstp_feasibility_sent(m);

	return flags | question->answered | (question->told_closed ? KSTP_TREE_CLOSED : 0) |
	       (kstp_changes_tell_new(m) ? KSTP_TREE_NEW_CHANGE : 0);
}

static bool has_open_question(struct kstp_iport *ip)
{
	struct kstp_member *m;

	kstp_for_each_member(m, ip)
		if (kstp_exchanges(m) && wants(m))
			return true;
	return ip->exchange.link_open;
}

static void await_answers(struct kstp_iport *ip, bool is_new)
{
	struct kstp_exchange *x = &ip->exchange;

	if (!has_open_question(ip) || (x->retry_while && !is_new))
		return;

	x->retry_time = is_new ? FIRST_RETRY : clamp(2 * x->retry_time, FIRST_RETRY, SLOWEST_RETRY);
	kstp_start(ip, &x->retry_while, x->retry_time);
}

/* For the BPDU that has just been composed. False if it gets no extension. */
bool kstp_exchange_compose(struct kstp_iport *ip, struct kstp_extension *extension)
{
	struct kstp_exchange *x = &ip->exchange;
	bool is_new, settled;
	struct kstp_member *m;

	if (!x->active)
		return false;

	is_new = number(x, &x->link);
	extension->n_trees = 0;
	kstp_for_each_member(m, ip)
		extension->trees[extension->n_trees++] = compose_tree(m, &is_new);
	x->sequence += is_new;

	settled = !kstp_instance_of(ip)->applied.n_blocking;
	if (!settled && x->link.peer_wants)
		kstp_wait_for_blocks(ip);
	x->link.answered = settled;
	extension->nonce = ip->port->sw->peering.nonce;
	extension->sequence = x->sequence;
	extension->echo = x->peer_sequence;
	extension->exit_epoch = kstp_exit_epoch_to_send(ip);
	extension->flags = kstp_peering_flags(ip->port) | (x->retry ? KSTP_PEER_RETRY : 0) |
			   (x->link_open ? KSTP_PEER_ASKS : 0) | (settled ? KSTP_PEER_SETTLED : 0);
	x->retry = false;
	x->reply = false;
	await_answers(ip, is_new);
	return true;
}

void kstp_exchange_timers(struct kstp_iport *ip)
{
	struct kstp_exchange *x = &ip->exchange;

	if (!kstp_iport_expired(ip, &x->retry_while) || !has_open_question(ip))
		return;

	x->unanswered_for += x->retry_time;
	if (x->unanswered_for < GIVE_UP_TIME) {
		x->retry = true;
		kstp_queue(ip);
		return;
	}

	kstp_timer_cause(ip->port);
	kstp_peering_unanswered(ip);
	kstp_announce(ip);
}

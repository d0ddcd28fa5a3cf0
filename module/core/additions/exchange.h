/* SPDX-License-Identifier: GPL-2.0 */
/* Questions and answers between peers, carried by the extensions of their BPDUs. */
#ifndef _KSTP_CORE_ADDITIONS_EXCHANGE_H
#define _KSTP_CORE_ADDITIONS_EXCHANGE_H

#include "core/additions/wire.h"

/* Both directions of one subject. The flags are those of KSTP_TREE_ANSWERS. */
struct kstp_question {
	u32 asked_in;		/* the sequence number that first carried our question */
	bool due;		/* our question is new, and has no number yet */
	bool told_closed;	/* we have sent KSTP_TREE_CLOSED for it */
	u8 peer_wants;		/* flags, and KSTP_TREE_CLOSED */
	u8 answered;		/* flags that we have sent for its question */
};

struct kstp_exchange {
	u32 sequence;		/* rises with each BPDU that has a new question */
	u32 peer_sequence;	/* the last one heard, which we echo */
	u32 peer_echo;
	u32 retry_while;
	u32 unanswered_for;	/* milliseconds */
	u16 retry_time;
	struct kstp_question link;	/* about the whole link, not about a tree */
	bool active;
	bool link_open;		/* that question has not been answered */
	bool met;		/* it has been answered once */
	bool retry;		/* the next BPDU repeats our questions */
	bool reply;		/* the peer has repeated its own, and needs a sign of life */
	bool peer_retried;	/* it has done so since its last new question */
};

struct kstp_tree_exchange {
	/* What the tree's Designated Ports offer, with a zero port identifier. */
	struct kstp_vector offer;
};

bool kstp_exchanges(const struct kstp_member *m);
void kstp_ask(struct kstp_member *m);
void kstp_ask_link(struct kstp_iport *ip);
void kstp_answer_may_change(struct kstp_member *m);

void kstp_exchange_start(struct kstp_iport *ip);
void kstp_exchange_stop(struct kstp_iport *ip);
void kstp_exchange_greet(struct kstp_iport *ip);
void kstp_exchange_region_changed(struct kstp_iport *ip);
void kstp_exchange_role_changed(struct kstp_member *m, enum kstp_role old);
void kstp_exchange_tree_selected(struct kstp_tree *tree, struct kstp_member *old_port);

void kstp_exchange_receive(struct kstp_iport *ip, const struct kstp_bpdu *bpdu);
void kstp_exchange_inferior(struct kstp_member *m);
bool kstp_exchange_drops(const struct kstp_member *m, const struct kstp_msg *msg);
bool kstp_exchange_has_news(struct kstp_iport *ip);
bool kstp_exchange_compose(struct kstp_iport *ip, struct kstp_extension *extension);
void kstp_exchange_timers(struct kstp_iport *ip);

#endif /* _KSTP_CORE_ADDITIONS_EXCHANGE_H */

// SPDX-License-Identifier: GPL-2.0
/* txConfig() and txRstp(), 13.29: what a port says, given that some of the
 * blocks it speaks for may not be in force yet.
 */

#include "machines.h"

static void claim(const struct kstp_member *m, struct kstp_claim *c)
{
	struct kstp_vector v;

	kstp_designated_priority(m, &v);
	c->root_id = v.root_id;
	c->regional_root_id = v.regional_root_id;
	c->external_cost = v.external_cost;
	c->internal_cost = v.internal_cost;
	c->times = v.times;
	c->role = m->role;
}

/* A better path invites the bridges below an open port to open theirs. While
 * another port has yet to block, they may still reach us through that one, so
 * the open port goes on saying what it said before.
 */
bool kstp_frozen(const struct kstp_member *m)
{
	struct kstp_vector told;

	if (m->role != KSTP_ROLE_DESIGNATED ||
	    m->in_force == KSTP_STATE_DISCARDING ||
	    m->tree->instance->n_blocking == kstp_iport_of(m)->n_blocking)
		return false;
	if (m->told.role != KSTP_ROLE_DESIGNATED)
		return true;

	told.root_id = m->told.root_id;
	told.regional_root_id = m->told.regional_root_id;
	told.external_cost = m->told.external_cost;
	told.internal_cost = m->told.internal_cost;
	return kstp_path_cmp(&m->port_priority, &told) < 0;
}

/* Leaves in told what the next BPDU is to say; true if that is old news. */
static bool tell(struct kstp_member *m)
{
	bool frozen = kstp_frozen(m);
	u8 role = m->told.role;

	if (!frozen || role != KSTP_ROLE_DESIGNATED)
		claim(m, &m->told);
	if (frozen) {
		m->told.role = role;
		kstp_iport_of(m)->withheld = true;
	}
	m->new_info = frozen;
	return frozen;
}

static u8 tc_flag(struct kstp_member *m)
{
	bool lower = m->tc_lower && !m->new_tc && kstp_iport_of(m)->send_rstp;

	if (m->tc_lower || m->new_tc || !m->tc_while)
		m->tc_again = false;
	m->tc_lower = false;
	m->new_tc = lower;
	if (lower)
		kstp_queue(kstp_iport_of(m));
	return m->tc_while && !lower ? KSTP_FLAG_TC : 0;
}

static u8 agreement_flag(struct kstp_member *m)
{
	m->new_agreement = m->agree && m->tree->instance->n_blocking;
	if (m->new_agreement)
		kstp_iport_of(m)->withheld = true;
	return m->agree && !m->new_agreement ? KSTP_FLAG_AGREEMENT : 0;
}

/* The one way to keep a neighbour from forwarding when its timers run out. */
static bool disputes(const struct kstp_member *m)
{
	return m->tree->instance->stalled && m->peer_waits &&
	       m->info_is == KSTP_INFO_RECEIVED &&
	       m->in_force != KSTP_STATE_DISCARDING;
}

static u8 rapid_flags(struct kstp_member *m)
{
	static const u8 roles[] = {
		[KSTP_ROLE_DISABLED]	= KSTP_WIRE_ALTERNATE,
		[KSTP_ROLE_ROOT]	= KSTP_WIRE_ROOT,
		[KSTP_ROLE_DESIGNATED]	= KSTP_WIRE_DESIGNATED,
		[KSTP_ROLE_ALTERNATE]	= KSTP_WIRE_ALTERNATE,
		[KSTP_ROLE_BACKUP]	= KSTP_WIRE_ALTERNATE,
		[KSTP_ROLE_MASTER]	= KSTP_WIRE_MASTER,
	};
	bool frozen = tell(m);
	u8 flags = roles[m->told.role] | tc_flag(m) | agreement_flag(m);

	if ((m->proposing || kstp_bond_in_doubt(kstp_port_of(m))) &&
	    m->role == KSTP_ROLE_DESIGNATED && !frozen)
		flags |= KSTP_FLAG_PROPOSAL;
	if (m->learn || m->in_force >= KSTP_STATE_LEARNING)
		flags |= KSTP_FLAG_LEARNING;
	if (m->forward)
		flags |= KSTP_FLAG_FORWARDING;
	if (disputes(m))
		flags |= KSTP_WIRE_DESIGNATED;
	return flags;
}

/* master, 13.27 */
static bool master(const struct kstp_member *m)
{
	const struct kstp_member *way_out = m->tree->instance->trees->root_port;

	if (m->role != KSTP_ROLE_ROOT && m->role != KSTP_ROLE_DESIGNATED)
		return false;
	return (way_out && kstp_iport_of(way_out)->boundary_role) ||
	       m->tree->n_mastered > m->mastered;
}

void kstp_fill_cist(const struct kstp_member *cist, struct kstp_bpdu *bpdu)
{
	const struct kstp_claim *told = &cist->told;

	bpdu->root_id = told->root_id;
	bpdu->root_cost = told->external_cost;
	bpdu->regional_root_id = told->regional_root_id;
	bpdu->internal_cost = told->internal_cost;
	bpdu->bridge_id = cist->tree->bridge_id;
	bpdu->port_id = cist->port_id;
	bpdu->message_age = told->times.message_age << 8;
	bpdu->max_age = told->times.max_age << 8;
	bpdu->hello_time = cist->tree->sw->bridge_times.hello_time << 8;
	bpdu->forward_delay = told->times.forward_delay << 8;
	bpdu->remaining_hops = told->times.remaining_hops;
}

/* False if the port may not speak as a Designated Port yet. */
bool kstp_tx_config(struct kstp_iport *ip, struct kstp_bpdu *bpdu)
{
	struct kstp_member *cist = ip->members;

	tell(cist);
	bpdu->type = KSTP_BPDU_CONFIG;
	bpdu->flags = tc_flag(cist) | (ip->tc_ack ? KSTP_FLAG_TC_ACK : 0);
	kstp_fill_cist(cist, bpdu);
	ip->tc_ack = false;
	return cist->told.role == KSTP_ROLE_DESIGNATED;
}

static void tx_msti(struct kstp_member *m)
{
	struct kstp_tree *tree = m->tree;
	struct kstp_msti_msg msg;

	msg.flags = rapid_flags(m) | (master(m) ? KSTP_FLAG_MASTER : 0);
	msg.regional_root_id = m->told.regional_root_id;
	msg.internal_cost = m->told.internal_cost;
	msg.bridge_priority = (tree->bridge_id >> 56) & 0xf0;
	msg.port_priority = (m->port_id >> 8) & 0xf0;
	msg.remaining_hops = m->told.times.remaining_hops;
	kstp_msti_encode(tree->sw->frame, tree->index - 1, &msg);
}

/* The MSTI messages go straight into the switch's buffer. */
void kstp_tx_rstp(struct kstp_iport *ip, struct kstp_bpdu *bpdu)
{
	struct kstp_switch *sw = ip->port->sw;
	struct kstp_member *m;

	bpdu->type = KSTP_BPDU_RST;
	bpdu->flags = rapid_flags(ip->members);
	kstp_fill_cist(ip->members, bpdu);
	if (sw->protocol != KSTP_PROTOCOL_MSTP)
		return;

	bpdu->type = KSTP_BPDU_MST;
	bpdu->mcid = sw->mcid;
	kstp_for_each_msti(m, ip) {
		tx_msti(m);
		bpdu->n_mstis++;
	}
}

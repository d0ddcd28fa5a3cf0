// SPDX-License-Identifier: GPL-2.0
/* Port Transmit, 13.34: when a port sends. message.c decides what it says. */

#include <linux/minmax.h>
#include <linux/string.h>

#include "core/hooks.h"

/* Has the next run look at @ip, ahead of those that only say hello. No failover waits
 * for the news on an edge port, so that goes with the hellos. Its first BPDU does not,
 * since that ends a loop between two edges.
 */
void kstp_queue(struct kstp_iport *ip)
{
	bool can_wait = ip->port->bdm.oper_edge && kstp_told_designated(ip->members);
	struct list_head *list = can_wait ? &ip->port->sw->hellos : &ip->port->sw->news;

	if (!list_is_last(&ip->tx.node, list))
		list_move_tail(&ip->tx.node, list);
}

/* newInfoXst = TRUE */
void kstp_new_info(struct kstp_member *m)
{
	struct kstp_iport *ip = kstp_iport_of(m);

	if (kstp_is_cist(m))
		ip->tx.new_info = true;
	else
		ip->tx.new_info_msti = true;
	kstp_queue(ip);
}

/* Sends a BPDU in whatever role, even if it says nothing new. */
void kstp_announce(struct kstp_iport *ip)
{
	ip->tx.periodic = true;
	kstp_queue(ip);
}

/* IDLE: helloWhen = HelloTime. Alone among the timers it ends on a tick of whole
 * seconds, as all do in the standard, so that the ports share their wake-ups.
 */
void kstp_hello_start(struct kstp_iport *ip)
{
	u32 since_tick = (u32)ip->port->sw->now % KSTP_SECOND;

	kstp_start(ip, &ip->tx.hello_when,
		   kstp_hook_hello_delay(ip, kstp_hello_time(ip) - since_tick));
}

/* TRANSMIT_INIT, for a port that is enabled or disabled. */
void kstp_transmit_reset(struct kstp_iport *ip)
{
	ip->tx.new_info = ip->enabled;
	ip->tx.new_info_msti = false;
	ip->tx.periodic = false;
	ip->tx.tx_count = 0;
	ip->tx.hold_while = 0;
	ip->tx.hello_when = 0;
	if (ip->enabled)
		kstp_hello_start(ip);
}

static bool says_hello(struct kstp_iport *ip)
{
	struct kstp_member *m;

	kstp_for_each_member(m, ip)
		if (m->prt.role == KSTP_ROLE_DESIGNATED ||
		    (m->prt.role == KSTP_ROLE_ROOT && m->tcm.tc_while))
			return true;
	return false;
}

/* TRANSMIT_PERIODIC */
void kstp_transmit_periodic(struct kstp_iport *ip)
{
	ip->tx.periodic |= says_hello(ip);
	kstp_hello_start(ip);
	kstp_hook_hello(ip);
	if (ip->tx.periodic && list_empty(&ip->tx.node))
		list_add_tail(&ip->tx.node, &ip->port->sw->hellos);
}

static struct kstp_pace pace_of(const struct kstp_iport *ip)
{
	struct kstp_pace pace = { ip->port->sw->config.tx_hold_count, KSTP_SECOND };

	kstp_hook_pace(ip, &pace);
	return pace;
}

/* TxHoldCount less txCount, after the decrements that have fallen due. */
unsigned int kstp_tx_allowance(struct kstp_iport *ip)
{
	struct kstp_switch *sw = ip->port->sw;
	struct kstp_pace pace = pace_of(ip);
	u32 ticks = kstp_since(sw, ip->tx.counted_at) / pace.period;

	ip->tx.tx_count = min_t(u32, ip->tx.tx_count, pace.count);
	ip->tx.tx_count -= min_t(u32, ip->tx.tx_count, ticks);
	ip->tx.counted_at += ticks * pace.period;
	if (!ip->tx.tx_count)
		ip->tx.counted_at = sw->now;
	return pace.count - ip->tx.tx_count;
}

static bool has_new_info(const struct kstp_iport *ip)
{
	bool msti_master_port = ip->selection.boundary_role == KSTP_ROLE_MASTER;

	return ip->tx.new_info ||
	       (ip->ppm.send_rstp && ip->tx.new_info_msti && !msti_master_port);
}

/* TRANSMIT_RSTP, TRANSMIT_CONFIG or TRANSMIT_TCN; false for none of them. */
static bool compose(struct kstp_iport *ip, struct kstp_bpdu *bpdu)
{
	struct kstp_member *cist = ip->members;

	memset(bpdu, 0, sizeof(*bpdu));
	if (ip->ppm.send_rstp) {
		kstp_trace(cist, "PTX", "TRANSMIT_RSTP");
		kstp_tx_rstp(ip, bpdu);
		return true;
	}
	if (cist->prt.role == KSTP_ROLE_DESIGNATED) {
		kstp_trace(cist, "PTX", "TRANSMIT_CONFIG");
		return kstp_tx_config(ip, bpdu);
	}

	/* A Root Port has newInfo for agreements too, which are no reason for a TCN. */
	if (cist->prt.role != KSTP_ROLE_ROOT || !cist->tcm.tc_while)
		return false;

	kstp_trace(cist, "PTX", "TRANSMIT_TCN");
	bpdu->type = KSTP_BPDU_TCN;
	return true;
}

/* The transitions out of IDLE, but for TRANSMIT_PERIODIC. */
void kstp_transmit(struct kstp_iport *ip)
{
	struct kstp_transmit *tx = &ip->tx;
	struct kstp_bpdu bpdu;

	list_del_init(&tx->node);
	if (!ip->enabled || ip->port->config.bpdu_filter)
		return;

	if (!kstp_hook_has_news(ip, has_new_info(ip)) && !tx->periodic)
		return;

	if (!kstp_tx_allowance(ip)) {
		kstp_start(ip, &tx->hold_while,
			   pace_of(ip).period - kstp_since(ip->port->sw, tx->counted_at));
		return;
	}

	tx->new_info = false;
	tx->new_info_msti = false;
	tx->periodic = false;
	if (!compose(ip, &bpdu))
		return;

	kstp_hello_start(ip);
	tx->tx_count++;
	kstp_hook_bpdu_out(ip, &bpdu);
}

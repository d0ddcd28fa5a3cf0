// SPDX-License-Identifier: GPL-2.0
/* Port Transmit, 13.34: when a port sends. message.c decides what it says. */

#include <linux/string.h>

#include "machines.h"

#define FRAMES_PER_RUN	64
#define FAST_HOLD_COUNT	64

/* Has the next run look at @ip, ahead of those that only say hello. */
void kstp_queue(struct kstp_iport *ip)
{
	list_move_tail(&ip->tx, &ip->port->sw->news);
}

void kstp_new_info(struct kstp_member *m)
{
	m->new_info = true;
	kstp_queue(kstp_iport_of(m));
}

void kstp_new_agreement(struct kstp_member *m)
{
	m->new_agreement = true;
	kstp_queue(kstp_iport_of(m));
}

/* Sends a BPDU in whatever role. */
void kstp_announce(struct kstp_iport *ip)
{
	ip->hello = true;
	kstp_queue(ip);
}

static bool says_hello(struct kstp_iport *ip)
{
	struct kstp_member *m;

	if (ip->port->config.assurance)
		return true;

	kstp_for_each_member(m, ip)
		if (m->role == KSTP_ROLE_DESIGNATED ||
		    (m->role == KSTP_ROLE_ROOT && m->tc_while))
			return true;
	return false;
}

/* TRANSMIT_PERIODIC */
void kstp_transmit_periodic(struct kstp_iport *ip)
{
	ip->answered = false;
	if (!says_hello(ip))
		return;

	ip->hello = true;
	if (list_empty(&ip->tx))
		list_add_tail(&ip->tx, &ip->port->sw->hellos);
}

static unsigned int hold_count(const struct kstp_iport *ip)
{
	if (ip->port->fast.state == KSTP_FAST_STATE_ACTIVE)
		return FAST_HOLD_COUNT;
	return ip->port->sw->config.tx_hold_count;
}

/* Whether @n more BPDUs may go. If not, @ip is queued again when they may.
 *
 * A port that has more to say gets one BPDU a second, as in the standard. One
 * that had nothing to say for a second gets its whole count back, so that one
 * reconfiguration does not slow down the next.
 */
static bool within_hold_count(struct kstp_iport *ip, unsigned int n)
{
	u32 pause = kstp_since(ip->port->sw, ip->sent_at);

	if (pause >= KSTP_SECOND && !ip->throttled)
		ip->tx_count = 0;
	if (!ip->tx_count || ip->tx_count + n <= hold_count(ip))
		return true;
	if (pause >= KSTP_SECOND && n == 1) {
		ip->tx_count = hold_count(ip) - 1;
		return true;
	}

	kstp_start(ip, &ip->hold_while, KSTP_SECOND - pause % KSTP_SECOND);
	return false;
}

static bool member_has_news(struct kstp_iport *ip, struct kstp_member *m)
{
	/* That takes two BPDUs, and must leave one for a handshake. */
	m->tc_lower = m->tc_again && m->tc_while && within_hold_count(ip, 3);
	if (m->new_tc || m->tc_lower)
		return true;
	if (m == m->tree->quiet_port)
		return false;

	if (m->new_info) {
		if (!kstp_frozen(m))
			return true;
		ip->withheld = true;
	}
	if (m->new_agreement && m->agree) {
		if (!m->tree->instance->n_blocking)
			return true;
		ip->withheld = true;
	}
	return false;
}

/* newInfo and newInfoMsti */
static bool has_news(struct kstp_iport *ip)
{
	struct kstp_member *m;
	bool news = false;

	if (!ip->send_rstp || ip->boundary_role)
		return member_has_news(ip, ip->members);

	kstp_for_each_member(m, ip)
		news |= member_has_news(ip, m);
	return news;
}

bool kstp_may_send(const struct kstp_switch *sw)
{
	return sw->n_sent < FRAMES_PER_RUN;
}

/* Sends what is in the switch's buffer. */
bool kstp_send(struct kstp_port *port, size_t len, u16 vid)
{
	struct kstp_switch *sw = port->sw;

	sw->n_sent++;
	if (sw->ops->transmit(sw->host, port->host, sw->frame, len, vid))
		return true;

	port->counters.tx_errors++;
	return false;
}

void kstp_send_bpdu(struct kstp_port *port, const struct kstp_bpdu *bpdu, u16 vid)
{
	struct kstp_switch *sw = port->sw;
	size_t len = kstp_bpdu_encode(sw->frame, sw->config.group_address, bpdu);

	if (!kstp_send(port, len, vid))
		return;

	port->counters.tx_bpdus++;
	port->counters.tx_tcs += kstp_tells_of_tc(bpdu, sw->frame);
}

/* TRANSMIT_RSTP, TRANSMIT_CONFIG or TRANSMIT_TCN; false for none of them. */
static bool compose(struct kstp_iport *ip, struct kstp_bpdu *bpdu)
{
	struct kstp_member *cist = ip->members;

	memset(bpdu, 0, sizeof(*bpdu));
	if (ip->send_rstp) {
		kstp_trace(cist, "PTX", "TRANSMIT_RSTP");
		kstp_tx_rstp(ip, bpdu);
		return true;
	}
	if (cist->role == KSTP_ROLE_DESIGNATED) {
		kstp_trace(cist, "PTX", "TRANSMIT_CONFIG");
		return kstp_tx_config(ip, bpdu);
	}

	cist->new_info = false;
	cist->new_agreement = false;
	cist->new_tc = false;
	cist->tc_again = false;
	if (cist->role != KSTP_ROLE_ROOT || !cist->tc_while)
		return false;

	kstp_trace(cist, "PTX", "TRANSMIT_TCN");
	bpdu->type = KSTP_BPDU_TCN;
	return true;
}

static void transmit_iport(struct kstp_iport *ip)
{
	struct kstp_port *port = ip->port;
	struct kstp_bpdu bpdu;
	bool news;

	list_del_init(&ip->tx);
	if (!ip->enabled || port->config.bpdu_filter)
		return;

	news = has_news(ip);
	if ((news || ip->hello) && !within_hold_count(ip, 1)) {
		ip->throttled = news && port->fast.state != KSTP_FAST_STATE_ACTIVE;
		return;
	}

	ip->throttled = false;
	if (!news && !ip->hello)
		return;

	ip->hello = false;
	if (!compose(ip, &bpdu))
		return;

	/* Hellos that are a little under a second apart must not add up. */
	if (!news && ip->tx_count == 1 &&
	    kstp_since(port->sw, ip->sent_at) >= KSTP_SECOND * 9 / 10)
		ip->tx_count = 0;
	ip->tx_count++;
	ip->sent_at = port->sw->now;

	if (ip->vid) {
		kstp_pvst_send(ip, &bpdu);
		return;
	}

	kstp_fast_offer(port, &bpdu.fast);
	kstp_send_bpdu(port, &bpdu, 0);
	kstp_simulation_start(port, &bpdu);
}

static void transmit_list(struct kstp_switch *sw, struct list_head *list)
{
	while (!list_empty(list) && kstp_may_send(sw))
		transmit_iport(list_first_entry(list, struct kstp_iport, tx));
}

void kstp_transmit(struct kstp_switch *sw)
{
	transmit_list(sw, &sw->news);
	transmit_list(sw, &sw->hellos);
	while (!list_empty(&sw->replicas) && kstp_may_send(sw))
		kstp_simulation_send(list_first_entry(&sw->replicas,
						      struct kstp_port, replica));
}

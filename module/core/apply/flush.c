// SPDX-License-Identifier: GPL-2.0
/* fdbFlush: requests to the host, merged for each port, and slowed down for
 * each port and tree when a neighbour floods us with topology changes.
 */

#include <linux/bitmap.h>
#include <linux/bitops.h>

#include "core/switch.h"

/* Each flush walks the bridge's whole table, so those that neighbours cause share
 * an allowance. One failure among peers can bring many changes, none a repetition.
 */
#define WINDOW		KSTP_SECOND
#define ALLOWANCE	64
#define AFTER_OVERRUN	16	/* the allowance of a window that follows an overrun */
#define PEER_PRICE	1
#define PRICE		8

void kstp_flush(struct kstp_member *m)
{
	struct kstp_port *port = kstp_port_of(m);

	m->flush.inherited = false;
	if (m->flush.queued)
		return;

	if (!port->flushes.first)
		list_add_tail(&port->flushes.node, &port->sw->actions.flushes);
	m->flush.queued = true;
	m->flush.next = port->flushes.first;
	port->flushes.first = m;
}

static bool within_limit(struct kstp_member *m, unsigned int price)
{
	struct kstp_flush *flush = &m->flush;
	u32 age = kstp_since(m->tree->sw, flush->window_at);

	if (age >= WINDOW) {
		bool flood = flush->spent > ALLOWANCE && age < 2 * WINDOW;

		flush->spent = flood ? ALLOWANCE - AFTER_OVERRUN : 0;
		flush->window_at = m->tree->sw->now;
	}

	if (flush->spent <= ALLOWANCE)
		flush->spent += price;
	return flush->spent <= ALLOWANCE;
}

/* 802.1D ages addresses out after FwdDelay for a while. The bridge has one
 * ageing time for all ports, so flush now, and again when that is over.
 */
static void flush_at_price(struct kstp_member *m, unsigned int price)
{
	struct kstp_iport *ip = kstp_iport_of(m);
	struct kstp_switch *sw = m->tree->sw;
	struct kstp_flush *flush = &m->flush;

	if (price && !flush->queued && !within_limit(m, price)) {
		flush->again = false;
		kstp_start(ip, &flush->flush_while, WINDOW - kstp_since(sw, flush->window_at));
		return;
	}

	kstp_flush(m);
	flush->flush_while = 0;
	flush->again = !kstp_rstp_version(sw);
	if (flush->again)
		kstp_start(ip, &flush->flush_while, kstp_fwd_delay(ip));
}

/* For a change that the member @from heard of, or that this bridge detected if NULL. */
void kstp_fdb_flush(struct kstp_member *m, const struct kstp_member *from)
{
	if (!from)
		flush_at_price(m, 0);
	else
		flush_at_price(m, kstp_is_peered(kstp_iport_of(from)) ? PEER_PRICE : PRICE);
}

void kstp_flush_timers(struct kstp_iport *ip)
{
	struct kstp_member *m;

	kstp_for_each_member(m, ip) {
		if (!kstp_iport_expired(ip, &m->flush.flush_while) ||
		    m->tcm.state != KSTP_TC_ACTIVE)
			continue;

		if (m->flush.again)
			kstp_flush(m);
		else
			flush_at_price(m, PRICE);
	}
}

void kstp_flush_opened(struct kstp_member *m)
{
	m->flush.learned |= !kstp_port_of(m)->bdm.oper_edge;
}

void kstp_flush_detected(struct kstp_member *m)
{
	m->flush.learned = true;
	if (m->flush.inherited)
		kstp_flush(m);
}

/* The flush of INACTIVE waits for the block, or the port would only learn again. A port
 * that is blocked with its link up may have been an edge, and have learned from a loop.
 */
void kstp_flush_inactive(struct kstp_member *m)
{
	struct kstp_flush *flush = &m->flush;

	if (m->applied.in_force != KSTP_STATE_DISCARDING) {
		flush->learned |= kstp_port_of(m)->link.up;
		flush->inherited |= flush->learned;
		return;
	}
	if (flush->learned || (flush->inherited && m->prt.role != KSTP_ROLE_DISABLED))
		kstp_flush(m);
	flush->learned = false;
}

/* The port may have an active role again by the time that it is blocked. */
void kstp_flush_blocked(struct kstp_member *m)
{
	if (m->tcm.state == KSTP_TC_INACTIVE && kstp_active_role(m) && m->flush.learned)
		kstp_flush_inactive(m);
}

/* No change of the tree moves the hosts behind an edge. */
void kstp_flush_edge(struct kstp_member *m)
{
	m->flush.learned = false;
	m->flush.inherited = false;
}

void kstp_forget_flush(struct kstp_member *m)
{
	struct kstp_port_flushes *flushes = &kstp_port_of(m)->flushes;
	struct kstp_member **link = &flushes->first;

	if (!m->flush.queued)
		return;

	while (*link != m)
		link = &(*link)->flush.next;
	*link = m->flush.next;
	if (!flushes->first)
		list_del_init(&flushes->node);
}

void *kstp_next_flush(struct kstp_switch *sw, unsigned long *trees, bool *all)
{
	struct kstp_member *m;
	struct kstp_port *port;
	unsigned int n = 0;

	if (list_empty(&sw->actions.flushes))
		return NULL;

	port = list_first_entry(&sw->actions.flushes, struct kstp_port, flushes.node);
	for (m = port->flushes.first; m; m = m->flush.next) {
		m->flush.queued = false;
		n++;
	}

	*all = n == port->iports.n * port->flushes.first->tree->instance->n_trees;
	if (!*all) {
		bitmap_zero(trees, KSTP_N_IDS);
		for (m = port->flushes.first; m; m = m->flush.next)
			__set_bit(m->tree->id, trees);
	}

	port->flushes.first = NULL;
	list_del_init(&port->flushes.node);
	port->counters.flushes++;
	return port->host;
}

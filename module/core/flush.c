// SPDX-License-Identifier: GPL-2.0
/* fdbFlush: requests to the host, merged for each port, and slowed down for
 * each port and tree when a neighbour floods us with topology changes.
 */

#include <linux/bitmap.h>
#include <linux/bitops.h>

#include "machines.h"

#define WINDOW		KSTP_SECOND
#define BURST		8	/* flushes in a window */
#define TRICKLE		2	/* in one that follows an overrun */

void kstp_flush(struct kstp_member *m)
{
	struct kstp_port *port = kstp_port_of(m);

	m->inherited = false;
	if (m->flush)
		return;

	if (!port->flushes)
		list_add_tail(&port->flush, &port->sw->flushes);
	m->flush = true;
	m->next_flush = port->flushes;
	port->flushes = m;
}

static bool within_limit(struct kstp_member *m)
{
	u32 age = kstp_since(m->tree->sw, m->flushed_at);

	if (age >= WINDOW) {
		bool flood = m->flush_count > BURST && age < 2 * WINDOW;

		m->flush_count = flood ? BURST - TRICKLE : 0;
		m->flushed_at = m->tree->sw->now;
	}

	if (m->flush_count <= BURST)
		m->flush_count++;
	return m->flush_count <= BURST;
}

/* 802.1D ages addresses out after FwdDelay for a while. The bridge has one
 * ageing time for all ports, so flush now, and again when that is over.
 */
void kstp_fdb_flush(struct kstp_member *m, bool limited)
{
	struct kstp_iport *ip = kstp_iport_of(m);
	struct kstp_switch *sw = m->tree->sw;

	if (limited && !m->flush && !within_limit(m)) {
		m->reflush = false;
		kstp_start(ip, &m->flush_while,
			   WINDOW - kstp_since(sw, m->flushed_at));
		return;
	}

	kstp_flush(m);
	m->flush_while = 0;
	m->reflush = !kstp_rstp_version(sw);
	if (m->reflush)
		kstp_start(ip, &m->flush_while, kstp_fwd_delay(ip));
}

void kstp_flush_expired(struct kstp_member *m)
{
	if (m->tc_state != KSTP_TC_ACTIVE)
		return;

	if (m->reflush)
		kstp_flush(m);
	else
		kstp_fdb_flush(m, true);
}

void kstp_forget_flush(struct kstp_member *m)
{
	struct kstp_port *port = kstp_port_of(m);
	struct kstp_member **link = &port->flushes;

	if (!m->flush)
		return;

	while (*link != m)
		link = &(*link)->next_flush;
	*link = m->next_flush;
	if (!port->flushes)
		list_del_init(&port->flush);
}

void *kstp_next_flush(struct kstp_switch *sw, unsigned long *trees, bool *all)
{
	struct kstp_member *m;
	struct kstp_port *port;
	unsigned int n = 0;

	if (list_empty(&sw->flushes))
		return NULL;

	port = list_first_entry(&sw->flushes, struct kstp_port, flush);
	for (m = port->flushes; m; m = m->next_flush) {
		m->flush = false;
		n++;
	}

	*all = n == port->iports.n * port->flushes->tree->instance->n_trees;
	if (!*all) {
		bitmap_zero(trees, KSTP_N_IDS);
		for (m = port->flushes; m; m = m->next_flush)
			__set_bit(m->tree->id, trees);
	}

	port->flushes = NULL;
	list_del_init(&port->flush);
	port->counters.flushes++;
	return port->host;
}

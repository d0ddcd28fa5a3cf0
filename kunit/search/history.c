// SPDX-License-Identifier: GPL-2.0
/* The only file of the search that looks inside the core. It clears what merely
 * records how a state was reached, so that equal states have equal bytes.
 *
 * Missing a field here only makes the search slower. Clearing one that the
 * protocol reads would make it wrong.
 */
#include "core/switch.h"
#include "search.h"

static bool runs_topology_changes;

void __wrap_kstp_topology_change(struct kstp_member *m)
{
	if (runs_topology_changes)
		__real_kstp_topology_change(m);
}

/* The Topology Change machine sets no role and no state. But it repeats BPDUs,
 * and that makes a search up to a hundred times larger.
 */
void run_topology_changes(bool run)
{
	runs_topology_changes = run;
}

/* Flushes go to the host, and never come back to the machines. */
static void forget_member(struct kstp_member *m)
{
	m->next_awake = NULL;
	m->applied.cause = 0;
	m->applied.cause_port = NULL;
	m->applied.forward_transitions = 0;
	m->told.flags &= ~(KSTP_FLAG_LEARNING | KSTP_FLAG_FORWARDING);
	if (!kstp_told_designated(m))
		memset(&m->told, 0, offsetof(struct kstp_told, flags));
	if (!m->flush.queued)
		m->flush = (struct kstp_flush) {};
	if (!runs_topology_changes)
		m->changes = (struct kstp_changes) {};
}

/* The search takes the limits on frames, a hundred to a peer, as out of reach. It also
 * takes no peer to be given up, which needs many ticks, so what is kept for strangers
 * stays unread.
 */
static void forget_peered(struct kstp_iport *ip)
{
	struct kstp_member *m;

	if (kstp_has_addition(ip->port->sw, KSTP_ADD_PEER_PACE))
		ip->tx.tx_count = 0;
	ip->retraction.source = 0;
	ip->exchange.peer_retried = false;
	if (!ip->exchange.link.peer_wants)
		ip->exchange.link.answered = 0;
	if (kstp_has_addition(ip->port->sw, KSTP_ADD_ONE_WAY))
		ip->port->bdm.edge_delay_while = 0;
	kstp_for_each_member(m, ip)
		m->told.neighbour_waits &= !kstp_uses_permits(ip);
}

static void forget_port(struct kstp_port *port)
{
	struct kstp_member *m;
	struct kstp_iport *ip;

	memset(&port->counters, 0, sizeof(port->counters));
	memset(&port->rx_limit, 0, sizeof(port->rx_limit));
	port->block.offender = 0;
	kstp_for_each_iport(ip, port) {
		if (kstp_is_peered(ip))
			forget_peered(ip);
		kstp_for_each_member(m, ip)
			forget_member(m);
	}
}

static void forget_tree(struct kstp_tree *tree)
{
	memset(&tree->cause, 0, sizeof(tree->cause));
	tree->changes.last_at = 0;
	tree->changes.last_port = NULL;
	tree->changes.count = 0;
}

void forget_history(struct kstp_switch *sw)
{
	struct kstp_instance *inst;
	struct kstp_port *port;
	unsigned int i;

	memset(sw->frame, 0, sizeof(sw->frame));
	memset(&sw->peering.extension, 0, sizeof(sw->peering.extension));
	sw->peering.has_extension = false;
	sw->peering.n_starts = 0;
	/* The core draws it from the first port to come up. It only has to be unique. */
	sw->peering.nonce = sw->address.given;
	sw->run.n_sent = 0;
	list_for_each_entry(port, &sw->ports, node)
		forget_port(port);
	kstp_for_each_instance(inst, sw)
		for (i = 0; i < inst->n_trees; i++)
			forget_tree(&inst->trees[i]);
}

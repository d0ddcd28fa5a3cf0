// SPDX-License-Identifier: GPL-2.0
/* The core looks only at what an input has woken. With "wakeups=1" this looks at
 * everything after each run, and fails the test if anything was left undone. A missed
 * wake-up rarely shows otherwise, as the next BPDU usually makes up for it.
 */
#include <linux/module.h>

#include "core/hooks.h"
#include "sim.h"

static unsigned int wakeups;
module_param(wakeups, uint, 0);
MODULE_PARM_DESC(wakeups, "Check after each run of a core that it has missed no wake-up");

/* A thousand VLANs would take minutes. So a check skips one run for so many instances. */
#define INSTANCES_PER_RUN	16

static const char *member_complaint(struct kstp_member *m)
{
	bool queued = !list_empty(&m->applied.change);

	kstp_queue_change(m);
	if (queued != !list_empty(&m->applied.change))
		return "change of state";
	return kstp_role_transitions(m) ? "role transition" : NULL;
}

static const char *iport_complaint(struct kstp_iport *ip)
{
	const char *complaint = NULL;
	struct kstp_member *m;

	kstp_for_each_member(m, ip)
		complaint = complaint ?: member_complaint(m);
	if (!complaint && ip->enabled && list_empty(&ip->tx.node) && !ip->tx.hold_while &&
	    !ip->applied.waiting && kstp_exchange_has_news(ip))
		return "BPDU to the peer";
	return complaint;
}

/* Whether to refuse a path is decided at elections, and then only when a timer ends. */
static bool election_stands(struct kstp_tree *tree)
{
	const struct kstp_member *root_port = tree->selection.root_port;

	if (tree->hold_down.root_id || tree->hold_down.review_when ||
	    tree->feasibility.patience_while)
		return true;

	kstp_role_selection(tree);
	kstp_settle(tree->sw);
	return root_port == tree->selection.root_port;
}

static void check_instance(struct sim_bridge *bridge, struct kstp_instance *inst)
{
	const char *complaint;
	struct kstp_iport *ip;

	list_for_each_entry(ip, &inst->iports, node) {
		complaint = iport_complaint(ip);
		if (complaint)
			sim_fail(bridge->sim, "%c%u missed a %s in instance %u", bridge->name,
				 ip->port->number, complaint, inst->vid);
	}
	for (unsigned int i = 0; i < inst->n_trees; i++)
		if (!election_stands(&inst->trees[i]))
			sim_fail(bridge->sim, "%c missed an election in tree %u", bridge->name,
				 inst->trees[i].id);
}

void sim_check_wakeups(struct sim_bridge *bridge)
{
	struct kstp_instance *inst;
	unsigned int checked = 0;

	if (!wakeups || bridge->core->run.settling)
		return;
	if (bridge->runs_to_skip) {
		bridge->runs_to_skip--;
		return;
	}

	kstp_for_each_instance(inst, bridge->core) {
		check_instance(bridge, inst);
		checked++;
	}
	bridge->runs_to_skip = checked / INSTANCES_PER_RUN;
}

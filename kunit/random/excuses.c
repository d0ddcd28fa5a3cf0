// SPDX-License-Identifier: GPL-2.0
/* The brief loops that the protocols themselves allow. Each is recognised by
 * its cause, on the cycle itself; Documentation/simulation.md explains them.
 */
#include "../sim/bpdu.h"
#include "random.h"

/* A tree has one slot throughout the network: the CST, the MSTIs, other VLANs. */
#define CST		0
#define N_SLOTS		(RANDOM_MSTIS + RANDOM_VLANS)

/* In a path, beside a bit for each bridge: it has been through one twice. */
#define CIRCLED		BIT(31)

/* How long a cause may take to show, given delay, pacing and late states. */
#define AFTERMATH	5000

/* Travels with a designated port's information. */
struct stamp {
	u64 bridge;
	u64 regional_root;
	u32 path;
	u16 port_id;
};

struct silence {
	u64 since;
	u64 ended;		/* the last one that was sustained */
	u32 lost;
};

struct port_note {
	u32 path[N_SLOTS];	/* of the information that it holds */
	struct silence silence[N_SLOTS];
	u64 opened;
};

struct net_note {
	u64 circled[SIM_MAX_BRIDGES][N_SLOTS];
	u32 counts[N_EXCUSES];
};

static int find(const u16 *values, int n, u16 value)
{
	while (n-- && values[n] != value)
		;
	return n;
}

static unsigned int vlan_slot(u16 vid)
{
	int i = find(random_vlans, RANDOM_VLANS, vid);

	return i > 0 ? RANDOM_MSTIS + i : CST;
}

static unsigned int slot_of(const struct sim_bridge *bridge, u16 tree)
{
	return sim_is_pvst(bridge) ? vlan_slot(tree) : 1 + find(random_mstis, RANDOM_MSTIS, tree);
}

static u16 vlan_of(const struct sim_port *port, const struct sim_frame *frame)
{
	return sim_frame_is_pvst(frame) ? frame->vid ?: port->facts.pvid : 1;
}

static void visit_trees(struct sim_port *port, const struct sim_frame *frame,
			void (*call)(struct sim_port *, u16, struct stamp *))
{
	struct stamp *stamps = (struct stamp *)frame->note;
	const struct sim_bridge *bridge = port->bridge;
	u16 tree = sim_is_pvst(bridge) ? vlan_of(port, frame) : 0;
	unsigned int i;

	call(port, tree, &stamps[slot_of(bridge, tree)]);
	for (i = 0; bridge->protocol == KSTP_PROTOCOL_MSTP && i < bridge->region->id.n_mstis; i++) {
		tree = bridge->region->id.mstis[i];
		call(port, tree, &stamps[slot_of(bridge, tree)]);
	}
}

/* The way by which @bridge's root information came to it. */
static u32 root_path(struct sim_bridge *bridge, u16 tree, struct kstp_tree_status *status)
{
	struct net_note *net = bridge->sim->note;
	unsigned int slot = slot_of(bridge, tree);
	const struct sim_port *root_port;
	u32 path = 0;

	if (!kstp_tree_status(bridge->core, tree, status))
		return 0;
	root_port = status->root_port;
	if (root_port)
		path = ((struct port_note *)root_port->note)->path[slot];
	if (path & BIT(bridge->index))
		path |= CIRCLED;
	if (path & CIRCLED)
		net->circled[bridge->index][slot] = bridge->sim->now;
	return path | BIT(bridge->index);
}

static void write_stamp(struct sim_port *port, u16 tree, struct stamp *stamp)
{
	struct kstp_member_status member;
	struct kstp_tree_status status;
	u32 path = root_path(port->bridge, tree, &status);

	if (kstp_member_status(port->core, tree, &member) &&
	    member.role == KSTP_ROLE_DESIGNATED)
		*stamp = (struct stamp) {
			status.bridge_id, status.regional_root_id, path, member.port_id,
		};
}

static void read_stamp(struct sim_port *port, u16 tree, struct stamp *stamp)
{
	struct port_note *note = port->note;
	struct kstp_member_status member;

	if (stamp->path && kstp_member_status(port->core, tree, &member) &&
	    member.designated_port == stamp->port_id &&
	    (member.designated_bridge == stamp->bridge ||
	     member.designated_bridge == stamp->regional_root))
		note->path[slot_of(port->bridge, tree)] = stamp->path;
}

static void sent(struct sim_port *port, struct sim_frame *frame)
{
	visit_trees(port, frame, write_stamp);
}

static void received(struct sim_port *port, const struct sim_frame *frame)
{
	visit_trees(port, frame, read_stamp);
}

static bool is_sustained(const struct sim_port *port, const struct silence *silence)
{
	const struct sim_bridge *bridge = port->bridge;

	return silence->lost >= 2 &&
	       bridge->sim->now - silence->since >= 1000 * bridge->config.hello_time;
}

static void carried(struct sim_port *port, const struct sim_frame *frame, bool lost)
{
	struct port_note *note = port->note;
	struct silence *silence = &note->silence[vlan_slot(vlan_of(port, frame))];
	struct sim_bpdu bpdu;

	if (lost) {
		if (!silence->lost++)
			silence->since = port->bridge->sim->now;
		return;
	}
	/* VLAN 1's PVST+ frames only repeat, and keepalives say nothing of trees. */
	if (!silence->lost || !sim_bpdu_read(frame, &bpdu) ||
	    (bpdu.pvst && vlan_of(port, frame) == 1))
		return;
	if (is_sustained(port, silence))
		silence->ended = port->bridge->sim->now;
	silence->lost = 0;
}

static void opened(struct sim_port *port)
{
	((struct port_note *)port->note)->opened = port->bridge->sim->now;
}

static bool is_recent(const struct sim *sim, u64 when)
{
	return when && sim->now - when <= AFTERMATH;
}

static bool holds_circled(struct sim_bridge *bridge, u16 tree)
{
	struct net_note *net = bridge->sim->note;
	struct kstp_tree_status status;

	root_path(bridge, tree, &status);
	return is_recent(bridge->sim, net->circled[bridge->index][slot_of(bridge, tree)]);
}

/* An MSTI's ports at the boundary follow the CIST, so either tree will do. */
static bool is_stale(const struct sim_cycle *cycle)
{
	struct sim_bridge *bridge;
	unsigned int i;

	for (i = 0; i < cycle->len; i++) {
		bridge = cycle->ports[i]->bridge;
		if (holds_circled(bridge, sim_tree_of(bridge, cycle->vid)) ||
		    (bridge->protocol == KSTP_PROTOCOL_MSTP && holds_circled(bridge, 0)))
			return true;
	}
	return false;
}

static bool was_unheard(const struct sim_port *port, unsigned int slot)
{
	const struct silence *silence = &((struct port_note *)port->note)->silence[slot];

	return is_sustained(port, silence) || is_recent(port->bridge->sim, silence->ended);
}

/* On a hub, the port that should have been heard need not be on the cycle. */
static bool is_lossy(const struct sim_cycle *cycle)
{
	const struct sim_port *port;
	unsigned int i;

	for (i = 0; i < cycle->len; i += 2)
		sim_for_each_end(port, cycle->ports[i]->link)
			if (was_unheard(port, vlan_slot(cycle->vid)) ||
			    (!sim_is_pvst(port->bridge) && was_unheard(port, CST)))
				return true;
	return false;
}

static bool is_tunnelled(const struct sim_cycle *cycle)
{
	bool pvst = false, plain = false;
	unsigned int i;

	for (i = 0; i < cycle->len; i++) {
		if (sim_is_pvst(cycle->ports[i]->bridge))
			pvst = true;
		else
			plain = true;
	}
	return cycle->vid != 1 && pvst && plain;
}

static const struct {
	const char *name;
	bool (*applies)(const struct sim_cycle *cycle);
} excuses[N_EXCUSES] = {
	[EXCUSE_STALE] = { "stale information", is_stale },
	[EXCUSE_LOSS] = { "sustained loss", is_lossy },
	[EXCUSE_TUNNEL] = { "PVST+ through a plain bridge", is_tunnelled },
};

static bool excuse(struct sim *sim, const struct sim_cycle *cycle)
{
	struct net_note *net = sim->note;
	unsigned int i;

	for (i = 0; i < N_EXCUSES; i++) {
		if (!excuses[i].applies(cycle))
			continue;
		sim_trace(sim, "!! excused: %s", excuses[i].name);
		net->counts[i]++;
		return true;
	}
	return false;
}

static const struct sim_observer observer = {
	.note_size = N_SLOTS * sizeof(struct stamp),
	.sent = sent,
	.carried = carried,
	.received = received,
	.opened = opened,
	.excuse = excuse,
};

/* Between building the network and switching it on. */
void excuses_start(struct sim *sim)
{
	struct sim_port *port;
	unsigned int i;

	sim->observer = &observer;
	sim->note = sim_alloc(sim, sizeof(struct net_note));
	for (i = 0; i < sim->n_bridges; i++)
		sim_for_each_port(port, sim->bridges[i])
			port->note = sim_alloc(sim, sizeof(struct port_note));
}

u32 excuses_count(const struct sim *sim, enum excuse excuse)
{
	return ((struct net_note *)sim->note)->counts[excuse];
}

const char *excuses_name(enum excuse excuse)
{
	return excuses[excuse].name;
}

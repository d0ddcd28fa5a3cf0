// SPDX-License-Identifier: GPL-2.0
/* The brief loops that the protocols themselves allow. Each is recognised by
 * its cause, on the cycle itself; Documentation/simulation.md explains them.
 */
#include "../sim/bpdu.h"
#include "core/vector.h"
#include "random.h"

/* A tree has one slot throughout the network: the CST, the MSTIs, other VLANs. */
#define CST		0
#define N_SLOTS		(RANDOM_MSTIS + RANDOM_VLANS)

/* In a path, beside a bit for each bridge: it has been through one twice. */
#define CIRCLED		BIT(31)

/* How long a cause may take to show, given delay, pacing and late states. */
#define AFTERMATH	5000

/* How often an excused loop is looked at, to see how long it lasts. */
#define WATCH_TIME	20

/* Travels with what a port says in one tree. A term is one spell in a role. */
struct stamp {
	u64 bridge;
	u64 regional_root;
	u32 path;		/* 0 unless the port is designated */
	u16 port_id;
	u16 term;
	u16 term_heard;
};

struct silence {
	u64 since;
	u64 ended;		/* the last one that was sustained */
	u32 lost;
};

struct port_note {
	u32 path[N_SLOTS];	/* of the information that it holds */
	struct silence silence[N_SLOTS];
	u16 term[N_SLOTS];
	u16 term_heard[N_SLOTS];
	u64 misled[N_SLOTS];	/* by an agreement from an earlier term */
	u64 neighbour[N_SLOTS];
	u64 stranger[N_SLOTS];	/* when the neighbour was last another */
	u64 opened;
};

struct watch {
	struct sim_timer timer;
	struct sim *sim;
	u64 since;
	u32 count;
	u32 longest;
	u16 vid;
};

struct net_note {
	u64 circled[SIM_MAX_BRIDGES][N_SLOTS];
	struct watch watches[N_EXCUSES];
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
	unsigned int slot = slot_of(port->bridge, tree);
	struct port_note *note = port->note;
	struct kstp_member_status member;
	struct kstp_tree_status status;
	u32 path = root_path(port->bridge, tree, &status);

	if (!kstp_member_status(port->core, tree, &member))
		return;
	*stamp = (struct stamp) {
		.bridge = status.bridge_id,
		.regional_root = status.regional_root_id,
		.path = member.role == KSTP_ROLE_DESIGNATED ? path : 0,
		.port_id = member.port_id,
		.term = note->term[slot],
		.term_heard = note->term_heard[slot],
	};
}

static void read_stamp(struct sim_port *port, u16 tree, struct stamp *stamp)
{
	unsigned int slot = slot_of(port->bridge, tree);
	struct port_note *note = port->note;
	struct kstp_member_status member;

	if (!stamp->port_id || !kstp_member_status(port->core, tree, &member))
		return;
	if (note->neighbour[slot] && !kstp_same_address(note->neighbour[slot], stamp->bridge))
		note->stranger[slot] = port->bridge->sim->now;
	note->neighbour[slot] = stamp->bridge;
	note->term_heard[slot] = stamp->term;
	if (!stamp->path && stamp->term_heard != note->term[slot] &&
	    member.role == KSTP_ROLE_DESIGNATED && member.wait == KSTP_WAIT_BRIDGE)
		note->misled[slot] = port->bridge->sim->now;
	if (stamp->path && member.designated_port == stamp->port_id &&
	    (member.designated_bridge == stamp->bridge ||
	     member.designated_bridge == stamp->regional_root))
		note->path[slot] = stamp->path;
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

static void event(struct sim_bridge *bridge, const struct kstp_event *event)
{
	const struct sim_port *port = event->port;

	if (event->type == KSTP_EVENT_TYPE_ROLE)
		((struct port_note *)port->note)->term[slot_of(bridge, event->tree)]++;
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

/* A bridge that has just left PVST+ passes its BPDUs on before its ports open. */
static bool floods(const struct sim_port *port, u16 vid)
{
	return !sim_is_pvst(port->bridge) && port->facts.up &&
	       (sim_passes(port, vid) || kstp_port_wants_pvst(port->core));
}

/* How many PVST+ ports are joined by @bridge and the plain bridges beyond it. */
static unsigned int tunnel_ends(struct sim_bridge *bridge, u16 vid)
{
	u32 cloud = sim_reach(bridge, vid, floods);
	struct sim *sim = bridge->sim;
	const struct sim_port *port;
	unsigned int i, ends = 0;

	for (i = 0; i < sim->n_links; i++) {
		unsigned int here = 0;
		bool joined = false;

		sim_for_each_end(port, sim->links[i]) {
			joined |= cloud & BIT(port->bridge->index) && floods(port, vid);
			here += sim_is_pvst(port->bridge) && port->facts.up;
		}
		ends += joined ? here : 0;
	}
	return ends;
}

/* What the old neighbour said lasts three hellos, and its effects a while more. */
static bool has_new_neighbour(const struct sim_port *port, u16 vid)
{
	u64 when = ((struct port_note *)port->note)->stranger[vlan_slot(vid)];
	const struct sim_bridge *bridge = port->bridge;

	return sim_is_pvst(bridge) && when &&
	       bridge->sim->now - when <= 3000 * bridge->config.hello_time + AFTERMATH;
}

/* PVST+ takes plain bridges for a cable, but they join up unseen, and branch. */
static bool is_tunnelled(const struct sim_cycle *cycle)
{
	bool pvst = false, no_cable = false;
	const struct port_note *note;
	struct sim_port *port;
	unsigned int i;

	for (i = 0; i < cycle->len; i++) {
		port = cycle->ports[i];
		note = port->note;
		if (sim_is_pvst(port->bridge))
			pvst = true;
		else if (is_recent(port->bridge->sim, note->opened) ||
			 tunnel_ends(port->bridge, cycle->vid) > 2 ||
			 has_new_neighbour(cycle->ports[i ^ 1], cycle->vid))
			no_cable = true;
	}
	return cycle->vid != 1 && pvst && no_cable;
}

static bool is_crossed(const struct sim_cycle *cycle)
{
	const struct port_note *note;
	struct sim_bridge *bridge;
	unsigned int i, slot;

	for (i = 0; i < cycle->len; i++) {
		note = cycle->ports[i]->note;
		bridge = cycle->ports[i]->bridge;
		slot = slot_of(bridge, sim_tree_of(bridge, cycle->vid));
		if (is_recent(bridge->sim, note->misled[slot]) ||
		    (!sim_is_pvst(bridge) && is_recent(bridge->sim, note->misled[CST])))
			return true;
	}
	return false;
}

static const struct {
	const char *name;
	bool (*applies)(const struct sim_cycle *cycle);
} excuses[N_EXCUSES] = {
	[EXCUSE_STALE] = { "stale information", is_stale },
	[EXCUSE_LOSS] = { "sustained loss", is_lossy },
	[EXCUSE_TUNNEL] = { "PVST+ through a plain bridge", is_tunnelled },
	[EXCUSE_CROSSED] = { "an agreement to an earlier proposal", is_crossed },
};

static void look_again(struct sim_timer *timer)
{
	struct watch *watch = container_of(timer, struct watch, timer);
	struct sim *sim = watch->sim;

	watch->longest = max_t(u32, watch->longest, sim->now - watch->since);
	if (sim_has_cycle(sim, watch->vid))
		sim_timer_set(sim, timer, sim->now + WATCH_TIME);
}

static void start_watch(struct watch *watch, u16 vid)
{
	watch->count++;
	if (watch->timer.at != KSTP_NEVER)
		return;
	watch->vid = vid;
	watch->since = watch->sim->now;
	sim_timer_set(watch->sim, &watch->timer, watch->since + WATCH_TIME);
}

static bool excuse(struct sim *sim, const struct sim_cycle *cycle)
{
	struct net_note *net = sim->note;
	unsigned int i;

	for (i = 0; i < N_EXCUSES; i++) {
		if (!excuses[i].applies(cycle))
			continue;
		sim_trace(sim, "!! excused: %s", excuses[i].name);
		start_watch(&net->watches[i], cycle->vid);
		return true;
	}
	return false;
}

static const struct sim_observer observer = {
	.note_size = N_SLOTS * sizeof(struct stamp),
	.sent = sent,
	.carried = carried,
	.received = received,
	.event = event,
	.opened = opened,
};

/* Between building the network and switching it on. */
void excuses_start(struct sim *sim)
{
	struct net_note *net = sim_alloc(sim, sizeof(*net));
	struct sim_port *port;
	unsigned int i;

	sim->observer = &observer;
	sim->excuse = excuse;
	sim->note = net;
	for (i = 0; i < N_EXCUSES; i++) {
		net->watches[i].sim = sim;
		sim_timer_init(&net->watches[i].timer, look_again);
	}
	for (i = 0; i < sim->n_bridges; i++)
		sim_for_each_port(port, sim->bridges[i])
			port->note = sim_alloc(sim, sizeof(struct port_note));
}

u32 excuses_count(const struct sim *sim, enum excuse excuse)
{
	return ((struct net_note *)sim->note)->watches[excuse].count;
}

u32 excuses_longest(const struct sim *sim, enum excuse excuse)
{
	return ((struct net_note *)sim->note)->watches[excuse].longest;
}

const char *excuses_name(enum excuse excuse)
{
	return excuses[excuse].name;
}

// SPDX-License-Identifier: GPL-2.0
/* A breadth-first search of all that can follow one event.
 *
 * In a move, a frame arrives, a port notices its carrier, a bridge applies a
 * change of state, or, as often as the limits allow, a bridge's next timer
 * fires. Otherwise time passes only when no move is left, up to HORIZON.
 */
#include "search.h"

#define MAX_QUEUE	256
#define MAX_WALK	100000

/* From the start to the event, which then lies between two hellos. */
#define REST_TIME	60500

/* Every VLAN must be whole again by then. */
#define HORIZON		20

struct port_state {
	u32 queue:30;		/* the frames that it has sent and that are on their way */
	u32 unnoticed:2;	/* changes of its carrier */
};

/* Only the ports that the network has are part of the key. */
struct world {
	u32 bridges[MAX_BRIDGES];
	u32 ticks;
	struct port_state ends[MAX_ENDS];
};

enum move_type { DELIVER, NOTICE, APPLY, TICK, WAIT };

/* How a world was first reached. */
struct origin {
	u32 world;
	u8 type;
	u8 index;		/* of an end or a bridge */
};

struct search {
	const struct network *net;
	const struct event *event;
	const struct limits *limits;
	bool up[MAX_LINKS];
	int dead;
	u64 horizon;
	bool telling;
};

static struct table worlds = { sizeof(struct origin) };
static struct table queues;	/* the empty one is number 0 */

#define tell(s, ...)	do { if ((s)->telling) printf("#   " __VA_ARGS__); } while (0)

static char name_of(unsigned int bridge)
{
	return 'A' + bridge;
}

static u32 enqueue(u32 queue, u32 frame)
{
	u32 frames[MAX_QUEUE];
	size_t len;
	const void *old = table_key(&queues, queue, &len);

	WARN_ON_ONCE(len == sizeof(frames));
	memcpy(frames, old, len);
	frames[len / sizeof(*frames)] = frame;
	return table_add(&queues, frames, len + sizeof(*frames), NULL);
}

static u32 dequeue(struct port_state *end)
{
	u32 frames[MAX_QUEUE];
	size_t len;
	const void *old = table_key(&queues, end->queue, &len);

	memcpy(frames, old, len);
	end->queue = table_add(&queues, frames + 1, len - sizeof(*frames), NULL);
	return frames[0];
}

static void tell_frame(const struct search *s, const struct end *end, const char *what, u32 frame)
{
	char text[200];

	if (!s->telling)
		return;
	bridge_frame_text(frame, text, sizeof(text));
	tell(s, "%c%u %s %s\n", name_of(end->bridge), end->port + 1, what, text);
}

static void tell_states(const struct search *s, unsigned int bridge, u32 before, u32 after)
{
	unsigned int vlan, port;
	u8 old, new;

	for (vlan = 0; s->telling && vlan < N_VLANS; vlan++) {
		old = bridge_view(before)->forwarding[vlan];
		new = bridge_view(after)->forwarding[vlan];
		for (port = 0; port < MAX_PORTS; port++)
			if ((old ^ new) & BIT(port))
				tell(s, "%c%u %s VLAN %u\n", name_of(bridge), port + 1,
				     new & BIT(port) ? "FORWARDS" : "BLOCKS",
				     vlan ? SECOND_VLAN : 1);
	}
}

static void step(const struct search *s, struct world *w, unsigned int bridge, struct input input)
{
	const struct outcome *outcome = bridge_step(w->bridges[bridge], input);
	unsigned int i, end;

	tell_states(s, bridge, w->bridges[bridge], outcome->state);
	w->bridges[bridge] = outcome->state;
	for (i = 0; i < outcome->n_sent; i++) {
		end = s->net->end_at[bridge][outcome->sent[i] & U8_MAX];
		if (!s->up[end / 2] || w->ends[end].unnoticed)
			continue;
		w->ends[end].queue = enqueue(w->ends[end].queue, outcome->sent[i] >> 8);
		tell_frame(s, &s->net->ends[end], "    sends", outcome->sent[i] >> 8);
	}
}

/* A port that has yet to notice its carrier loses what arrives. */
static bool deliver(const struct search *s, struct world *w, unsigned int from)
{
	const struct end *to = &s->net->ends[from ^ 1];
	u32 frame;

	if (!w->ends[from].queue || (w->ends[from ^ 1].unnoticed && !s->limits->misses))
		return false;
	frame = dequeue(&w->ends[from]);
	tell_frame(s, to, w->ends[from ^ 1].unnoticed ? "misses" : "hears", frame);
	if (!w->ends[from ^ 1].unnoticed)
		step(s, w, to->bridge, (struct input) { INPUT_FRAME, to->port, frame });
	return true;
}

/* A carrier returns only when both ends have seen it go, and the port has blocked. */
static bool notice(const struct search *s, struct world *w, unsigned int index)
{
	bool up = s->up[index / 2] && w->ends[index].unnoticed == 1;
	const struct end *end = &s->net->ends[index];

	if (!w->ends[index].unnoticed || end->bridge == s->dead)
		return false;
	if (up && (w->ends[index ^ 1].unnoticed > 1 ||
		   !(bridge_view(w->bridges[end->bridge])->discarding & BIT(end->port))))
		return false;
	w->ends[index].unnoticed--;
	tell(s, "%c%u is %s\n", name_of(end->bridge), end->port + 1, up ? "up" : "down");
	step(s, w, end->bridge, (struct input) { INPUT_CARRIER, end->port, up });
	return true;
}

static bool apply(const struct search *s, struct world *w, unsigned int bridge)
{
	const struct view *view = bridge_view(w->bridges[bridge]);
	struct input input = { s->limits->split ? INPUT_TAKE : INPUT_CHANGE };
	u32 before = w->bridges[bridge];

	if (bridge == s->dead || (!view->has_change && !view->changing))
		return false;
	if (view->changing)
		input.type = INPUT_CONFIRM;
	step(s, w, bridge, input);
	return w->bridges[bridge] != before;
}

static bool tick(const struct search *s, struct world *w, unsigned int bridge)
{
	u64 deadline = bridge_view(w->bridges[bridge])->deadline;

	if (bridge == s->dead || w->ticks >= s->limits->ticks || deadline == KSTP_NEVER)
		return false;
	w->ticks++;
	tell(s, "%c's clock leaps to %llu ms\n", name_of(bridge),
	     deadline - START_TIME - REST_TIME);
	step(s, w, bridge, (struct input) { INPUT_TIME, 0, deadline });
	return true;
}

static void set_clocks(const struct search *s, struct world *w, u64 now)
{
	unsigned int i;

	for (i = 0; i < s->net->n_bridges; i++)
		if (i != s->dead)
			step(s, w, i, (struct input) { INPUT_TIME, 0, now });
}

static bool pass_time(const struct search *s, struct world *w, unsigned int unused)
{
	u64 next = KSTP_NEVER;
	unsigned int i;

	for (i = 0; i < s->net->n_bridges; i++)
		if (i != s->dead)
			next = min(next, bridge_view(w->bridges[i])->deadline);
	if (next > s->horizon)
		return false;
	tell(s, "all wait until %llu ms\n", next - START_TIME - REST_TIME);
	set_clocks(s, w, next);
	return true;
}

/* Each is false if the move cannot be made, and has then left the world as it was. */
static bool (* const moves[])(const struct search *, struct world *, unsigned int) = {
	[DELIVER] = deliver, [NOTICE] = notice, [APPLY] = apply, [TICK] = tick,
	[WAIT] = pass_time,
};

static unsigned int n_moves(const struct search *s, enum move_type type)
{
	return type <= NOTICE ? s->net->n_ends : type == WAIT ? 1 : s->net->n_bridges;
}

static bool forwards(const struct search *s, const struct world *w, unsigned int index,
		     unsigned int vlan)
{
	const struct end *end = &s->net->ends[index];

	return !w->ends[index].unnoticed &&
	       bridge_view(w->bridges[end->bridge])->forwarding[vlan] & BIT(end->port);
}

/* LOOPS if the links that forward make a cycle, STALLS if they leave a gap. */
static enum verdict judge_vlan(const struct search *s, const struct world *w, unsigned int vlan)
{
	const struct end *ends = s->net->ends;
	u8 island[MAX_BRIDGES] = { 0, 1, 2, 3 }, a, b;
	unsigned int i, j;

	for (i = 0; i < s->net->n_ends; i += 2) {
		if (!s->up[i / 2] || !forwards(s, w, i, vlan) || !forwards(s, w, i + 1, vlan))
			continue;
		a = island[ends[i].bridge];
		b = island[ends[i + 1].bridge];
		if (a == b)
			return LOOPS;
		for (j = 0; j < MAX_BRIDGES; j++)
			island[j] = island[j] == a ? b : island[j];
	}
	for (i = 0; i < s->net->n_ends; i += 2)
		if (s->up[i / 2] && island[ends[i].bridge] != island[ends[i + 1].bridge])
			return STALLS;
	return SAFE;
}

static bool is(const struct search *s, const struct world *w, enum verdict verdict)
{
	unsigned int vlan;

	for (vlan = 0; vlan < s->net->kind->n_vlans; vlan++)
		if (judge_vlan(s, w, vlan) == verdict)
			return true;
	return false;
}

static bool make_any_move(const struct search *s, struct world *w)
{
	static const u8 order[] = { NOTICE, APPLY, DELIVER, WAIT };
	unsigned int i, index;

	for (i = 0; i < ARRAY_SIZE(order); i++)
		for (index = 0; index < n_moves(s, order[i]); index++)
			if (moves[order[i]](s, w, index))
				return true;
	return false;
}

/* The network as it is before the event, reached in one order. */
static void come_to_rest(struct search *s, struct world *w)
{
	unsigned int i;

	*w = (struct world) {};
	s->dead = -1;
	s->horizon = START_TIME + REST_TIME;
	for (i = 0; i < s->net->n_bridges; i++)
		w->bridges[i] = bridge_first_state(i);
	for (i = 0; i < s->net->n_ends; i++) {
		s->up[i / 2] = s->event->links[i / 2] != COMES;
		w->ends[i].unnoticed = s->up[i / 2];
	}
	while (make_any_move(s, w))
		;
	set_clocks(s, w, s->horizon);
}

static void happen(struct search *s, struct world *w)
{
	static const u8 changes[] = { [GOES] = 1, [COMES] = 1, [FLAPS] = 2 };
	const struct event *event = s->event;
	unsigned int i;

	s->dead = event->dead;
	s->horizon = START_TIME + REST_TIME + HORIZON;
	for (i = 0; i < s->net->n_ends; i++) {
		s->up[i / 2] = event->links[i / 2] != GOES;
		w->ends[i].unnoticed = changes[event->links[i / 2]];
	}
	if (event->bridge >= 0)
		step(s, w, event->bridge, event->input);
}

static u32 add(const struct search *s, const struct world *w, struct origin from, bool *is_new)
{
	u32 id = table_add(&worlds, w, (u8 *)&w->ends[s->net->n_ends] - (u8 *)w, is_new);

	if (*is_new)
		*(struct origin *)table_value(&worlds, id) = from;
	return id;
}

static void fetch(u32 id, struct world *w)
{
	size_t len;
	const void *key = table_key(&worlds, id, &len);

	memcpy(w, key, len);
}

/* Whether @bridge has a frame waiting on each of its links, and no carrier to notice. */
static bool has_all_inputs(const struct search *s, const struct world *w, unsigned int bridge)
{
	unsigned int port, end, n = 0;

	for (port = 0; port < s->net->n_ports[bridge]; port++) {
		end = s->net->end_at[bridge][port];
		if (w->ends[end].unnoticed || (s->up[end / 2] && !w->ends[end ^ 1].queue))
			return false;
		n += s->up[end / 2];
	}
	return n;
}

/* Nothing that the others do can give such a bridge another choice, so every order can be
 * rearranged to begin with one of its moves. If it has none in an order that loops, it can
 * hear a frame first, which blocks no port. This assumes that bridges do not answer each
 * other for ever. Returns the bridge, or -1.
 */
static int first_to_move(const struct search *s, const struct world *w)
{
	for (unsigned int i = 0; !s->limits->ticks && i < s->net->n_bridges; i++)
		if (has_all_inputs(s, w, i))
			return i;
	return -1;
}

static unsigned int mover(const struct search *s, enum move_type type, unsigned int index)
{
	return type <= NOTICE ? s->net->ends[index ^ (type == DELIVER)].bridge : index;
}

/* Adds the worlds that follow from one; with LOOPS, the last that it added loops. */
static enum verdict expand(const struct search *s, u32 id)
{
	bool is_new, moved = false, waited = false;
	unsigned int type, index;
	struct world here, w;
	int first;

	fetch(id, &here);
	w = here;
	first = first_to_move(s, &here);
	for (type = DELIVER; type <= (moved ? TICK : WAIT); type++) {
		for (index = 0; index < n_moves(s, type); index++) {
			if ((first >= 0 && mover(s, type, index) != first) ||
			    !moves[type](s, &w, index))
				continue;
			moved |= type < TICK;
			waited |= type == WAIT;
			add(s, &w, (struct origin) { id, type, index }, &is_new);
			if (is_new && (type == APPLY || type == NOTICE) && is(s, &w, LOOPS))
				return LOOPS;
			w = here;
		}
	}
	return !moved && !waited && !here.ticks && is(s, &here, STALLS) ? STALLS : SAFE;
}

/* Each move is drawn with odds that hold for the whole walk, so that some links
 * and some bridges are far slower than others.
 */
static bool make_random_move(const struct search *s, struct world *w, struct origin *move,
			     u64 *random, u64 odds)
{
	u32 type, index, n = 0, key, best, i, pick;
	struct candidate { u32 key; u8 type, index; } all[2 * MAX_ENDS + 2 * MAX_BRIDGES];

	for (type = DELIVER; type <= TICK; type++) {
		for (index = 0; index < n_moves(s, type); index++) {
			key = sim_draw_from(random, U32_MAX) >> 3 * sim_draw_from(&odds, 4);
			all[n++] = (struct candidate) { key, type, index };
		}
	}
	while (n) {
		for (i = 0, best = 0, pick = 0; i < n; i++) {
			pick = all[i].key >= best ? i : pick;
			best = all[pick].key;
		}
		move->type = all[pick].type;
		move->index = all[pick].index;
		if (moves[move->type](s, w, move->index))
			return true;
		all[pick] = all[--n];
	}
	move->type = WAIT;
	return pass_time(s, w, 0);
}

/* One order, from the event to its end; sets @id to the world in which it stops. */
static enum verdict walk(const struct search *s, u64 random, u32 *id)
{
	u64 odds = ~random;
	struct origin move;
	unsigned int steps;
	struct world w;
	bool is_new;

	*id = 0;
	fetch(0, &w);
	for (steps = 0; make_random_move(s, &w, &move, &random, odds); steps++) {
		move.world = *id;
		*id = add(s, &w, move, &is_new);
		if (is(s, &w, LOOPS))
			return LOOPS;
		if (steps == MAX_WALK)
			return STALLS;
	}
	return !w.ticks && is(s, &w, STALLS) ? STALLS : SAFE;
}

static void tell_path(struct search *s, u32 id)
{
	struct origin origin = *(struct origin *)table_value(&worlds, id);
	struct world w;

	if (!id) {
		come_to_rest(s, &w);
		s->telling = true;
		tell(s, "== %s\n", s->event->name);
		happen(s, &w);
		return;
	}
	tell_path(s, origin.world);
	fetch(origin.world, &w);
	moves[origin.type](s, &w, origin.index);
}

/* A loop ends the search, and a stall does not. With tracing on, it prints the
 * shortest way to the loop, or else to a stall.
 */
enum verdict explore(const struct network *network, const struct event *event,
		     const struct limits *limits, u32 *n_states)
{
	struct search s = { .net = network, .event = event, .limits = limits };
	enum verdict verdict = SAFE, found;
	u32 id, culprit = 0;
	bool is_new, finished;
	struct world w;

	table_clear(&worlds);
	table_clear(&queues);
	table_add(&queues, "", 0, NULL);
	come_to_rest(&s, &w);
	happen(&s, &w);
	add(&s, &w, (struct origin) {}, &is_new);
	for (id = 0; id < worlds.n && worlds.n < limits->states && verdict != LOOPS; id++) {
		found = expand(&s, id);
		if (found == LOOPS || (found == STALLS && verdict == SAFE)) {
			verdict = found;
			culprit = found == LOOPS ? worlds.n - 1 : id;
		}
	}
	*n_states = worlds.n;
	finished = id == worlds.n;
	for (id = 0; !finished && id < limits->walks && verdict == SAFE; id++)
		verdict = walk(&s, (u64)id << 32, &culprit);
	if (verdict != SAFE && sim_trace_level)
		tell_path(&s, culprit);
	return verdict == SAFE && !finished ? UNFINISHED : verdict;
}

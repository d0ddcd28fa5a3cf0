// SPDX-License-Identifier: GPL-2.0
/* At rest the trees are the oracle's, and stay so. On the way there, a VLAN
 * loops only where lost BPDUs explain it, or where the plain standard loops too.
 */
#include <linux/module.h>

#include "core/switch.h"
#include "random.h"

static unsigned int seeds = 200;
module_param(seeds, uint, 0);
MODULE_PARM_DESC(seeds, "How many random networks to try");

static unsigned int first_seed = 1;
module_param(first_seed, uint, 0);
MODULE_PARM_DESC(first_seed, "The seed of the first");

static unsigned int wire;
module_param(wire, uint, 0);
MODULE_PARM_DESC(wire, "Other draws of delays and losses, for the same networks and changes");

static unsigned int bridges = RANDOM_MAX_BRIDGES;
module_param(bridges, uint, 0);
MODULE_PARM_DESC(bridges, "Skip networks with more bridges than this");

static unsigned int max_failures = 10;
module_param(max_failures, uint, 0);
MODULE_PARM_DESC(max_failures, "How many may fail before the test gives up");

#define ROUNDS		3
#define SLICE		2000

/* A lost root's information may go max hops in a region, max age times over. */
#define TIME_TO_SETTLE	2000000

/* Longer than max age plus forward delay, the slowest thing that a core times. */
#define QUIET_TIME	64000

/* That is half of a run, so only one seed in eight waits it out. The others wait
 * until information that is not repeated has aged, and the effect has shown.
 */
#define SHORT_QUIET_TIME 10000

/* Bridges that send other frames meet other delays, and a race may then end the
 * other way. So the plain standard gets up to this many draws of them to show a loop.
 */
#define PLAIN_WIRES	256

/* A large network gets fewer: no draw begins after so many frames in all. */
#define PLAIN_FRAMES	2000000

/* What the highest hold count allows in a slice, in each VLAN and in the common tree. */
#define MAX_BPDUS_AT_REST	((10 + SLICE / 1000) * (RANDOM_VLANS + 1))

bool random_runs_reference;

enum excuse { BY_LOSS, BY_THE_STANDARD, N_EXCUSES };

struct excused {
	u32 loops;
	u32 seeds;
	u32 last_seed;
	u32 longest;
	u32 longest_seed;
};

struct totals {
	u32 seeds;
	u32 bridges;
	u32 changes;
	u32 failures;
	struct excused excused[N_EXCUSES];
};

/* Plain bridges on one LAN can keep each other's topology changes going for ever. */
static u64 last_change(const struct sim *sim)
{
	unsigned int i;

	for (i = 0; i < sim->n_bridges; i++)
		if (sim->bridges[i]->config.additions_off == SIM_PLAIN)
			return sim->last_state_change;
	return sim->last_change;
}

/* Returns what is still wrong when the time is up, or NULL. */
static const char *settle(struct sim *sim, struct oracle *oracle, u32 quiet_time)
{
	u64 limit = sim->now + TIME_TO_SETTLE + quiet_time;
	const char *complaint;

	do {
		sim_run(sim, SLICE);
		if (sim->now - last_change(sim) < quiet_time)
			complaint = "something keeps changing";
		else
			complaint = oracle_check(oracle);
	} while (complaint && sim->now < limit && !sim->failed);
	sim_trace(sim, "== at rest: %s", sim_draw(sim, 1));
	return complaint ? oracle_check(oracle) ?: complaint : NULL;
}

/* Peers have no hold count, so two that keep answering each other would not stop. */
static void expect_few_bpdus(struct sim *sim)
{
	struct sim_port *port;
	unsigned int i;

	for (i = 0; i < sim->n_bridges; i++)
		sim_for_each_port(port, sim->bridges[i])
			if (port->core)
				port->core->counters.tx_bpdus = 0;
	sim_run(sim, SLICE);
	for (i = 0; i < sim->n_bridges; i++)
		sim_for_each_port(port, sim->bridges[i])
			if (port->core && port->core->counters.tx_bpdus > MAX_BPDUS_AT_REST)
				sim_fail(sim, "%s keeps sending BPDUs", port->name);
}

/* Raises @longest to one more than the longest loop of each VLAN in @round.
 * Returns the number of frames sent.
 */
static noinline u32 run_plain(struct kunit *test, const struct recipe *recipe,
			      unsigned int round, u32 *longest)
{
	struct sim *sim = sim_new(test);
	struct loop_record *record;
	struct scenario scenario;
	struct oracle *oracle;
	unsigned int i;
	u32 frames;

	snprintf(sim->label, sizeof(sim->label), "seed %u, off=all wire=%u ", recipe->seed,
		 recipe->wire);
	scenario_build(&scenario, sim, recipe);
	oracle = oracle_new(sim);
	record = loops_watch(&scenario, false);
	scenario_start(&scenario);
	for (i = 0; i <= round; i++) {
		if (i)
			memset(record, 0, sizeof(*record));
		scenario_disturb(&scenario);
		settle(sim, oracle, 0);
	}
	for (i = 0; i < RANDOM_VLANS; i++)
		if (record->others[i].count)
			longest[i] = max(longest[i], record->others[i].longest + 1);
	frames = sim->frames;
	sim_free(sim);
	return frames;
}

/* The first VLAN with a loop that @plain does not cover, or RANDOM_VLANS. */
static unsigned int first_unexcused(const struct scenario *s, const struct loop_record *record,
				    const u32 *plain)
{
	unsigned int i;

	for (i = 0; i < RANDOM_VLANS; i++)
		if (record->others[i].count &&
		    (!plain[i] || record->others[i].longest > plain[i] + loops_repair_time(s)))
			break;
	return i;
}

/* The plain standard must loop in the same VLAN and round, and about as long. */
static void compare_with_plain(struct scenario *s, const struct recipe *recipe,
			       unsigned int round, const struct loop_record *record)
{
	unsigned int i, trace = sim_trace_level;
	struct recipe plain_recipe = *recipe;
	u32 plain[RANDOM_VLANS] = {}, frames = 0;
	const struct loop_tally *loop;

	sim_trace_level = 0;
	random_runs_reference = true;
	plain_recipe.additions_off = SIM_PLAIN;
	for (i = 0; i < PLAIN_WIRES && frames < PLAIN_FRAMES; i++) {
		if (first_unexcused(s, record, plain) == RANDOM_VLANS)
			break;
		frames += run_plain(s->sim->test, &plain_recipe, round, plain);
		plain_recipe.wire++;
	}
	random_runs_reference = false;
	sim_trace_level = trace;

	i = first_unexcused(s, record, plain);
	if (i == RANDOM_VLANS)
		return;
	loop = &record->others[i];
	sim_fail(s->sim, "VLAN %u looped at %llu ms for %u ms, the plain standard %s:%s",
		 random_vlans[i], loop->longest_began - s->sim->epoch, loop->longest,
		 plain[i] ? "more briefly" : "never", loop->ports);
}

static void add_up(struct excused *excused, const struct loop_tally *tallies, u32 seed)
{
	const struct loop_tally *tally;

	for (tally = tallies; tally < tallies + RANDOM_VLANS; tally++) {
		if (!tally->count)
			continue;
		excused->seeds += !excused->loops || excused->last_seed != seed;
		excused->loops += tally->count;
		excused->last_seed = seed;
		if (tally->longest >= excused->longest) {
			excused->longest = tally->longest;
			excused->longest_seed = seed;
		}
	}
}

static void play(struct scenario *s, const struct recipe *recipe, struct totals *totals)
{
	struct loop_record *record = loops_watch(s, true);
	u32 quiet_time = recipe->seed % 8 ? SHORT_QUIET_TIME : QUIET_TIME;
	struct oracle *oracle = oracle_new(s->sim);
	const char *complaint;
	unsigned int round;

	scenario_start(s);
	for (round = 0; round < ROUNDS; round++) {
		totals->changes += scenario_disturb(s);
		complaint = settle(s->sim, oracle, round == ROUNDS - 1 ? quiet_time : 0);
		if (complaint)
			sim_fail(s->sim, "no rest: %s", complaint);
		if (!s->sim->failed)
			compare_with_plain(s, recipe, round, record);
		if (s->sim->failed)
			return;
		add_up(&totals->excused[BY_LOSS], record->by_loss, recipe->seed);
		add_up(&totals->excused[BY_THE_STANDARD], record->others, recipe->seed);
		memset(record, 0, sizeof(*record));
	}
	expect_few_bpdus(s->sim);
}

static void try_recipe(struct kunit *test, const struct recipe *recipe, struct totals *totals)
{
	struct sim *sim = sim_new(test);
	struct scenario scenario;

	scenario_build(&scenario, sim, recipe);
	snprintf(sim->label, sizeof(sim->label), "seed %u wire %u (%u bridges) ", recipe->seed,
		 recipe->wire, sim->n_bridges);
	if (sim->n_bridges <= bridges) {
		play(&scenario, recipe, totals);
		totals->seeds++;
		totals->bridges += sim->n_bridges;
		totals->failures += sim->failed;
	}
	sim_free(sim);
}

static void random_networks_never_loop_and_come_to_rest(struct kunit *test)
{
	static const char * const names[] = { "lost BPDUs", "the plain standard loops too" };
	struct recipe recipe = { .wire = wire, .additions_off = sim_additions_off(test) };
	struct totals totals = {};
	unsigned int i;

	for (i = 0; i < seeds && totals.failures < max_failures; i++) {
		recipe.seed = first_seed + i;
		try_recipe(test, &recipe, &totals);
	}
	kunit_info(test, "%u seeds from %u: %u bridges, %u changes, %u failures\n",
		   totals.seeds, first_seed, totals.bridges, totals.changes, totals.failures);
	for (i = 0; i < N_EXCUSES; i++)
		kunit_info(test, "excused %u loops in %u seeds, of up to %u ms (seed %u): %s\n",
			   totals.excused[i].loops, totals.excused[i].seeds,
			   totals.excused[i].longest, totals.excused[i].longest_seed, names[i]);
}

/* Hard cases. A tape holds the draws that make the changes, each round from a new line. */
static const u32 tape_1008800[] = {
	10866, 5, 10, 1, 1, 1, 0, 2, 2, 239, 12, 2, 0, 0, 1, 1, 0, 1, 2, 41, 16, 2, 3, 2, 0, 0,
	9, 0, 3, 4, 0, 0, 0, 11, 4, 0, 0, 32, 3, 1539, 18, 2, 2, 0, 2, 193,
	7, 9, 4, 0, 1, 1, 8, 11, 2, 3, 2, 1, 4, 3, 2, 220, 8, 0, 2, 5, 1, 3, 4, 3, 2540, 7, 4,
	0, 0, 0, 9, 3, 0, 1, 2, 296, 10, 1, 1, 2, 2, 0, 679671, 1, 0, 15, 4, 0, 2, 211, 0, 4, 0,
	2, 120,
};

static const u32 tape_1009762[] = {
	33047, 1, 13, 15, 1, 1, 2, 0, 14, 2, 257, 2, 11, 0, 2, 70,
	4, 17, 9, 3, 1, 1, 16, 13, 0, 2, 3, 1901, 8, 5, 4, 0, 3, 1069, 17, 10, 2, 2, 90, 12, 5,
	3, 0, 2, 0, 6, 1, 1,
	3, 12, 19, 0, 0, 0, 1, 1, 1, 4, 0, 0, 9, 3, 4, 1, 1, 0, 6922, 3, 500, 6, 5, 3, 54, 17,
	4, 2, 4, 539,
};

static const u32 tape_1026077[] = {
	9933, 2, 6, 7, 3, 2976, 4, 8, 2, 111, 2, 7, 2, 4, 1570,
	7, 8, 2, 2, 5, 1, 0, 4462, 0, 0, 10, 7, 1, 0, 1, 3, 1718, 4, 4, 3, 1600, 17, 3, 0, 4,
	6051, 16, 0, 1, 1, 2, 171, 3, 7, 3, 43, 2, 49, 17, 4, 4, 4, 3730, 14, 8, 4, 0, 0,
};

static const u32 tape_1029603[] = {
	29929, 0, 15, 4, 1, 2, 0, 1, 5,
	6, 12, 1, 1, 1, 2, 0, 3, 3, 835, 6, 0, 1, 1, 12, 5, 0, 0, 0, 0, 0, 4, 1302, 0, 2, 2, 2,
	0, 3, 7, 2, 1, 3, 938, 10, 1, 0, 3, 0, 2, 0, 0, 15, 7, 2, 0, 2, 244,
};

static const u32 tape_1015683[] = {
	2216, 4, 9, 2, 2, 7, 1, 3, 3, 4, 1977, 17, 5, 1, 1, 2, 2, 3, 2, 3, 576, 11, 4, 1, 1, 1,
	6, 4, 3, 2510, 17, 0, 0, 4, 5908,
};

#define HARD_CASE(number, what) \
	{ #number ", " what, { number, tape_##number, ARRAY_SIZE(tape_##number) } }

static const struct hard_case {
	const char *name;
	struct recipe recipe;
} hard_cases[] = {
	HARD_CASE(1008800, "four bridges that could loop"),
	HARD_CASE(1009762, "three bridges that could loop"),
	HARD_CASE(1026077, "six bridges that could loop in VLAN 20"),
	HARD_CASE(1029603, "three bridges that could loop in VLAN 20"),
	HARD_CASE(1015683, "an RSTP bridge on two hubs with one region"),
	{ "2012778, a master port that moves to another port on its hub", { 2012778 } },
	{ "5356212, a peer that falls back to 802.1D behind a new root port", { 5356212 } },
	{ "7029624, a PVST+ BPDU that is relayed back to its own port", { 7029624 } },
};

KUNIT_ARRAY_PARAM_DESC(hard_cases, hard_cases, name);

/* Only the first wire is tried while tracing. */
static void hard_seeds_pass(struct kunit *test)
{
	struct recipe recipe = ((const struct hard_case *)test->param_value)->recipe;
	u32 end = wire + (sim_trace_level ? 1 : 8);
	struct totals totals = {};

	recipe.additions_off = sim_additions_off(test);
	for (recipe.wire = wire; recipe.wire < end && !totals.failures; recipe.wire++)
		try_recipe(test, &recipe, &totals);
}

static struct kunit_case cases[] = {
	KUNIT_CASE_PARAM(hard_seeds_pass, hard_cases_gen_params),
	KUNIT_CASE_SLOW(random_networks_never_loop_and_come_to_rest),
	{}
};

static struct kunit_suite suite = {
	.name = "kstp-random",
	.test_cases = cases,
};

kunit_test_suite(suite);

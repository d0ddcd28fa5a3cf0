// SPDX-License-Identifier: GPL-2.0
/* No VLAN loops at any step; at rest the trees are the oracle's, and stay so. */
#include <linux/module.h>

#include "random.h"

static unsigned int seeds = 200;
module_param(seeds, uint, 0);
MODULE_PARM_DESC(seeds, "How many random networks to try");

static unsigned int first_seed = 1;
module_param(first_seed, uint, 0);
MODULE_PARM_DESC(first_seed, "The seed of the first");

static unsigned int max_failures = 10;
module_param(max_failures, uint, 0);
MODULE_PARM_DESC(max_failures, "How many may fail before the test gives up");

#define ROUNDS		3
#define MAX_CHANGES	8
#define SLICE		2000

/* A lost root's information may go max hops in a region, max age times over. */
#define TIME_TO_SETTLE	2000000

/* Longer than max age plus forward delay, the slowest thing that a core times. */
#define QUIET_TIME	64000

struct totals {
	u32 bridges;
	u32 changes;
	u32 failures;
	u32 loops[N_EXCUSES];
	u32 seeds[N_EXCUSES];
	u32 longest[N_EXCUSES];
	u32 worst_seed[N_EXCUSES];
};

static void settle(struct sim *sim, struct oracle *oracle, u32 quiet_time)
{
	u64 limit = sim->now + TIME_TO_SETTLE + quiet_time;
	const char *complaint;

	do {
		sim_run(sim, SLICE);
		if (sim->now - sim->last_change < quiet_time)
			complaint = "something keeps changing";
		else
			complaint = oracle_check(oracle);
	} while (complaint && sim->now < limit && !sim->failed);

	if (complaint)
		sim_fail(sim, "no rest: %s", oracle_check(oracle) ?: complaint);
	sim_trace(sim, "== at rest: %s", sim_draw(sim, 1));
}

static void play(struct scenario *s, struct totals *totals)
{
	struct sim *sim = s->sim;
	struct oracle *oracle = oracle_new(sim);
	unsigned int round, changes;

	excuses_start(sim);
	sim_start(sim);
	sim_run(sim, sim_random(sim, 40000));
	for (round = 0; round < ROUNDS && !sim->failed; round++) {
		for (changes = 1 + sim_random(sim, MAX_CHANGES); changes; changes--) {
			scenario_disturb(s);
			totals->changes++;
		}
		scenario_stop_loss(s);
		settle(sim, oracle, round == ROUNDS - 1 ? QUIET_TIME : 0);
	}
}

static void try_seed(struct kunit *test, u32 seed, struct totals *totals)
{
	struct sim *sim = sim_new(test);
	struct scenario scenario;
	unsigned int i;

	snprintf(sim->label, sizeof(sim->label), "seed %u ", seed);
	sim->random = (u64)seed << 32;
	scenario_build(&scenario, sim);
	play(&scenario, totals);

	totals->bridges += sim->n_bridges;
	totals->failures += sim->failed;
	for (i = 0; i < N_EXCUSES; i++) {
		totals->loops[i] += excuses_count(sim, i);
		totals->seeds[i] += !!excuses_count(sim, i);
		if (excuses_longest(sim, i) > totals->longest[i]) {
			totals->longest[i] = excuses_longest(sim, i);
			totals->worst_seed[i] = seed;
		}
	}
	sim_free(sim);
}

static void random_networks_never_loop_and_come_to_rest(struct kunit *test)
{
	struct totals totals = {};
	unsigned int i;

	for (i = 0; i < seeds && totals.failures < max_failures; i++)
		try_seed(test, first_seed + i, &totals);

	kunit_info(test, "%u seeds from %u: %u bridges, %u changes, %u failures\n",
		   i, first_seed, totals.bridges, totals.changes, totals.failures);
	for (i = 0; i < N_EXCUSES; i++)
		kunit_info(test, "excused %u loops in %u seeds, of up to %u ms (seed %u): %s\n",
			   totals.loops[i], totals.seeds[i], totals.longest[i],
			   totals.worst_seed[i], excuses_name(i));
}

static struct kunit_case cases[] = {
	KUNIT_CASE_SLOW(random_networks_never_loop_and_come_to_rest),
	{}
};

static struct kunit_suite suite = {
	.name = "kstp-random",
	.test_cases = cases,
};

kunit_test_suite(suite);

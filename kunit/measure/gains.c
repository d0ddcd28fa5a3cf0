// SPDX-License-Identifier: GPL-2.0
/* kstp beside itself with one addition off, in the same networks under the same events.
 *
 * Any change in what is sent decides races anew, which makes some runs better and others
 * worse. So each total comes with its standard error.
 */
#include <linux/module.h>

#include "measure.h"

static char *addition = "";
module_param(addition, charp, 0);

/* What an addition spares, added up over networks. */
struct total {
	double sum;
	double squares;
};

struct gain {
	struct total seconds;
	struct total loops;
};

static void add(struct total *total, double amount)
{
	total->sum += amount;
	total->squares += amount * amount;
}

static bool is_pair(const struct series *a, const struct series *b, unsigned int i)
{
	return i < min(a->n, b->n) && a->samples[i].seed == b->samples[i].seed;
}

/* The events of one network influence each other, so they count as one sample. */
static void add_network(struct gain *gain, const struct series *with,
			const struct series *without, unsigned int index)
{
	s64 us = 0, loops = 0;

	for (unsigned int i = 0; i < N_EVENTS; i++) {
		if (!is_pair(&with[i], &without[i], index))
			continue;
		us += (s64)without[i].samples[index].outage_us - with[i].samples[index].outage_us;
		loops += without[i].samples[index].looped - with[i].samples[index].looped;
	}
	add(&gain->seconds, us / 1e6);
	add(&gain->loops, loops);
}

static void weigh(struct kunit *test, struct setup setup, unsigned int which,
		  const struct series *with, struct gain *gain)
{
	struct series without[N_EVENTS];
	unsigned int i, n = 0;

	setup.additions_off |= BIT(which);
	trial_run(test, &setup, without);
	for (i = 0; i < N_EVENTS; i++)
		n = max(n, with[i].n);
	for (i = 0; i < n; i++)
		add_network(gain, with, without, i);
}

static bool is_weighed(struct kunit *test, unsigned int which)
{
	return !(sim_additions_off(test) & BIT(which)) &&
	       (!*addition || !strcmp(addition, kstp_addition_name(which)));
}

static void weigh_all(struct kunit *test, const struct setup *setup, struct gain *gains)
{
	struct series with[N_EVENTS];

	trial_run(test, setup, with);
	for (unsigned int i = 0; i < KSTP_N_ADDITIONS; i++)
		if (is_weighed(test, i))
			weigh(test, *setup, i, with, &gains[i]);
}

static void print_gains(struct kunit *test, const struct gain *gains)
{
	unsigned int i, rows = 0;

	printf("%-18s %22s %16s\n", "addition", "seconds spared", "loops spared");
	for (i = 0; i < KSTP_N_ADDITIONS; i++) {
		if (!is_weighed(test, i))
			continue;
		printf("%-18s %11.1f +- %7.1f %8.0f +- %4.0f\n", kstp_addition_name(i),
		       gains[i].seconds.sum, __builtin_sqrt(gains[i].seconds.squares),
		       gains[i].loops.sum, __builtin_sqrt(gains[i].loops.squares));
		rows++;
	}
	KUNIT_ASSERT_TRUE_MSG(test, rows, "there is no addition '%s', or it is off", addition);
}

/* A report for the reader to judge; it fails only if a network does not come to rest. */
static void gains_of_each_addition(struct kunit *test)
{
	struct gain gains[KSTP_N_ADDITIONS] = {};
	const struct kind *kind;
	struct setup setup;

	for (kind = compared_kinds; kind < compared_kinds + N_COMPARED_KINDS; kind++) {
		setup = trial_setup(test, kind, COMPARED_BRIDGES);
		for (; trial_wants_kind(kind) && setup.makes < N_MAKES; setup.makes++)
			if ((setup.makes == ALL_KSTP || setup.makes == MIXED) &&
			    trial_wants_makes(setup.makes))
				weigh_all(test, &setup, gains);
	}
	print_gains(test, gains);
}

static struct kunit_case cases[] = {
	KUNIT_CASE(gains_of_each_addition),
	{}
};

static struct kunit_suite suite = {
	.name = "kstp-each",
	.test_cases = cases,
};

kunit_test_suite(suite);

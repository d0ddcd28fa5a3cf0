// SPDX-License-Identifier: GPL-2.0
/* kstp beside the plain standard, in the same networks under the same events. */
#include "measure.h"

/* The core's clock. A smaller difference comes from the draws of the links' delays. */
#define RESOLUTION_US	1000

const struct kind compared_kinds[N_COMPARED_KINDS] = {
	{ "rstp", KSTP_PROTOCOL_RSTP },
	{ "shared", KSTP_PROTOCOL_RSTP, .hubs = true },
	{ "unmanaged", KSTP_PROTOCOL_RSTP, .unmanaged = true },
	{ "802.1d", KSTP_PROTOCOL_RSTP, .dot1d = true },
	{ "one-region", KSTP_PROTOCOL_MSTP, 1 },
	{ "two-regions", KSTP_PROTOCOL_MSTP, 2 },
	{ "shared-regions", KSTP_PROTOCOL_MSTP, 2, .hubs = true },
	{ "rapid-pvst", KSTP_PROTOCOL_RAPID_PVST },
};

static bool exceeds(u32 a_us, u32 b_us)
{
	return a_us > b_us + RESOLUTION_US;
}

/* The seed in which @series loses most to @other, which has the same seeds. */
static u32 greatest_loss(const struct series *series, const struct series *other)
{
	s64 loss, greatest = 0;
	unsigned int i;
	u32 seed = 0;

	for (i = 0; i < min(series->n, other->n); i++) {
		const struct sample *a = &series->samples[i], *b = &other->samples[i];

		if (a->seed != b->seed)
			break;
		loss = (s64)a->outage_us - b->outage_us + (a->looped && !b->looped ? U32_MAX : 0);
		if (loss > greatest) {
			greatest = loss;
			seed = a->seed;
		}
	}
	return seed;
}

/* Prints in what @f is worse than @plain; false if in nothing. */
static bool print_losses(enum makes makes, const struct figures *f, const struct figures *plain)
{
	bool median = exceeds(f->median_us, plain->median_us);
	bool p99 = exceeds(f->p99_us, plain->p99_us);
	bool worst = exceeds(f->worst.outage_us, plain->worst.outage_us);
	bool loops = f->loops > plain->loops;

	if (!median && !p99 && !worst && !loops)
		return false;
	printf("  WORSE %s:%s%s%s%s", makes_names[makes], median ? " median" : "",
	       p99 ? " 99th" : "", worst ? " worst" : "", loops ? " loops" : "");
	return true;
}

/* Counts in @worse each column that is worse than the plain standard's. */
static void print_row(struct kunit *test, const struct kind *kind, unsigned int event,
		      struct series results[N_MAKES][N_EVENTS], unsigned int *worse)
{
	const struct series *plain = &results[ALL_PLAIN][event];
	struct figures f[N_MAKES] = {};
	unsigned int i;

	printf("%-14s %-15s", kind->name, events[event].name);
	for (i = 0; i < N_MAKES; i++) {
		if (!results[i][event].n) {
			printf(" |%34s", "");
			continue;
		}
		f[i] = figures_of(test, &results[i][event]);
		printf(" | %6s %6s %6s %7u %4u", figures_time(f[i].median_us),
		       figures_time(f[i].p99_us), figures_time(f[i].worst.outage_us),
		       f[i].worst.seed, f[i].loops);
	}
	for (i = 0; plain->n && i < N_MAKES; i++) {
		if (!results[i][event].n || !print_losses(i, &f[i], &f[ALL_PLAIN]))
			continue;
		printf(" (seed %u)", greatest_loss(&results[i][event], plain));
		worse[i]++;
	}
	printf("\n");
}

static void compare_with_the_standard(struct kunit *test)
{
	struct series results[N_MAKES][N_EVENTS] = {};
	unsigned int i, rows = 0, worse[N_MAKES] = {};
	const struct kind *kind;
	struct setup setup;

	printf("%-14s %-15s", "kind", "event");
	for (i = 0; i < N_MAKES; i++)
		printf(" | %-6s %6s %6s %7s %4s", makes_names[i], "99th", "worst", "seed", "loop");
	printf("\n");
	for (kind = compared_kinds; kind < compared_kinds + N_COMPARED_KINDS; kind++) {
		if (!trial_wants_kind(kind))
			continue;
		setup = trial_setup(test, kind, COMPARED_BRIDGES);
		for (setup.makes = 0; setup.makes < N_MAKES; setup.makes++)
			if (trial_wants_makes(setup.makes))
				trial_run(test, &setup, results[setup.makes]);
		for (i = 0; i < N_EVENTS; i++) {
			if (!results[ALL_KSTP][i].n && !results[ALL_PLAIN][i].n &&
			    !results[MIXED][i].n && !results[CONTROL][i].n)
				continue;
			print_row(test, kind, i, results, worse);
			rows++;
		}
	}
	KUNIT_ASSERT_TRUE_MSG(test, rows, "nothing ran: are there such a kind and such makes?");
	kunit_info(test, "of %u rows, worse than plain: kstp %u, mixed %u, control %u\n", rows,
		   worse[ALL_KSTP], worse[MIXED], worse[CONTROL]);
	KUNIT_EXPECT_EQ_MSG(test, worse[ALL_KSTP] + worse[MIXED], 0, "To replay one: %s",
			    "kind=KIND event=EVENT makes=MAKES seeds=1 first_seed=SEED trace=1");
}

static struct kunit_case cases[] = {
	KUNIT_CASE(compare_with_the_standard),
	{}
};

static struct kunit_suite suite = {
	.name = "kstp-standard",
	.test_cases = cases,
};

kunit_test_suite(suite);

// SPDX-License-Identifier: GPL-2.0
/* Hold-down: a count to infinity that passes through a stranger. */
#include "../sim/script.h"

#define SERVES		(SIM_DESIGNATED | SIM_OPEN)

/* What the stranger on A2 offers from @hops bridges below the best root. */
static struct sim_bpdu offer(unsigned int hops)
{
	struct sim_bpdu bpdu = sim_rst(SERVES, SIM_BEST, 20000 * hops, SIM_BETTER);

	bpdu.age = hops;
	return bpdu;
}

/* A3 leads to another bridge, so an echo could come round to A2. */
static struct sim *three_ports(struct kunit *test)
{
	struct sim *sim = sim_plan(test, "r", "A A A");

	sim_port(sim, "A3")->config.admin_edge = KSTP_EDGE_OFF;
	sim_start(sim);
	return sim;
}

/* A has just lost its link to the best root, and has no other path. */
static struct sim *cut_off(struct kunit *test)
{
	struct sim *sim = three_ports(test);

	sim_say(sim, "A1", sim_rst(SERVES, SIM_BEST, 0, SIM_BEST));
	sim_plug(sim_port(sim, "A1"), false);
	return sim;
}

static u32 time_to_take(struct sim *sim, unsigned int hops)
{
	u64 start = sim->now;

	sim_say(sim, "A2", offer(hops));
	while (sim_status(sim, "A2", 0).role != KSTP_ROLE_ROOT && sim->now - start < 5000)
		sim_run(sim, 1);
	return sim->now - start;
}

static void withdraw(struct sim *sim)
{
	sim_say(sim, "A2", sim_rst(SERVES, SIM_BETTER, 0, SIM_BETTER));
}

static void each_setback_holds_a_longer_path_for_longer(struct kunit *test)
{
	static const u32 times[] = { 20, 200, 2200, 2200 };
	struct sim *sim = cut_off(test);

	for (unsigned int i = 0; i < ARRAY_SIZE(times); i++) {
		KUNIT_EXPECT_EQ(test, time_to_take(sim, 2 + i), times[i]);
		withdraw(sim);
	}
}

static void a_path_that_lasted_starts_afresh(struct kunit *test)
{
	struct sim *sim = cut_off(test);

	KUNIT_EXPECT_EQ(test, time_to_take(sim, 2), 20);
	sim_run(sim, 3000);
	withdraw(sim);
	KUNIT_EXPECT_EQ(test, time_to_take(sim, 3), 20);
}

static void a_path_with_no_more_hops_is_taken_at_once(struct kunit *test)
{
	struct sim *sim = cut_off(test);

	KUNIT_EXPECT_EQ(test, time_to_take(sim, 0), 0);
	withdraw(sim);
	KUNIT_EXPECT_EQ(test, time_to_take(sim, 2), 20);
}

static void a_bridge_with_one_uplink_holds_nothing(struct kunit *test)
{
	struct sim *sim = cut_off(test);

	SIM_SET_PORT(sim, "A3", admin_edge, KSTP_EDGE_ON);
	KUNIT_EXPECT_EQ(test, time_to_take(sim, 2), 0);
}

static void an_alternate_port_takes_over_at_once(struct kunit *test)
{
	struct sim *sim = three_ports(test);

	sim_say(sim, "A1", sim_rst(SERVES, SIM_BEST, 0, SIM_BEST));
	sim_say(sim, "A2", offer(1));
	SIM_EXPECT(test, sim, 1, "Rad");
	sim_plug(sim_port(sim, "A1"), false);
	sim_run(sim, 1);
	SIM_EXPECT(test, sim, 1, "-Rd");
}

static void a_path_that_keeps_growing_is_given_up(struct kunit *test)
{
	struct sim *sim = three_ports(test);

	KUNIT_EXPECT_EQ(test, time_to_take(sim, 1), 0);
	KUNIT_EXPECT_EQ(test, time_to_take(sim, 2), 0);
	KUNIT_EXPECT_EQ(test, time_to_take(sim, 3), 20);
}

/* Returns the outage among B, C and D when their root dies. B is a stranger. */
static u64 root_dies(struct kunit *test, u32 additions_off)
{
	struct sim *sim = sim_plan(test, "rrrr", "AB BC CD DB");

	sim_set_make(sim_bridge(sim, 'B'), SIM_STANDARD);
	sim_bridge(sim, 'C')->config.additions_off = additions_off;
	sim_bridge(sim, 'D')->config.additions_off = additions_off;
	sim_start(sim);
	sim_run(sim, SIM_REST);
	sim_outage_start(sim);
	sim_power(sim_bridge(sim, 'A'), false);
	sim_run(sim, SIM_REST);
	return sim_outage_us(sim) / USEC_PER_MSEC;
}

static void a_ring_with_a_stranger_does_not_count_to_infinity(struct kunit *test)
{
	KUNIT_EXPECT_LT(test, root_dies(test, 0), AT_ONCE);
	KUNIT_EXPECT_GE(test, root_dies(test, BIT(KSTP_ADD_HOLD_DOWN)), 500);
}

static struct kunit_case cases[] = {
	KUNIT_CASE(each_setback_holds_a_longer_path_for_longer),
	KUNIT_CASE(a_path_that_lasted_starts_afresh),
	KUNIT_CASE(a_path_with_no_more_hops_is_taken_at_once),
	KUNIT_CASE(a_bridge_with_one_uplink_holds_nothing),
	KUNIT_CASE(an_alternate_port_takes_over_at_once),
	KUNIT_CASE(a_path_that_keeps_growing_is_given_up),
	KUNIT_CASE(a_ring_with_a_stranger_does_not_count_to_infinity),
	{}
};

static struct kunit_suite suite = {
	.name = "kstp-hold-down",
	.test_cases = cases,
};

kunit_test_suite(suite);

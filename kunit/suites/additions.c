// SPDX-License-Identifier: GPL-2.0
/* What kstp adds to the standard beside strangers. Each case shows the difference by
 * running with its addition and without.
 */
#include "../sim/script.h"

#define SERVES		(SIM_DESIGNATED | SIM_OPEN)

static const struct mode {
	const char *name;
	bool on;
} modes[] = {
	{ "with it", true },
	{ "without", false },
};

KUNIT_ARRAY_PARAM_DESC(mode, modes, name);

static bool is_on(struct kunit *test)
{
	return ((const struct mode *)test->param_value)->on;
}

static struct sim *plan(struct kunit *test, enum kstp_addition addition,
			const char *protocols, const char *links)
{
	struct sim *sim = sim_plan(test, protocols, links);

	for (unsigned int i = 0; i < sim->n_bridges; i++)
		sim->bridges[i]->config.additions_off = is_on(test) ? 0 : BIT(addition);
	return sim;
}

static void nothing_answers_a_proposal_that_has_not_left(struct kunit *test)
{
	struct sim_bpdu agreement = sim_rst(AGREES, SIM_BEST, 40000, SIM_BETTER);
	struct sim *sim = plan(test, KSTP_ADD_AGREEMENT_CHECK, "r", "A A");

	sim->bridges[0]->config.tx_hold_count = 1;
	sim_start(sim);
	sim_say(sim, "A1", sim_rst(SERVES, SIM_BEST, 0, SIM_BEST));
	sim_say(sim, "A2", sim_rst(SERVES, SIM_BEST, 100, SIM_BETTER));
	sim_run(sim, 100);
	SIM_EXPECT(test, sim, 1, "Ra");

	sim_say(sim, "A2", agreement);
	sim_say(sim, "A2", agreement);
	sim_run(sim, 1000);
	SIM_EXPECT(test, sim, 1, is_on(test) ? "Rd" : "RD");
	sim_say(sim, "A2", agreement);
	SIM_EXPECT(test, sim, 1, "RD");
}

static void an_echoed_agreement_retracts_nothing(struct kunit *test)
{
	struct sim_bpdu offer = sim_rst(PROPOSES, SIM_BEST, 0, SIM_BEST), echo = offer;
	struct sim *sim = plan(test, KSTP_ADD_RETRACTION, "r", "(A)");

	sim_start(sim);
	sim_say(sim, "A1", offer);
	echo.flags = SIM_ALTERNATE | SIM_AGREEMENT;
	echo.sender = SIM_WORSE;
	sim_say(sim, "A1", echo);
	SIM_EXPECT(test, sim, 1, "R");

	offer.flags = echo.flags;
	sim_say(sim, "A1", offer);
	SIM_EXPECT(test, sim, 1, is_on(test) ? "D" : "R");
}

static void a_root_that_steps_down_refuses_its_old_claim(struct kunit *test)
{
	struct sim *sim = plan(test, KSTP_ADD_OWN_ROOT, "r", "A");

	sim_start(sim);
	SIM_SET_BRIDGE(sim, 'A', priority, 0x9000);
	sim_say(sim, "A1", sim_rst(SERVES, OWN, 20000, SIM_WORSE));
	sim_run(sim, AT_ONCE);
	SIM_EXPECT(test, sim, 1, is_on(test) ? "a" : "R");
}

static void an_alternate_port_spares_802_1d_a_sync(struct kunit *test)
{
	struct sim *sim = plan(test, KSTP_ADD_LATE_SYNC, "rrr", "AB AC BC C");

	sim_start(sim);
	sim_repeat(sim, "C3", sim_config(SIM_WORSE, 0, SIM_WORSE));
	sim_run(sim, SIM_REST);
	SIM_SET_BRIDGE(sim, 'A', priority, 0x7000);
	sim_plug(sim_port(sim, "B2"), false);
	sim_run(sim, AT_ONCE);
	sim_plug(sim_port(sim, "B2"), true);
	sim_run(sim, AT_ONCE);
	SIM_EXPECT(test, sim, 1, is_on(test) ? "DD RD RaD" : "DD RD Rad");
}

static void a_new_root_tells_802_1d_first(struct kunit *test)
{
	struct sim *sim = plan(test, KSTP_ADD_OLD_ROOT_PORT, "r", "A A");

	sim_start(sim);
	sim_repeat(sim, "A1", sim_config(SIM_BETTER, 0, SIM_BETTER));
	sim_repeat(sim, "A2", sim_rst(SERVES, SIM_BETTER, 100, SIM_WORSE));
	sim_run(sim, SIM_REST);
	SIM_SET_BRIDGE(sim, 'A', priority, 0);
	sim_run(sim, 900);
	SIM_EXPECT(test, sim, 1, is_on(test) ? "Da" : "Dd");
	sim_run(sim, 200);
	SIM_EXPECT(test, sim, 1, "Dd");
}

static void in_stp_a_better_root_blocks_no_port(struct kunit *test)
{
	struct sim *sim = plan(test, KSTP_ADD_OLD_ROOT_PORT, "ss", "AB AB");

	sim_port(sim, "B1")->config.admin_cost = 200000;
	sim_port(sim, "A2")->delay = 2;
	sim_start(sim);
	sim_run(sim, SIM_REST);
	SIM_SET_BRIDGE(sim, 'A', priority, 0);
	sim_run(sim, AT_ONCE);
	SIM_EXPECT(test, sim, 1, is_on(test) ? "DD aR" : "DD ar");
}

static void a_lan_with_two_designated_bridges_falls_quiet(struct kunit *test)
{
	struct sim *sim = plan(test, KSTP_ADD_QUIET_LAN, "11", "(AB)");

	sim_set_tree(sim_bridge(sim, 'B'), NULL, 1, KSTP_TREE_PRIORITY, 0);
	sim_start(sim);
	sim_run(sim, SIM_REST);
	sim_forget(sim);
	sim_run(sim, 20000);
	KUNIT_EXPECT_EQ(test, sim_port(sim, "A1")->sent, is_on(test) ? 10 : 20);
}

static void an_msti_at_a_boundary_ignores_a_sync_of_its_own(struct kunit *test)
{
	struct sim *sim = plan(test, KSTP_ADD_BOUNDARY, "1", "A A");
	struct sim_bpdu inner = sim_mst(sim->regions[1], AGREES, OWN, SIM_WORSE);

	sim_start(sim);
	sim_say(sim, "A2", sim_rst(AGREES, OWN, 20000, SIM_WORSE));
	inner.internal_cost = 20000;
	inner.mstis[0].root = SIM_ID(0x1001, 0xf2);
	inner.mstis[0].flags = PROPOSES;
	sim_say(sim, "A1", inner);
	SIM_EXPECT(test, sim, 10, "RD");

	inner.mstis[0].cost = 20000;
	sim_say(sim, "A1", inner);
	SIM_EXPECT(test, sim, 10, is_on(test) ? "RD" : "Rd");
}

/* A1 has information from the LAN that A2 never heard. The simulator's hub would show
 * the loop, so the script hands A2 what A1 says.
 */
static void a_port_on_the_root_ports_lan_stays_shut(struct kunit *test)
{
	struct sim *sim = plan(test, KSTP_ADD_SELF_LOOP, "r", "(A) (A)");
	struct sim_bpdu own = sim_rst(AGREES | SIM_OPEN, SIM_BEST, 20000, OWN);

	own.sender = sim_port(sim, "A1")->facts.address;
	sim_start(sim);
	sim_repeat(sim, "A1", sim_rst(SERVES, SIM_BEST, 0, SIM_BEST));
	sim_repeat(sim, "A2", own);
	sim_run(sim, SIM_REST + AT_ONCE);
	SIM_EXPECT(test, sim, 1, is_on(test) ? "Rd" : "RD");
}

/* The same, but A1 says nothing: it is A2's BPDU that the script hands to A1. */
static void a_port_that_the_root_port_hears_stays_shut(struct kunit *test)
{
	struct sim *sim = plan(test, KSTP_ADD_SELF_LOOP, "r", "(A) (A)");
	struct sim_bpdu own = sim_rst(PROPOSES, SIM_BEST, 20000, OWN);

	own.port = 0x8002;
	own.sender = sim_port(sim, "A2")->facts.address;
	sim_start(sim);
	sim_repeat(sim, "A1", sim_rst(SERVES, SIM_BEST, 0, SIM_BEST));
	sim_repeat(sim, "A1", own);
	sim_repeat(sim, "A2", sim_rst(AGREES, SIM_BEST, 40000, SIM_WORSE));
	sim_run(sim, SIM_REST + AT_ONCE);
	SIM_EXPECT(test, sim, 1, is_on(test) ? "Rd" : "RD");
}

static void a_short_forward_delay_opens_a_port_that_soon(struct kunit *test)
{
	struct sim *sim = plan(test, KSTP_ADD_FIRST_DELAY, "r", "(A)");

	sim->bridges[0]->config.forward_delay = 2;
	sim_start(sim);
	KUNIT_EXPECT_EQ(test, sim_time_until(sim, "A1", 0, KSTP_STATE_FORWARDING),
			is_on(test) ? 4000 : 20000);
}

static void a_port_towards_802_1d_opens_after_two_forward_delays(struct kunit *test)
{
	struct sim *sim = plan(test, KSTP_ADD_FIRST_DELAY, "r", "A");

	sim_start(sim);
	sim_repeat(sim, "A1", sim_config(SIM_WORSE, 0, SIM_WORSE));
	KUNIT_EXPECT_EQ(test, sim_time_until(sim, "A1", 0, KSTP_STATE_FORWARDING),
			is_on(test) ? 30000 : 35000);
}

static void a_radio_link_that_drops_the_first_bpdus_opens_soon(struct kunit *test)
{
	struct sim *sim = sim_plan(test, "rr", "AB");
	struct sim_port *a = sim_port(sim, "A1"), *b = sim_port(sim, "B1");

	a->facts.unreliable = is_on(test);
	a->loss = 100;
	b->loss = 100;
	sim_start(sim);
	sim_run(sim, 100);
	a->loss = 0;
	b->loss = 0;
	sim_run(sim, 100 + AT_ONCE);
	SIM_EXPECT(test, sim, 1, is_on(test) ? "D R" : "d d");
}

static void an_access_point_forwards_at_once_and_still_reacts(struct kunit *test)
{
	struct sim *sim = sim_plan(test, "r", "(A) A");

	sim_port(sim, "A1")->facts.edge = is_on(test);
	sim_port(sim, "A2")->config.bpdu_filter = is_on(test);
	sim_start(sim);
	sim_run(sim, AT_ONCE);
	SIM_EXPECT(test, sim, 1, is_on(test) ? "DD" : "dd");
	sim_say(sim, "A1", sim_rst(SERVES, SIM_BEST, 0, SIM_BEST));
	KUNIT_EXPECT_FALSE(test, sim_port_status(sim, "A1").edge);
	KUNIT_EXPECT_EQ(test, sim_status(sim, "A1", 0).role, KSTP_ROLE_ROOT);
}

static struct kunit_case cases[] = {
	KUNIT_CASE_PARAM(nothing_answers_a_proposal_that_has_not_left, mode_gen_params),
	KUNIT_CASE_PARAM(an_echoed_agreement_retracts_nothing, mode_gen_params),
	KUNIT_CASE_PARAM(a_root_that_steps_down_refuses_its_old_claim, mode_gen_params),
	KUNIT_CASE_PARAM(an_alternate_port_spares_802_1d_a_sync, mode_gen_params),
	KUNIT_CASE_PARAM(a_new_root_tells_802_1d_first, mode_gen_params),
	KUNIT_CASE_PARAM(in_stp_a_better_root_blocks_no_port, mode_gen_params),
	KUNIT_CASE_PARAM(a_lan_with_two_designated_bridges_falls_quiet, mode_gen_params),
	KUNIT_CASE_PARAM(an_msti_at_a_boundary_ignores_a_sync_of_its_own, mode_gen_params),
	KUNIT_CASE_PARAM(a_port_on_the_root_ports_lan_stays_shut, mode_gen_params),
	KUNIT_CASE_PARAM(a_port_that_the_root_port_hears_stays_shut, mode_gen_params),
	KUNIT_CASE_PARAM(a_short_forward_delay_opens_a_port_that_soon, mode_gen_params),
	KUNIT_CASE_PARAM(a_port_towards_802_1d_opens_after_two_forward_delays, mode_gen_params),
	KUNIT_CASE_PARAM(a_radio_link_that_drops_the_first_bpdus_opens_soon, mode_gen_params),
	KUNIT_CASE_PARAM(an_access_point_forwards_at_once_and_still_reacts, mode_gen_params),
	{}
};

static struct kunit_suite suite = {
	.name = "kstp-additions",
	.test_cases = cases,
};

kunit_test_suite(suite);

// SPDX-License-Identifier: GPL-2.0
/* Each guard, tripped and recovered, in each family of protocols. */
#include "../sim/script.h"

static const struct mode {
	const char *name;
	char letter;
	u16 tree;		/* that carries VLAN 10 */
	u16 common_tree;
} modes[] = {
	{ "stp", 's', 0, 0 },
	{ "rstp", 'r', 0, 0 },
	{ "mstp", '1', 1, 0 },
	{ "pvst", 'p', 10, 1 },
	{ "rapid-pvst", 'P', 10, 1 },
};

KUNIT_ARRAY_PARAM_DESC(mode, modes, name);

static struct sim *plan(struct kunit *test, unsigned int n, const char *links)
{
	const struct mode *mode = test->param_value;
	char letters[4] = "";

	memset(letters, mode->letter, n);
	return sim_plan(test, letters, links);
}

static void start(struct sim *sim)
{
	sim_start(sim);
	sim_run(sim, SIM_REST);
	sim_forget(sim);
}

/* In the tree of VLAN 10, and it stays so. */
static void expect_held(struct sim *sim, const char *port, enum kstp_blocker blocker)
{
	const struct mode *mode = sim->test->param_value;

	KUNIT_EXPECT_EQ(sim->test, sim_state(sim_port(sim, port), mode->tree),
			KSTP_STATE_DISCARDING);
	KUNIT_EXPECT_EQ(sim->test, sim_status(sim, port, mode->tree).blocked_by, blocker);
	KUNIT_EXPECT_EQ(sim->test, sim_port_status(sim, port).blocked_by, blocker);
	KUNIT_EXPECT_EQ(sim->test, sim_time_until(sim, port, mode->tree, KSTP_STATE_FORWARDING),
			SIM_REST);
}

static void expect_recovery(struct sim *sim, const char *port, const char *picture)
{
	sim_run(sim, SIM_REST);
	SIM_EXPECT(sim->test, sim, 1, picture);
	SIM_EXPECT(sim->test, sim, 10, picture);
	KUNIT_EXPECT_EQ(sim->test, sim_port_status(sim, port).blocked_by, KSTP_BLOCKER_NONE);
}

static struct sim *tripped_bpdu_guard(struct kunit *test, u32 recovery)
{
	struct sim *sim = plan(test, 1, "A");

	sim_port(sim, "A1")->config.bpdu_guard = 1;
	sim_bridge(sim, 'A')->config.guard_recovery = recovery;
	start(sim);
	SIM_EXPECT(test, sim, 10, "D");
	sim_say(sim, "A1", sim_config(SIM_BEST, 0, SIM_BETTER));
	return sim;
}

static void bpdu_guard_shuts_the_port_and_names_the_sender(struct kunit *test)
{
	const struct mode *mode = test->param_value;
	struct sim *sim = tripped_bpdu_guard(test, 0);
	const struct kstp_event *event = sim_event(sim, KSTP_EVENT_TYPE_GUARD, "A1", 0);

	KUNIT_ASSERT_NOT_NULL(test, event);
	KUNIT_EXPECT_EQ(test, event->value, KSTP_BLOCKER_BPDU_GUARD);
	KUNIT_EXPECT_EQ(test, event->id, SIM_BETTER);
	KUNIT_EXPECT_EQ(test, sim_status(sim, "A1", mode->tree).offender, SIM_BETTER);
	KUNIT_EXPECT_NE(test, sim_tree_status(sim, 'A', mode->common_tree).root_id, SIM_BEST);

	sim_say(sim, "A1", sim_config(SIM_BEST, 0, SIM_BETTER));
	KUNIT_EXPECT_EQ(test, sim_port_status(sim, "A1").counters.bpdu_guard_trips, 1);
	sim_become(sim->bridges[0], mode->letter);
	expect_held(sim, "A1", KSTP_BLOCKER_BPDU_GUARD);
}

static void bpdu_guard_ends_by_command_flap_setting_or_timer(struct kunit *test)
{
	struct sim *sim = tripped_bpdu_guard(test, 0);

	sim_clear(sim_port(sim, "A1"));
	expect_recovery(sim, "A1", "D");
	KUNIT_EXPECT_EQ(test, sim_port_status(sim, "A1").counters.bpdu_guard_trips, 1);

	sim = tripped_bpdu_guard(test, 0);
	sim_plug(sim_port(sim, "A1"), false);
	sim_plug(sim_port(sim, "A1"), true);
	expect_recovery(sim, "A1", "D");

	sim = tripped_bpdu_guard(test, 0);
	SIM_SET_PORT(sim, "A1", bpdu_guard, 0);
	expect_recovery(sim, "A1", "D");

	sim = tripped_bpdu_guard(test, 300);
	sim_run(sim, 300000 - 1);
	KUNIT_EXPECT_EQ(test, sim_port_status(sim, "A1").blocked_by, KSTP_BLOCKER_BPDU_GUARD);
	sim_run(sim, 1);
	KUNIT_EXPECT_EQ(test, sim_port_status(sim, "A1").blocked_by, KSTP_BLOCKER_NONE);
	expect_recovery(sim, "A1", "D");
}

static void a_filtering_port_is_silent_and_deaf(struct kunit *test)
{
	struct sim *sim = plan(test, 1, "A");
	struct sim_port *port = sim_port(sim, "A1");

	port->config.bpdu_filter = 1;
	port->config.fast_hello = 100;
	sim_start(sim);
	sim_repeat(sim, "A1", sim_config(SIM_BEST, 0, SIM_BEST));
	expect_recovery(sim, "A1", "D");
	KUNIT_EXPECT_EQ(test, port->sent, 0);

	SIM_SET_PORT(sim, "A1", bpdu_filter, 0);
	sim_run(sim, SIM_REST);
	SIM_EXPECT(test, sim, 1, "R");
}

static void root_guard_holds_while_a_better_root_is_offered(struct kunit *test)
{
	const struct mode *mode = test->param_value;
	struct sim *sim = plan(test, 2, "AB");

	sim_port(sim, "A1")->config.root_guard = 1;
	start(sim);
	SIM_EXPECT(test, sim, 10, "D R");

	SIM_SET_BRIDGE(sim, 'B', priority, 4096);
	sim_set_tree(sim_bridge(sim, 'B'), NULL, 1, KSTP_TREE_PRIORITY, 4096);
	sim_run(sim, 4000);
	expect_held(sim, "A1", KSTP_BLOCKER_ROOT_GUARD);
	KUNIT_EXPECT_NULL(test, sim_tree_status(sim, 'A', mode->tree).root_port);
	KUNIT_EXPECT_EQ(test, sim_status(sim, "A1", mode->tree).offender,
			SIM_ID(0x1000 + mode->tree, 2));
	KUNIT_EXPECT_GT(test, sim_port_status(sim, "A1").counters.root_guard_trips, 0);

	SIM_SET_BRIDGE(sim, 'B', priority, 32768);
	sim_set_tree(sim_bridge(sim, 'B'), NULL, 1, KSTP_TREE_PRIORITY, KSTP_UNSET);
	expect_recovery(sim, "A1", "D R");
}

static void root_guard_takes_effect_live(struct kunit *test)
{
	struct sim *sim = plan(test, 2, "AB AB");

	start(sim);
	SIM_SET_PORT(sim, "B1", root_guard, 1);
	sim_run(sim, SIM_REST);
	SIM_EXPECT(test, sim, 10, "DD aR");
	SIM_SET_PORT(sim, "B1", root_guard, 0);
	expect_recovery(sim, "B1", "DD Ra");
}

static void root_guard_acts_per_tree(struct kunit *test)
{
	struct sim *sim = sim_net(test, "11PP", "AB CD");

	SIM_SET_PORT(sim, "A1", root_guard, 1);
	SIM_SET_PORT(sim, "C1", root_guard, 1);
	sim_set_tree(sim_bridge(sim, 'B'), NULL, 1, KSTP_TREE_PRIORITY, 4096);
	sim_set_tree(sim_bridge(sim, 'D'), NULL, 10, KSTP_TREE_PRIORITY, 4096);
	sim_run(sim, SIM_REST);
	SIM_EXPECT(test, sim, 10, "a D a D");
	SIM_EXPECT(test, sim, 20, "D R D R");
}

/* Nothing reaches B2, which is blocked, or A2. */
static struct sim *tripped_loop_guard(struct kunit *test)
{
	struct sim *sim = plan(test, 2, "AB AB");

	sim_port(sim, "B1")->config.loop_guard = 1;
	sim_port(sim, "B2")->config.loop_guard = 1;
	start(sim);
	sim_port(sim, "A2")->loss = 100;
	sim_port(sim, "B2")->loss = 100;
	sim_run(sim, 7000);
	return sim;
}

static void loop_guard_holds_until_bpdus_return(struct kunit *test)
{
	struct sim *sim = tripped_loop_guard(test);

	expect_held(sim, "B2", KSTP_BLOCKER_LOOP_GUARD);
	KUNIT_EXPECT_GT(test, sim_port_status(sim, "B2").counters.loop_guard_trips, 0);
	KUNIT_EXPECT_EQ(test, sim_port_status(sim, "B1").counters.loop_guard_trips, 0);
	sim_port(sim, "A2")->loss = 0;
	sim_port(sim, "B2")->loss = 0;
	expect_recovery(sim, "B2", "DD Ra");
}

static bool any_loop(struct sim *sim, const struct sim_cycle *cycle)
{
	return true;
}

static void without_loop_guard_that_port_opens_and_loops(struct kunit *test)
{
	struct sim *sim = tripped_loop_guard(test);

	sim->excuse = any_loop;
	SIM_SET_PORT(sim, "B2", loop_guard, 0);
	expect_recovery(sim, "B2", "DD RD");
	KUNIT_EXPECT_GT(test, sim->loops, 0);
}

static void loop_guard_holds_a_root_port_too(struct kunit *test)
{
	struct sim *sim = plan(test, 2, "AB AB");

	sim_port(sim, "B1")->config.loop_guard = 1;
	start(sim);
	sim_port(sim, "A1")->loss = 100;
	sim_port(sim, "B1")->loss = 100;
	sim_run(sim, 7000);
	expect_held(sim, "B1", KSTP_BLOCKER_LOOP_GUARD);
	KUNIT_EXPECT_TRUE(test, sim_passes(sim_port(sim, "B2"), 10));
}

static void loop_guard_lets_the_tree_turn_round(struct kunit *test)
{
	struct sim *sim = plan(test, 2, "AB");

	sim_port(sim, "B1")->config.loop_guard = 1;
	start(sim);
	SIM_SET_BRIDGE(sim, 'A', address[5], 9);
	expect_recovery(sim, "B1", "R D");
}

static const struct mode rapid_modes[] = {
	{ "rstp", 'r', 0, 0 },
	{ "mstp", '1', 1, 0 },
	{ "rapid-pvst", 'P', 10, 1 },
};

KUNIT_ARRAY_PARAM_DESC(rapid, rapid_modes, name);

static void assurance_holds_any_port_that_hears_nothing(struct kunit *test)
{
	struct sim *sim = plan(test, 2, "AB AB");

	sim_port(sim, "A2")->config.assurance = 1;
	sim_port(sim, "B2")->config.assurance = 1;
	start(sim);
	SIM_EXPECT(test, sim, 10, "DD Ra");
	KUNIT_EXPECT_TRUE(test, sim_is_quiet(sim));
	KUNIT_EXPECT_GE(test, sim_port(sim, "B2")->sent, SIM_REST / 2000);

	sim_port(sim, "A2")->loss = 100;
	sim_port(sim, "B2")->loss = 100;
	sim_run(sim, 7000);
	expect_held(sim, "A2", KSTP_BLOCKER_ASSURANCE);
	expect_held(sim, "B2", KSTP_BLOCKER_ASSURANCE);
	KUNIT_EXPECT_GT(test, sim_port_status(sim, "A2").counters.assurance_trips, 0);

	sim_port(sim, "A2")->loss = 0;
	sim_port(sim, "B2")->loss = 0;
	expect_recovery(sim, "A2", "DD Ra");
}

static void assurance_never_opens_a_port_without_a_neighbour(struct kunit *test)
{
	const struct mode *mode = test->param_value;
	struct sim *sim = plan(test, 1, "A");

	sim_port(sim, "A1")->config.assurance = 1;
	sim_start(sim);
	KUNIT_EXPECT_EQ(test, sim_time_until(sim, "A1", mode->tree, KSTP_STATE_FORWARDING),
			SIM_REST);
	SIM_SET_PORT(sim, "A1", assurance, 0);
	expect_recovery(sim, "A1", "D");
}

static void restricted_tcn_keeps_changes_out(struct kunit *test)
{
	const struct mode *mode = test->param_value;
	struct sim *sim = plan(test, 3, "AB AC BC");
	u32 restricted;

	start(sim);
	for (restricted = 0; restricted < 2; restricted++) {
		SIM_SET_PORT(sim, "A1", restricted_tcn, restricted);
		sim_forget(sim);
		sim_plug(sim_port(sim, "C1"), false);
		sim_run(sim, SIM_REST);
		KUNIT_EXPECT_EQ(test, sim_event(sim, KSTP_EVENT_TYPE_TOPOLOGY_CHANGE, "A1",
						mode->tree) != NULL, !restricted);
		sim_plug(sim_port(sim, "C1"), true);
		sim_run(sim, SIM_REST);
	}
}

static void a_flood_of_changes_causes_few_flushes(struct kunit *test)
{
	struct sim_bpdu bpdu = sim_rst(SIM_DESIGNATED | SIM_OPEN | SIM_TC, SIM_BEST, 0, SIM_BEST);
	struct sim *sim = sim_net(test, "rr", "A AB");
	struct sim_port *port = sim_port(sim, "A2");
	unsigned int i;

	for (i = 0; i < 1000; i++) {
		sim_say(sim, "A1", bpdu);
		sim_run(sim, 20);
	}
	KUNIT_EXPECT_LE(test, sim_flushes(port, 0), 100);

	/* The last change is put off, not forgotten. */
	sim_forget(sim);
	sim_say(sim, "A1", bpdu);
	sim_run(sim, 2000);
	KUNIT_EXPECT_GE(test, sim_flushes(port, 0), 1);
}

static void a_flood_of_bpdus_is_limited_on_its_own_port(struct kunit *test)
{
	struct sim *sim = sim_net(test, "r", "A A");
	unsigned int i;
	u64 dropped;

	for (i = 0; i < 20000; i++)
		sim_say(sim, "A1", sim_rst(SIM_DESIGNATED, SIM_BETTER, i, SIM_BETTER));
	dropped = sim_port_status(sim, "A1").counters.rx_dropped;
	KUNIT_EXPECT_GT(test, dropped, 10000);
	KUNIT_EXPECT_LE(test, sim_port(sim, "A2")->sent, 6);

	sim_say(sim, "A2", sim_rst(SIM_DESIGNATED, SIM_BEST, 100, SIM_WORSE));
	KUNIT_EXPECT_EQ(test, sim_tree_status(sim, 'A', 0).root_id, SIM_BEST);

	sim_run(sim, 1000);
	sim_say(sim, "A1", sim_rst(SIM_DESIGNATED, SIM_BEST, 0, SIM_BEST));
	KUNIT_EXPECT_PTR_EQ(test, sim_tree_status(sim, 'A', 0).root_port,
			    (void *)sim_port(sim, "A1"));
}

static struct sim_voice *far_end(struct sim *sim, u16 port)
{
	struct sim_bpdu bpdu = sim_rst(SIM_DESIGNATED | SIM_OPEN, SIM_BEST, 0, SIM_BEST);

	bpdu.port = port;
	return sim_repeat(sim, "A1", bpdu);
}

static void a_bond_with_two_far_ends_is_blocked_until_one_is_left(struct kunit *test)
{
	const struct mode *mode = test->param_value;
	struct sim *sim = plan(test, 1, "A");
	struct sim_voice *second;

	sim_port(sim, "A1")->facts.aggregate = 1;
	start(sim);
	far_end(sim, 0x8001);
	second = far_end(sim, 0x8002);
	sim_run(sim, 6000);
	expect_held(sim, "A1", KSTP_BLOCKER_BOND_MISMATCH);
	KUNIT_EXPECT_EQ(test, sim_status(sim, "A1", mode->tree).offender, SIM_BEST);
	KUNIT_EXPECT_EQ(test, sim_port_status(sim, "A1").counters.bond_trips, 1);

	sim_hush(second);
	sim_run(sim, SIM_REST);
	SIM_EXPECT(test, sim, 1, "R");
}

static void one_far_end_after_another_is_no_mismatch(struct kunit *test)
{
	struct sim *sim = sim_net(test, "r", "A");
	struct sim_voice *voice;
	unsigned int i;

	/* As when an active-backup bond fails over, and back. */
	SIM_SET_LINK(sim, "A1", aggregate, 1);
	voice = far_end(sim, 0x8001);
	for (i = 0; i < 6; i++) {
		sim_run(sim, 20000);
		voice->bpdu.port ^= 3;
	}

	/* Nor are several senders on what is no bond. */
	SIM_SET_LINK(sim, "A1", aggregate, 0);
	far_end(sim, 0x8003);
	sim_run(sim, SIM_REST);
	KUNIT_EXPECT_EQ(test, sim_port_status(sim, "A1").counters.bond_trips, 0);
}

static void a_bond_that_fails_over_speaks_and_heeds_its_new_neighbour(struct kunit *test)
{
	struct sim *sim = sim_net(test, "r", "A");
	struct sim_voice *voice;

	SIM_SET_LINK(sim, "A1", aggregate, 1);
	voice = far_end(sim, 0x8001);
	sim_run(sim, SIM_REST);
	sim_hush(voice);
	sim_forget(sim);

	SIM_SET_LINK(sim, "A1", members, 2);
	sim_run(sim, AT_ONCE);
	KUNIT_EXPECT_EQ(test, sim_port(sim, "A1")->sent, 1);
	sim_say(sim, "A1", sim_rst(SIM_DESIGNATED, SIM_BETTER, 0, SIM_BETTER));
	KUNIT_EXPECT_EQ(test, sim_tree_status(sim, 'A', 0).root_id, SIM_BETTER);
}

static void a_bond_that_loses_a_member_only_costs_more(struct kunit *test)
{
	struct sim *sim = sim_net(test, "rr", "AB");

	SIM_SET_LINK(sim, "B1", aggregate, 1);
	SIM_SET_LINK(sim, "B1", speed, 2000);
	sim_run(sim, SIM_REST);
	KUNIT_EXPECT_EQ(test, sim_tree_status(sim, 'B', 0).root_cost, 10000);

	sim->last_state_change = 0;
	SIM_SET_LINK(sim, "B1", speed, 1000);
	sim_run(sim, SIM_REST);
	KUNIT_EXPECT_EQ(test, sim_tree_status(sim, 'B', 0).root_cost, 20000);
	KUNIT_EXPECT_EQ(test, sim->last_state_change, 0);
}

static void assurance_follows_a_longer_hello_time(struct kunit *test)
{
	struct sim *sim = sim_net(test, "rr", "AB");

	SIM_SET_PORT(sim, "A1", assurance, true);
	SIM_SET_PORT(sim, "B1", assurance, true);
	sim_run(sim, 10000);
	sim_outage_start(sim);
	SIM_SET_BRIDGE(sim, 'B', hello_time, 10);
	sim_run(sim, SIM_REST);
	KUNIT_EXPECT_EQ(test, sim_outage_us(sim), 0);
}

static struct kunit_case cases[] = {
	KUNIT_CASE_PARAM(bpdu_guard_shuts_the_port_and_names_the_sender, mode_gen_params),
	KUNIT_CASE_PARAM(bpdu_guard_ends_by_command_flap_setting_or_timer, mode_gen_params),
	KUNIT_CASE_PARAM(a_filtering_port_is_silent_and_deaf, mode_gen_params),
	KUNIT_CASE_PARAM(root_guard_holds_while_a_better_root_is_offered, mode_gen_params),
	KUNIT_CASE_PARAM(root_guard_takes_effect_live, mode_gen_params),
	KUNIT_CASE(root_guard_acts_per_tree),
	KUNIT_CASE_PARAM(loop_guard_holds_until_bpdus_return, mode_gen_params),
	KUNIT_CASE_PARAM(without_loop_guard_that_port_opens_and_loops, mode_gen_params),
	KUNIT_CASE_PARAM(loop_guard_holds_a_root_port_too, mode_gen_params),
	KUNIT_CASE_PARAM(loop_guard_lets_the_tree_turn_round, mode_gen_params),
	KUNIT_CASE_PARAM(assurance_holds_any_port_that_hears_nothing, rapid_gen_params),
	KUNIT_CASE_PARAM(assurance_never_opens_a_port_without_a_neighbour, rapid_gen_params),
	KUNIT_CASE_PARAM(restricted_tcn_keeps_changes_out, mode_gen_params),
	KUNIT_CASE(a_flood_of_changes_causes_few_flushes),
	KUNIT_CASE(a_flood_of_bpdus_is_limited_on_its_own_port),
	KUNIT_CASE_PARAM(a_bond_with_two_far_ends_is_blocked_until_one_is_left, mode_gen_params),
	KUNIT_CASE(one_far_end_after_another_is_no_mismatch),
	KUNIT_CASE(a_bond_that_fails_over_speaks_and_heeds_its_new_neighbour),
	KUNIT_CASE(a_bond_that_loses_a_member_only_costs_more),
	KUNIT_CASE(assurance_follows_a_longer_hello_time),
	{}
};

static struct kunit_suite suite = {
	.name = "kstp-guards",
	.test_cases = cases,
};

kunit_test_suite(suite);

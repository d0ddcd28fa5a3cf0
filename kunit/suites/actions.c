// SPDX-License-Identifier: GPL-2.0
/* A host that is late with states, or fails to apply them, or has no memory. */
#include "../sim/script.h"

static const struct mode {
	const char *name;
	const char *protocols;
} modes[] = {
	{ "rstp", "rrr" }, { "mstp", "111" }, { "rapid-pvst", "PPP" }, { "at a boundary", "r12" },
};

KUNIT_ARRAY_PARAM_DESC(mode, modes, name);

/* A1 is the root port, and A2 forwards by agreement. */
static struct sim *settled(struct kunit *test)
{
	const struct mode *mode = test->param_value;
	struct sim *sim = sim_fresh(test, mode->protocols + 2, "A A");

	sim_say(sim, "A1", sim_rst(PROPOSES, SIM_BEST, 100, SIM_BETTER));
	sim_say(sim, "A2", sim_rst(AGREES, SIM_BEST, 40100, SIM_WORSE));
	SIM_EXPECT(test, sim, 1, "RD");
	sim_run(sim, 1000);
	sim_forget(sim);
	return sim;
}

static void ask_for_sync(struct sim *sim)
{
	sim_repeat(sim, "A1", sim_rst(PROPOSES, SIM_BEST, 200, SIM_BETTER));
}

static void an_agreement_leaves_only_after_the_block(struct kunit *test)
{
	struct sim *sim = settled(test);

	sim->bridges[0]->lateness = 2500;
	sim->bridges[0]->change_time = 100;
	ask_for_sync(sim);
	sim_run(sim, 2599);
	SIM_EXPECT(test, sim, 1, "RD");
	KUNIT_EXPECT_EQ(test, sim_count(sim, "A1", 0, SIM_AGREEMENT), 0);
	sim_run(sim, 300);
	KUNIT_EXPECT_FALSE(test, sim_passes(sim_port(sim, "A2"), 1));
	KUNIT_EXPECT_GE(test, sim_count(sim, "A1", 0, SIM_AGREEMENT), 1);
}

static void news_and_hellos_do_not_wait_for_the_host(struct kunit *test)
{
	struct sim *sim = settled(test);

	sim->bridges[0]->lateness = 60000;
	ask_for_sync(sim);
	KUNIT_EXPECT_EQ(test, sim_last(sim, "A2", 0).cost, 20200);
	sim_run(sim, 20000);
	KUNIT_EXPECT_GE(test, sim_count(sim, "A2", 0, 0), 10);
}

static void a_block_that_fails_comes_again_and_holds_everything_up(struct kunit *test)
{
	struct sim *sim = settled(test);

	SIM_SET_PORT(sim, "A2", admin_edge, KSTP_EDGE_OFF);
	sim_port(sim, "A2")->stuck = true;
	ask_for_sync(sim);
	sim_run(sim, 1000);
	KUNIT_EXPECT_EQ(test, sim_count(sim, "A1", 0, SIM_AGREEMENT), 0);
	sim_port(sim, "A2")->stuck = false;
	sim_run(sim, 200);
	SIM_EXPECT(test, sim, 1, "Rd");
	KUNIT_EXPECT_GE(test, sim_count(sim, "A1", 0, SIM_AGREEMENT), 1);
}

static void nothing_opens_while_a_block_fails(struct kunit *test)
{
	const struct mode *mode = test->param_value;
	struct sim *sim = sim_net(test, mode->protocols, "AB AC BC");

	sim_port(sim, "C1")->stuck = true;
	SIM_SET_PORT(sim, "C1", admin_cost, 100000);
	sim_run(sim, SIM_REST);
	SIM_EXPECT(test, sim, 1, "DD RD Ar");
	sim_port(sim, "C1")->stuck = false;
	sim_run(sim, 200);
	SIM_EXPECT(test, sim, 1, "DD RD aR");
}

static void a_change_is_announced_only_after_the_block(struct kunit *test)
{
	const struct mode *mode = test->param_value;
	struct sim *sim = sim_fresh(test, mode->protocols + 2, "A A");

	sim_repeat(sim, "A1", sim_rst(PROPOSES, SIM_BEST, 100, SIM_BETTER));
	sim_run(sim, 10000);
	sim_forget(sim);
	sim_port(sim, "A1")->stuck = true;
	sim_repeat(sim, "A2", sim_rst(PROPOSES, SIM_BEST, 0, SIM_BEST));
	sim_run(sim, 1000);
	KUNIT_EXPECT_EQ(test, sim_count(sim, "A2", 0, SIM_TC), 0);
	sim_port(sim, "A1")->stuck = false;
	sim_run(sim, 200);
	SIM_EXPECT(test, sim, 1, "aR");
	KUNIT_EXPECT_GE(test, sim_count(sim, "A2", 0, SIM_TC), 1);
}

static void an_opening_that_is_overtaken_never_reaches_the_host(struct kunit *test)
{
	struct sim *sim = sim_fresh(test, "r", "A A");

	sim->bridges[0]->lateness = 1000;
	sim_say(sim, "A2", sim_rst(PROPOSES, SIM_BEST, 100, SIM_BETTER));
	sim_say(sim, "A1", sim_rst(PROPOSES, SIM_BEST, 0, SIM_BEST));
	KUNIT_EXPECT_EQ(test, sim_status(sim, "A1", 0).wait, KSTP_WAIT_BRIDGE);
	KUNIT_EXPECT_FALSE(test, kstp_switch_forwards(sim->bridges[0]->core));
	sim_run(sim, 1000);
	SIM_EXPECT(test, sim, 1, "Ra");
	KUNIT_EXPECT_EQ(test, sim_status(sim, "A2", 0).forward_transitions, 0);
	KUNIT_EXPECT_TRUE(test, kstp_switch_forwards(sim->bridges[0]->core));
}

/* The kernel does not flush a port whose carrier returns before it has looked. */
static void a_link_that_returns_before_its_block_is_flushed(struct kunit *test)
{
	struct sim *sim = settled(test);

	sim->bridges[0]->lateness = 10;
	SIM_SET_LINK(sim, "A1", up, false);
	SIM_SET_LINK(sim, "A1", up, true);
	sim_run(sim, AT_ONCE);
	KUNIT_EXPECT_TRUE(test, sim_flushes(sim_port(sim, "A1"), sim_tree_of(sim->bridges[0], 1)));
}

static void a_ring_heals_and_returns_with_any_one_bridge_late(struct kunit *test)
{
	const struct mode *mode = test->param_value;
	struct sim *sim;
	unsigned int i;

	for (i = 0; i < 3; i++) {
		sim = sim_net(test, mode->protocols, "AB AC BC");
		sim->bridges[i]->lateness = 2000;
		sim->bridges[i]->change_time = 5;
		sim_plug(sim_port(sim, "A1"), false);
		sim_run(sim, 5000);
		KUNIT_EXPECT_EQ(test, sim_reach(sim->bridges[0], 10, sim_passes), 7);
		sim_plug(sim_port(sim, "A1"), true);
		sim_run(sim, 10000);
		SIM_EXPECT(test, sim, 1, "DD RD Ra");
		KUNIT_EXPECT_EQ(test, sim_reach(sim->bridges[0], 10, sim_passes), 7);
	}
}

static void frames_that_cannot_be_sent_are_counted(struct kunit *test)
{
	struct sim *sim = sim_net(test, "r", "A");
	u64 sent = sim_port_status(sim, "A1").counters.tx_bpdus;

	sim_port(sim, "A1")->tx_fails = true;
	sim_run(sim, 10000);
	KUNIT_EXPECT_EQ(test, sim_port_status(sim, "A1").counters.tx_errors, 5);
	KUNIT_EXPECT_EQ(test, sim_port_status(sim, "A1").counters.tx_bpdus, sent);
}

static int new_switch(struct sim *sim)
{
	struct sim_bridge *bridge = sim->bridges[1];
	struct kstp_switch *core = kstp_switch_new(&sim_ops, bridge, &bridge->config, sim->now);

	if (!core)
		return -ENOMEM;
	kstp_switch_free(core);
	return 0;
}

static int new_port(struct sim *sim)
{
	struct sim_port *port = sim_port(sim, "B1");
	struct kstp_port *core = kstp_port_new(port->bridge->core, port, 1023, &port->config);

	if (!core)
		return -ENOMEM;
	kstp_port_free(core);
	return 0;
}

static int new_vlan(struct sim *sim)
{
	return sim_set_vlan(sim_port(sim, "B1"), 3000, true);
}

static int restart_rstp(struct sim *sim)
{
	return sim_become(sim->bridges[1], 'r');
}

static int restart_mstp(struct sim *sim)
{
	return sim_become(sim->bridges[1], '2');
}

static int restart_pvst(struct sim *sim)
{
	return sim_become(sim->bridges[1], 'P');
}

static const struct call {
	const char *name;
	const char *protocols;
	int (*call)(struct sim *sim);
} calls[] = {
	{ "a new switch", "rrr", new_switch },
	{ "a new port in RSTP", "rrr", new_port },
	{ "a new port in MSTP", "111", new_port },
	{ "a new port in PVST+", "PPP", new_port },
	{ "a new VLAN in PVST+", "PPP", new_vlan },
	{ "from MSTP to RSTP", "111", restart_rstp },
	{ "from RSTP to MSTP", "rrr", restart_mstp },
	{ "to another region", "111", restart_mstp },
	{ "from RSTP to PVST+", "rrr", restart_pvst },
	{ "from PVST+ to MSTP", "PPP", restart_mstp },
};

KUNIT_ARRAY_PARAM_DESC(call, calls, name);

static void a_call_without_memory_changes_nothing(struct kunit *test)
{
	const struct call *call = test->param_value;
	struct sim *sim = sim_net(test, call->protocols, "AB AC BC");
	long objects = sim->objects;
	u32 nth;
	int err;

	for (nth = 1; ; nth++) {
		sim->failing_alloc = nth;
		err = call->call(sim);
		if (sim->failing_alloc)
			break;
		KUNIT_ASSERT_EQ(test, err, -ENOMEM);
		KUNIT_EXPECT_EQ(test, sim->objects, objects);
		KUNIT_EXPECT_FALSE(test, kstp_port_has_vlan(sim_port(sim, "B1")->core, 3000));
		KUNIT_EXPECT_TRUE(test, sim_is_quiet(sim));
		SIM_EXPECT(test, sim, 10, "DD RD Ra");
	}
	KUNIT_EXPECT_EQ(test, err, 0);
	KUNIT_EXPECT_GT(test, nth, 1);
}

static void running_needs_no_memory(struct kunit *test)
{
	const struct mode *mode = test->param_value;
	struct sim *sim = sim_fresh(test, mode->protocols, "AB AC BC");

	sim->failing_alloc = 1;
	sim_run(sim, SIM_REST);
	sim_plug(sim_port(sim, "A1"), false);
	sim_run(sim, SIM_REST);
	KUNIT_EXPECT_EQ(test, sim->failing_alloc, 1);
}

static void a_port_takes_little_memory(struct kunit *test)
{
	struct sim *sim = sim_net(test, "rr", "AB");
	struct sim_region *region = sim_add_region(sim, "large");
	size_t plain, large;
	u16 i;

	sim->bytes = 0;
	KUNIT_ASSERT_EQ(test, new_port(sim), 0);
	plain = sim->bytes;

	for (i = 1; i <= KSTP_MAX_MSTIS; i++)
		sim_region_map(region, i, i);
	KUNIT_ASSERT_EQ(test, sim_restart(sim->bridges[1], KSTP_PROTOCOL_MSTP, region), 0);
	sim->bytes = 0;
	KUNIT_ASSERT_EQ(test, new_port(sim), 0);
	large = sim->bytes;

	KUNIT_EXPECT_LT(test, plain, 2048);
	KUNIT_EXPECT_LE(test, large - plain, 256 * KSTP_MAX_MSTIS);
}

static struct kunit_case cases[] = {
	KUNIT_CASE_PARAM(an_agreement_leaves_only_after_the_block, mode_gen_params),
	KUNIT_CASE_PARAM(news_and_hellos_do_not_wait_for_the_host, mode_gen_params),
	KUNIT_CASE_PARAM(a_block_that_fails_comes_again_and_holds_everything_up, mode_gen_params),
	KUNIT_CASE_PARAM(nothing_opens_while_a_block_fails, mode_gen_params),
	KUNIT_CASE_PARAM(a_change_is_announced_only_after_the_block, mode_gen_params),
	KUNIT_CASE(an_opening_that_is_overtaken_never_reaches_the_host),
	KUNIT_CASE_PARAM(a_link_that_returns_before_its_block_is_flushed, mode_gen_params),
	KUNIT_CASE_PARAM(a_ring_heals_and_returns_with_any_one_bridge_late, mode_gen_params),
	KUNIT_CASE(frames_that_cannot_be_sent_are_counted),
	KUNIT_CASE_PARAM(a_call_without_memory_changes_nothing, call_gen_params),
	KUNIT_CASE_PARAM(running_needs_no_memory, mode_gen_params),
	KUNIT_CASE(a_port_takes_little_memory),
	{}
};

static struct kunit_suite suite = {
	.name = "kstp-actions",
	.test_cases = cases,
};

kunit_test_suite(suite);

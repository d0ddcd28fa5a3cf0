// SPDX-License-Identifier: GPL-2.0
/* Whole networks of RSTP and STP bridges. */
#include "../sim/script.h"

static const struct shape {
	const char *name;
	const char *protocols;
	const char *links;
	const char *picture;
} shapes[] = {
	{ "a pair", "rr", "AB", "D R" },
	{ "a triangle", "rrr", "AB AC BC", "DD RD Ra" },
	{ "a ring of four", "rrrr", "AB BC CD DA", "DD RD Ra DR" },
	{ "parallel cables", "rr", "AB AB AB", "DDD Raa" },
	{ "a full mesh", "rrrr", "AB AC AD BC BD CD", "DDD RDD RaD Raa" },
	{ "a cable between two ports of the root", "r", "AA", "Db" },
	{ "a cable between two ports of another bridge", "rr", "AB BB", "D RDb" },
	{ "three bridges on a hub", "rrr", "(ABC) BC", "D RD Ra" },
	{ "two ports of the root on a hub", "rr", "(AAB)", "Db R" },
	{ "two ports of another bridge on a hub", "rr", "(ABB)", "D Ra" },
	{ "a backup port away from the root", "rrr", "AB (BBC)", "D RDb R" },
	{ "a triangle of STP bridges", "sss", "AB AC BC", "DD RD Ra" },
	{ "an STP root among RSTP bridges", "srr", "AB AC BC", "DD RD Ra" },
	{ "an STP bridge that blocks", "rrs", "AB AC BC", "DD RD Ra" },
	{ "an STP bridge on a hub", "rsr", "(ABC) BC", "D RD Ra" },
};

KUNIT_ARRAY_PARAM_DESC(shape, shapes, name);

static void a_network_finds_its_tree_and_rests(struct kunit *test)
{
	const struct shape *shape = test->param_value;
	struct sim *sim = sim_net(test, shape->protocols, shape->links);

	SIM_EXPECT(test, sim, 1, shape->picture);
	KUNIT_EXPECT_TRUE(test, sim_is_quiet(sim));
}

static void cabled_bridges_start_without_waiting(struct kunit *test)
{
	struct sim *sim = sim_plan(test, "rrrr", "AB BC CD DA");

	sim_start(sim);
	sim_run(sim, AT_ONCE);
	SIM_EXPECT(test, sim, 1, "DD RD Ra DR");
}

static const struct cut {
	const char *name;
	const char *protocols;
	const char *links;
	const char *port;
	const char *picture;
} cuts[] = {
	{ "a root port with an alternate", "rrr", "AB AC BC", "C1", "D- RD -R" },
	{ "a root port without one", "rrr", "AB AC BC", "B1", "-D -R RD" },
	{ "a blocked link", "rrr", "AB AC BC", "C2", "DD R- R-" },
	{ "one of two parallel cables", "rr", "AB AB", "B1", "-D -R" },
	{ "beside the root of a ring of six", "rrrrrr", "AB BC CD DE EF FA", "A1",
	  "-D -R DR DR DR DR" },
	{ "the only way to the root", "rrr", "AB BC", "A1", "- -D R" },
};

KUNIT_ARRAY_PARAM_DESC(cut, cuts, name);

static void a_cut_heals_at_once_and_so_does_its_repair(struct kunit *test)
{
	const struct cut *cut = test->param_value;
	struct sim *sim = sim_net(test, cut->protocols, cut->links);
	char before[32];

	snprintf(before, sizeof(before), "%s", sim_draw(sim, 1));
	sim_plug(sim_port(sim, cut->port), false);
	sim_run(sim, AT_ONCE);
	SIM_EXPECT(test, sim, 1, cut->picture);

	sim_run(sim, SIM_REST);
	sim_plug(sim_port(sim, cut->port), true);
	sim_run(sim, AT_ONCE);
	SIM_EXPECT(test, sim, 1, before);
}

static void an_alternate_takes_over_without_a_word_from_anyone(struct kunit *test)
{
	struct sim *sim = sim_net(test, "rrr", "AB AC BC");

	sim_plug(sim_port(sim, "C1"), false);
	KUNIT_EXPECT_EQ(test, sim_time_until(sim, "C2", 0, KSTP_STATE_FORWARDING), 0);
}

static void a_silent_link_is_given_up_after_three_hellos(struct kunit *test)
{
	struct sim *sim = sim_net(test, "rrr", "AB AC BC");
	u32 outage;

	sim_mute(sim, "A2", true);
	sim_mute(sim, "C1", true);
	outage = sim_time_until(sim, "C2", 0, KSTP_STATE_FORWARDING);
	KUNIT_EXPECT_GE(test, outage, 4000);
	KUNIT_EXPECT_LE(test, outage, 6000 + AT_ONCE);
}

static void a_one_way_link_is_blocked_by_dispute(struct kunit *test)
{
	struct sim *sim = sim_net(test, "rrr", "AB AC BC");

	/* C2 hears nothing and opens; B2 blocks as soon as it is told. */
	sim_mute(sim, "B2", true);
	sim_run(sim, SIM_REST);
	KUNIT_EXPECT_NE(test, sim_state(sim_port(sim, "B2"), 0), KSTP_STATE_FORWARDING);
	KUNIT_EXPECT_GT(test, sim_port_status(sim, "B2").counters.disputes, 0);

	sim_mute(sim, "B2", false);
	sim_run(sim, 6000);
	SIM_EXPECT(test, sim, 1, "DD RD Ra");
}

static void the_next_best_bridge_follows_a_dead_root(struct kunit *test)
{
	struct sim *sim = sim_net(test, "rrr", "AB AC BC");

	sim_power(sim_bridge(sim, 'A'), false);
	sim_run(sim, AT_ONCE);
	SIM_EXPECT(test, sim, 1, ".. -D -R");
	KUNIT_EXPECT_EQ(test, sim_tree_status(sim, 'C', 0).root_id, SIM_ID(0x8000, 2));
}

static void a_new_priority_moves_the_root_at_once(struct kunit *test)
{
	struct sim *sim = sim_net(test, "rrr", "AB AC BC");

	SIM_SET_BRIDGE(sim, 'C', priority, 0x7fff);
	sim_run(sim, AT_ONCE);
	SIM_EXPECT(test, sim, 1, "DR aR DD");
	KUNIT_EXPECT_EQ(test, sim_tree_status(sim, 'A', 0).root_id, SIM_ID(0x7fff, 3));
}

static void a_new_address_moves_the_root(struct kunit *test)
{
	struct sim *sim = sim_net(test, "rrr", "AB AC BC");

	SIM_SET_BRIDGE(sim, 'A', address[5], 9);
	sim_run(sim, SIM_REST);
	SIM_EXPECT(test, sim, 1, "Ra DD DR");
}

static void cost_follows_the_speed_of_the_link(struct kunit *test)
{
	struct sim *sim = sim_net(test, "rrr", "AB AC BC");

	SIM_SET_LINK(sim, "C1", speed, 100);
	sim_run(sim, AT_ONCE);
	SIM_EXPECT(test, sim, 1, "DD RD aR");
	KUNIT_EXPECT_EQ(test, sim_status(sim, "C1", 0).cost, 200000);

	SIM_SET_PORT(sim, "C1", admin_cost, 7);
	SIM_SET_LINK(sim, "C1", speed, 10);
	sim_run(sim, AT_ONCE);
	KUNIT_EXPECT_EQ(test, sim_tree_status(sim, 'C', 0).root_cost, 7);

	SIM_SET_PORT(sim, "C1", admin_cost, 0);
	SIM_SET_BRIDGE(sim, 'C', cost_table, KSTP_COST_TABLE_SHORT);
	KUNIT_EXPECT_EQ(test, sim_status(sim, "C1", 0).cost, 100);
}

static void a_backup_port_takes_over_a_hub(struct kunit *test)
{
	struct sim *sim = sim_net(test, "rrr", "AB (BBC)");

	sim_plug(sim_port(sim, "B2"), false);
	sim_run(sim, SIM_REST);
	SIM_EXPECT(test, sim, 1, "D R-D R");
}

static void a_port_that_leaves_its_bridge_is_replaced(struct kunit *test)
{
	struct sim *sim = sim_net(test, "rrr", "AB AC BC");

	sim_replace_port(sim_port(sim, "C1"));
	sim_run(sim, 2000 + AT_ONCE);
	SIM_EXPECT(test, sim, 1, "DD RD Ra");
}

static void stp_heals_by_its_timers(struct kunit *test)
{
	struct sim *sim = sim_net(test, "sss", "AB AC BC");

	sim_plug(sim_port(sim, "C1"), false);
	KUNIT_EXPECT_EQ(test, sim_time_until(sim, "C2", 0, KSTP_STATE_LEARNING), 15000);
	KUNIT_EXPECT_EQ(test, sim_time_until(sim, "C2", 0, KSTP_STATE_FORWARDING), 15000);
}

static struct sim *chain(struct kunit *test, unsigned int n, bool closed)
{
	struct sim *sim = sim_new(test);
	struct sim_link *link;
	unsigned int i;

	for (i = 0; i < n; i++)
		sim_add_bridge(sim, KSTP_PROTOCOL_RSTP);
	for (i = 0; i < n - !closed; i++) {
		link = sim_add_link(sim, false);
		sim_add_port(sim->bridges[i], link);
		sim_add_port(sim->bridges[(i + 1) % n], link);
	}
	sim_start(sim);
	return sim;
}

static const struct order {
	const char *name;
	bool age_first;
} orders[] = {
	{ "max age first", true },
	{ "forward delay first", false },
};

KUNIT_ARRAY_PARAM_DESC(order, orders, name);

static void a_ring_of_32_takes_its_timers_in_either_order(struct kunit *test)
{
	const struct order *order = test->param_value;
	struct sim *sim = chain(test, 32, true);

	if (order->age_first)
		SIM_SET_BRIDGE(sim, 'A', max_age, 32);
	SIM_SET_BRIDGE(sim, 'A', forward_delay, 17);
	SIM_SET_BRIDGE(sim, 'A', max_age, 32);
	sim_run(sim, SIM_REST);

	sim_plug(sim_port(sim, "A1"), false);
	KUNIT_EXPECT_LT(test, sim_time_until(sim, "Q2", 0, KSTP_STATE_FORWARDING), 100);
	sim_run(sim, 100);
	KUNIT_EXPECT_EQ(test, sim_reach(sim->bridges[0], 1, sim_passes), 0xffffffff);
	KUNIT_EXPECT_EQ(test, sim_tree_status(sim, 'B', 0).root_id, SIM_ID(0x8000, 1));
	KUNIT_EXPECT_EQ(test, sim_tree_status(sim, 'B', 0).root_max_age, 32);
	KUNIT_EXPECT_EQ(test, sim_tree_status(sim, 'B', 0).root_forward_delay, 17);
}

static void a_bridge_too_far_from_the_root_says_so(struct kunit *test)
{
	struct sim *sim = chain(test, 8, false);

	SIM_SET_BRIDGE(sim, 'A', max_age, 6);
	sim_run(sim, SIM_REST);
	KUNIT_EXPECT_EQ(test, sim_tree_status(sim, 'G', 0).root_id, SIM_ID(0x8000, 1));
	KUNIT_EXPECT_EQ(test, sim_tree_status(sim, 'H', 0).root_id, SIM_ID(0x8000, 8));
	KUNIT_EXPECT_EQ(test, kstp_switch_warnings(sim_bridge(sim, 'F')->core), 0);
	KUNIT_EXPECT_EQ(test, kstp_switch_warnings(sim_bridge(sim, 'H')->core),
			KSTP_WARNING_TOO_FAR);

	SIM_SET_BRIDGE(sim, 'A', max_age, 20);
	sim_run(sim, SIM_REST);
	KUNIT_EXPECT_EQ(test, kstp_switch_warnings(sim_bridge(sim, 'H')->core), 0);
}

static void openwrts_defaults_work(struct kunit *test)
{
	struct sim *sim = sim_plan(test, "rrr", "AB AC BC");
	unsigned int i;

	for (i = 0; i < sim->n_bridges; i++) {
		sim->bridges[i]->config.priority = 0x7fff;
		sim->bridges[i]->config.hello_time = 1;
		sim->bridges[i]->config.max_age = 10;
		sim->bridges[i]->config.forward_delay = 8;
	}
	sim_start(sim);
	sim_run(sim, SIM_REST);
	SIM_EXPECT(test, sim, 1, "DD RD Ra");
	KUNIT_EXPECT_EQ(test, sim_tree_status(sim, 'C', 0).root_id, SIM_ID(0x7fff, 1));
	KUNIT_EXPECT_EQ(test, kstp_switch_warnings(sim_bridge(sim, 'C')->core), 0);
}

static void two_stp_bridges_that_turn_to_rstp_end_up_rapid(struct kunit *test)
{
	struct sim *sim;
	u32 gap;

	for (gap = 0; gap <= 10000; gap += 500) {
		sim = sim_net(test, "ss", "AB AB");
		sim_become(sim_bridge(sim, gap % 1000 ? 'A' : 'B'), 'r');
		sim_run(sim, gap);
		sim_become(sim_bridge(sim, gap % 1000 ? 'B' : 'A'), 'r');
		sim_run(sim, SIM_REST);
		KUNIT_EXPECT_EQ_MSG(test, sim_status(sim, "A1", 0).sending, KSTP_PROTOCOL_RSTP,
				    "%u ms apart", gap);
		KUNIT_EXPECT_EQ_MSG(test, sim_status(sim, "B2", 0).sending, KSTP_PROTOCOL_RSTP,
				    "%u ms apart", gap);
		sim_free(sim);
	}
}

static struct kunit_case cases[] = {
	KUNIT_CASE_PARAM(a_network_finds_its_tree_and_rests, shape_gen_params),
	KUNIT_CASE(cabled_bridges_start_without_waiting),
	KUNIT_CASE_PARAM(a_cut_heals_at_once_and_so_does_its_repair, cut_gen_params),
	KUNIT_CASE(an_alternate_takes_over_without_a_word_from_anyone),
	KUNIT_CASE(a_silent_link_is_given_up_after_three_hellos),
	KUNIT_CASE(a_one_way_link_is_blocked_by_dispute),
	KUNIT_CASE(the_next_best_bridge_follows_a_dead_root),
	KUNIT_CASE(a_new_priority_moves_the_root_at_once),
	KUNIT_CASE(a_new_address_moves_the_root),
	KUNIT_CASE(cost_follows_the_speed_of_the_link),
	KUNIT_CASE(a_backup_port_takes_over_a_hub),
	KUNIT_CASE(a_port_that_leaves_its_bridge_is_replaced),
	KUNIT_CASE(stp_heals_by_its_timers),
	KUNIT_CASE_PARAM(a_ring_of_32_takes_its_timers_in_either_order, order_gen_params),
	KUNIT_CASE(a_bridge_too_far_from_the_root_says_so),
	KUNIT_CASE(openwrts_defaults_work),
	KUNIT_CASE(two_stp_bridges_that_turn_to_rstp_end_up_rapid),
	{}
};

static struct kunit_suite suite = {
	.name = "kstp-rstp",
	.test_cases = cases,
};

kunit_test_suite(suite);

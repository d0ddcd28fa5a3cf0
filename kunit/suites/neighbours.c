// SPDX-License-Identifier: GPL-2.0
/* Beside other makes of bridge, an addition must not cost traffic that the standard keeps. */
#include "../sim/script.h"

/* @makes has a letter for each bridge: kstp, standard, Cisco or Linux. */
static struct sim *plan(struct kunit *test, const char *protocols, const char *makes,
			const char *links, char root)
{
	struct sim *sim = sim_plan(test, protocols, links);

	for (unsigned int i = 0; makes[i]; i++)
		if (makes[i] != 'k')
			sim_set_make(sim->bridges[i], makes[i] == 's' ? SIM_STANDARD :
						      makes[i] == 'c' ? SIM_CISCO : SIM_LINUX);
	sim_bridge(sim, root)->config.priority = 0x4000;
	return sim;
}

static void measure_from_rest(struct sim *sim)
{
	sim_start(sim);
	sim_run(sim, SIM_REST);
	sim_outage_start(sim);
}

static u32 outage_ms(struct sim *sim)
{
	sim_run(sim, SIM_REST);
	return div_u64(sim_outage_us(sim), USEC_PER_MSEC);
}

static void a_clone_of_the_root_follows_it_from_afar(struct kunit *test)
{
	static const char * const protocols[] = { "sss", "rrr", "ppp", "PPP" };

	for (unsigned int i = 0; i < ARRAY_SIZE(protocols); i++) {
		struct sim *sim = plan(test, protocols[i], "ksk", "AB BC", 'A');

		sim->bridges[2]->config.address[5] = sim->bridges[0]->config.address[5];
		measure_from_rest(sim);
		KUNIT_EXPECT_EQ_MSG(test, outage_ms(sim), 0, "%s", protocols[i]);
	}
}

static void a_root_that_gets_worse_keeps_802_1d_connected(struct kunit *test)
{
	struct sim *sim = plan(test, "srsr", "lkkk", "AB BC CD AD", 'D');

	measure_from_rest(sim);
	SIM_SET_BRIDGE(sim, 'D', priority, 0x5000);
	KUNIT_EXPECT_LT(test, outage_ms(sim), AT_ONCE);
}

/* A repeats E's old claim until max age, and D passes that back to E. */
static void a_root_that_gets_worse_does_not_wait_for_distant_802_1d(struct kunit *test)
{
	struct sim *sim = plan(test, "srrrr", "lkkkk", "AB BC CD AD DE", 'E');

	measure_from_rest(sim);
	SIM_SET_BRIDGE(sim, 'E', priority, 0xf000);
	KUNIT_EXPECT_LT(test, outage_ms(sim), 7000);
}

static void a_lan_changes_hands_without_a_dispute(struct kunit *test)
{
	struct sim *sim = plan(test, "111", "kkk", "(AB) BC", 'C');

	measure_from_rest(sim);
	sim_power(sim_bridge(sim, 'C'), false);
	KUNIT_EXPECT_LT(test, outage_ms(sim), AT_ONCE);
}

static void a_pvst_neighbour_is_not_taken_for_802_1d_after_a_restart(struct kunit *test)
{
	struct sim *sim = plan(test, "pp", "kk", "AB", 'A');

	measure_from_rest(sim);
	sim_become(sim_bridge(sim, 'A'), 'P');
	KUNIT_EXPECT_LT(test, outage_ms(sim), 31000);
}

static void assurance_lets_a_new_vlan_open_beside_802_1d(struct kunit *test)
{
	struct sim *sim = plan(test, "pP", "kk", "AB", 'B');

	sim_port(sim, "A1")->config.assurance = true;
	sim_port(sim, "B1")->config.assurance = true;
	sim_set_vlan(sim_port(sim, "B1"), 10, false);
	measure_from_rest(sim);
	sim_set_vlan(sim_port(sim, "B1"), 10, true);
	sim_run(sim, SIM_REST);
	SIM_EXPECT(test, sim, 10, "R D");
}

static void a_new_root_among_peers_keeps_802_1d_connected(struct kunit *test)
{
	struct sim *sim = plan(test, "1s11", "klkk", "AB BC AC CD", 'B');

	measure_from_rest(sim);
	SIM_SET_BRIDGE(sim, 'D', priority, 0);
	KUNIT_EXPECT_LT(test, outage_ms(sim), AT_ONCE);
}

/* C's old root port becomes designated, and is A's only way to the root. */
static void in_stp_a_failover_takes_two_forward_delays(struct kunit *test)
{
	struct sim *sim = plan(test, "rrs", "ckk", "AB BC AC", 'B');

	sim_port(sim, "C1")->config.admin_cost = 200000;
	measure_from_rest(sim);
	sim_plug(sim_port(sim, "A1"), false);
	KUNIT_EXPECT_LT(test, outage_ms(sim), 31000);
}

/* The simulator fails a case on any loop. */
static void a_short_forward_delay_loops_no_vlan_through_802_1d(struct kunit *test)
{
	struct sim *sim = plan(test, "sP", "lk", "AB AB", 'A');

	measure_from_rest(sim);
	SIM_SET_BRIDGE(sim, 'B', forward_delay, 2);
	sim_plug(sim_port(sim, "A2"), false);
	sim_run(sim, SIM_REST);
	sim_plug(sim_port(sim, "A2"), true);
	KUNIT_EXPECT_LT(test, outage_ms(sim), AT_ONCE);
}

static struct kunit_case cases[] = {
	KUNIT_CASE(a_clone_of_the_root_follows_it_from_afar),
	KUNIT_CASE(a_root_that_gets_worse_keeps_802_1d_connected),
	KUNIT_CASE(a_root_that_gets_worse_does_not_wait_for_distant_802_1d),
	KUNIT_CASE(a_lan_changes_hands_without_a_dispute),
	KUNIT_CASE(a_pvst_neighbour_is_not_taken_for_802_1d_after_a_restart),
	KUNIT_CASE(assurance_lets_a_new_vlan_open_beside_802_1d),
	KUNIT_CASE(a_new_root_among_peers_keeps_802_1d_connected),
	KUNIT_CASE(in_stp_a_failover_takes_two_forward_delays),
	KUNIT_CASE(a_short_forward_delay_loops_no_vlan_through_802_1d),
	{}
};

static struct kunit_suite suite = {
	.name = "kstp-neighbours",
	.test_cases = cases,
};

kunit_test_suite(suite);

// SPDX-License-Identifier: GPL-2.0
/* Moments when news is still on its way, and opening a port would be too early. */
#include "../sim/script.h"

#define SERVES		(SIM_DESIGNATED | SIM_OPEN)

static void a_new_root_port_syncs_though_nobody_proposes(struct kunit *test)
{
	struct sim *sim = sim_fresh(test, "r", "A A");

	sim_say(sim, "A2", sim_rst(AGREES, OWN, 20000, SIM_WORSE));
	SIM_SET_BRIDGE(sim, 'A', priority, 0x9000);
	SIM_EXPECT(test, sim, 1, "dD");
	sim_say(sim, "A1", sim_rst(SERVES, SIM_BETTER, 0, SIM_BETTER));
	SIM_EXPECT(test, sim, 1, "Rd");
}

static void nothing_answers_a_proposal_that_has_not_left(struct kunit *test)
{
	struct sim_bpdu agreement = sim_rst(AGREES, SIM_BEST, 40000, SIM_BETTER);
	struct sim *sim = sim_plan(test, "r", "A A");

	sim->bridges[0]->config.tx_hold_count = 1;
	sim_start(sim);
	sim_say(sim, "A1", sim_rst(SERVES, SIM_BEST, 0, SIM_BEST));
	sim_say(sim, "A2", sim_rst(SERVES, SIM_BEST, 100, SIM_BETTER));
	sim_run(sim, 100);
	SIM_EXPECT(test, sim, 1, "Ra");

	sim_say(sim, "A2", agreement);
	sim_say(sim, "A2", agreement);
	sim_run(sim, 1000);
	SIM_EXPECT(test, sim, 1, "Rd");
	sim_say(sim, "A2", agreement);
	SIM_EXPECT(test, sim, 1, "RD");
}

static const struct own_port {
	const char *name;
	u16 port;
	u8 role;
	const char *picture;
} own_ports[] = {
	{ "a worse port that backs it up", 0x9002, SIM_ALTERNATE, "Dd" },
	{ "not a better one", 0x7002, SIM_ALTERNATE, "dd" },
	{ "not the root port", 0x9002, SIM_ROOT, "dd" },
};

KUNIT_ARRAY_PARAM_DESC(own_port, own_ports, name);

static void of_its_own_bridge_a_port_believes(struct kunit *test)
{
	const struct own_port *own = test->param_value;
	struct sim_bpdu bpdu = sim_rst(own->role | SIM_AGREEMENT, OWN, 2000, OWN);
	struct sim *sim = sim_fresh(test, "r", "A A");

	bpdu.port = own->port;
	sim_say(sim, "A1", bpdu);
	SIM_EXPECT(test, sim, 1, own->picture);
}

static void a_root_port_pauses_while_its_lan_changes_hands(struct kunit *test)
{
	struct sim *sim = sim_fresh(test, "r", "(A)");

	sim_say(sim, "A1", sim_rst(PROPOSES, SIM_BETTER, 0, SIM_BETTER));
	SIM_EXPECT(test, sim, 1, "R");
	sim_repeat(sim, "A1", sim_rst(PROPOSES, SIM_BEST, 0, SIM_BEST));
	SIM_EXPECT(test, sim, 1, "r");
	KUNIT_EXPECT_EQ(test, sim_time_until(sim, "A1", 0, KSTP_STATE_FORWARDING), 4000);
}

static void a_new_root_by_802_1d_waits_for_the_old_way_to_go(struct kunit *test)
{
	struct sim *sim = sim_fresh(test, "r", "A A");

	sim_say(sim, "A1", sim_rst(SERVES, SIM_BETTER, 0, SIM_BETTER));
	sim_say(sim, "A2", sim_config(SIM_BETTER, 100, SIM_WORSE));
	SIM_EXPECT(test, sim, 1, "Ra");
	sim_repeat(sim, "A2", sim_config(SIM_BEST, 100, SIM_WORSE));
	KUNIT_EXPECT_EQ(test, sim_time_until(sim, "A2", 0, KSTP_STATE_FORWARDING), 4000);
}

/* From a bridge of the region that leads to the root of MSTI 1 alone. */
static struct sim_bpdu offers_msti(struct sim *sim, u64 root, u32 cost)
{
	struct sim_bpdu bpdu = sim_mst(sim->regions[1], SIM_ALTERNATE, root, SIM_WORSE);

	bpdu.cost = cost;
	bpdu.bridge = OWN;
	bpdu.internal_cost = 20000;
	bpdu.mstis[0].root = SIM_ID(0x1001, 0xf2);
	bpdu.mstis[0].flags = SERVES;
	return bpdu;
}

static void on_a_shared_lan_an_msti_waits_for_the_cist(struct kunit *test)
{
	struct sim *sim = sim_fresh(test, "1", "A (A)");
	struct sim_bpdu bpdu = offers_msti(sim, OWN, 0);

	sim_say(sim, "A1", bpdu);
	SIM_EXPECT(test, sim, 10, "Rd");
	sim_plug(sim_port(sim, "A1"), false);
	sim_say(sim, "A2", bpdu);
	SIM_EXPECT(test, sim, 10, "-r");
}

static void behind_a_master_port_an_msti_waits_for_the_cist(struct kunit *test)
{
	struct sim *sim = sim_fresh(test, "1", "A A");
	struct sim_bpdu bpdu = offers_msti(sim, SIM_BEST, 20000);

	sim_say(sim, "A1", sim_rst(PROPOSES, SIM_BEST, 0, SIM_BEST));
	sim_say(sim, "A2", bpdu);
	SIM_EXPECT(test, sim, 10, "Mr");
	bpdu.flags |= SIM_AGREEMENT;
	sim_say(sim, "A2", bpdu);
	SIM_EXPECT(test, sim, 10, "MR");
}

static void a_new_way_out_syncs_a_lan_that_strangers_share(struct kunit *test)
{
	struct sim *sim = sim_net(test, "11", "A (AB)");

	SIM_SET_PORT(sim, "A1", admin_edge, KSTP_EDGE_OFF);
	sim_say(sim, "A2", sim_rst(SIM_ROOT, OWN, 20000, SIM_WORSE));
	SIM_EXPECT(test, sim, 10, "DD R");
	sim_port(sim, "B1")->mute = true;
	sim_say(sim, "A1", sim_rst(SERVES, SIM_BEST, 0, SIM_BEST));
	KUNIT_EXPECT_FALSE(test, sim_passes(sim_port(sim, "A2"), 10));
}

static struct kunit_case cases[] = {
	KUNIT_CASE(a_new_root_port_syncs_though_nobody_proposes),
	KUNIT_CASE(nothing_answers_a_proposal_that_has_not_left),
	KUNIT_CASE_PARAM(of_its_own_bridge_a_port_believes, own_port_gen_params),
	KUNIT_CASE(a_root_port_pauses_while_its_lan_changes_hands),
	KUNIT_CASE(a_new_root_by_802_1d_waits_for_the_old_way_to_go),
	KUNIT_CASE(on_a_shared_lan_an_msti_waits_for_the_cist),
	KUNIT_CASE(behind_a_master_port_an_msti_waits_for_the_cist),
	KUNIT_CASE(a_new_way_out_syncs_a_lan_that_strangers_share),
	{}
};

static struct kunit_suite suite = {
	.name = "kstp-crossing",
	.test_cases = cases,
};

kunit_test_suite(suite);

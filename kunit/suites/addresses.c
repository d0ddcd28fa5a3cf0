// SPDX-License-Identifier: GPL-2.0
/* BPDUs that carry our own address, and changes of that address. */
#include "core/additions/wire.h"
#include "../sim/script.h"

static bool warns_of_duplicate(struct sim *sim, char bridge)
{
	return kstp_switch_warnings(sim_bridge(sim, bridge)->core) & KSTP_WARNING_DUPLICATE_ADDRESS;
}

/* Hands A1 each frame that it sends, for @ms. */
static void reflect(struct sim *sim, u32 ms)
{
	struct sim_port *port = sim_port(sim, "A1");
	struct sim_frame *frame;
	LIST_HEAD(sent);

	for (u32 t = 0; t < ms; t += 100) {
		while ((frame = list_first_entry_or_null(&port->log, struct sim_frame, node)))
			list_move_tail(&frame->node, &sent);
		list_for_each_entry(frame, &sent, node)
			sim_inject(port, frame->data, frame->len, frame->vid);
		sim_frames_free(&sent);
		sim_run(sim, 100);
	}
}

static const struct kind {
	const char *name;
	const char *one;
	const char *two;
} kinds[] = {
	{ "STP", "s", "ss" },
	{ "RSTP", "r", "rr" },
	{ "MSTP", "1", "11" },
	{ "PVST+", "p", "pp" },
	{ "Rapid-PVST+", "P", "PP" },
};

KUNIT_ARRAY_PARAM_DESC(kind, kinds, name);

static void a_port_that_hears_itself_discards_unless_told_not_to(struct kunit *test)
{
	const struct kind *kind = test->param_value;
	struct sim *sim = sim_fresh(test, kind->one, "A");

	reflect(sim, SIM_REST);
	SIM_EXPECT(test, sim, 10, "d");
	KUNIT_EXPECT_EQ(test, sim_port_status(sim, "A1").blocked_by, KSTP_BLOCKER_SELF_LOOP);
	KUNIT_EXPECT_FALSE(test, sim_port_status(sim, "A1").peer || warns_of_duplicate(sim, 'A'));

	SIM_SET_PORT(sim, "A1", self_loop_guard, false);
	reflect(sim, SIM_REST);
	SIM_EXPECT(test, sim, 10, "D");
	KUNIT_EXPECT_EQ(test, sim_port_status(sim, "A1").blocked_by, KSTP_BLOCKER_NONE);
}

static struct sim *clones(struct kunit *test, const char *protocols, const char *links)
{
	struct sim *sim = sim_plan(test, protocols, links);

	memcpy(sim->bridges[1]->config.address, sim->bridges[0]->config.address, ETH_ALEN);
	return sim;
}

static void expect_connected(struct sim *sim)
{
	KUNIT_EXPECT_EQ(sim->test, sim_reach(sim->bridges[0], 10, sim_passes), 3);
}

/* The simulator fails the test if the parallel links loop. */
static void clones_find_each_other_out_and_forward(struct kunit *test)
{
	static const char * const links[] = { "AB", "A AB", "AB AB", "(AB)", "A (AB)" };
	const struct kind *kind = test->param_value;
	struct sim *sim;

	for (unsigned int i = 0; i < ARRAY_SIZE(links); i++) {
		sim = clones(test, kind->two, links[i]);
		sim_start(sim);
		sim_run(sim, SIM_REST);
		expect_connected(sim);
		KUNIT_EXPECT_EQ_MSG(test, warns_of_duplicate(sim, 'A') +
				    warns_of_duplicate(sim, 'B'), 2, "%s", links[i]);
		KUNIT_EXPECT_TRUE(test, sim_is_quiet(sim));

		sim->bridges[1]->config.address[5]++;
		sim_bridge_changed(sim->bridges[1]);
		sim_run(sim, SIM_REST);
		expect_connected(sim);
		KUNIT_EXPECT_FALSE(test, warns_of_duplicate(sim, 'B'));
		sim_free(sim);
	}
}

static void a_clone_that_is_not_kstp_is_found_out_too(struct kunit *test)
{
	struct sim *sim = clones(test, "rr", "AB AB");

	sim_set_make(sim->bridges[1], SIM_LINUX);
	sim_start(sim);
	sim_run(sim, SIM_REST);
	expect_connected(sim);
	KUNIT_EXPECT_TRUE(test, warns_of_duplicate(sim, 'A'));
	KUNIT_EXPECT_TRUE(test, sim_is_quiet(sim));
}

static void no_frame_on_a_guarded_port_changes_the_address(struct kunit *test)
{
	struct kstp_probe probe = { .address = OWN << 16 >> 16, .nonce = 7, .port_number = 1 };
	static const char * const ports[] = { "A1", "A2", "A3" };
	struct sim *sim = sim_net(test, "r", "A A A");
	u8 frame[ETH_ZLEN];

	SIM_SET_PORT(sim, "A1", bpdu_guard, true);
	SIM_SET_PORT(sim, "A2", root_guard, true);
	kstp_probe_encode(frame, sim_ieee_address, &probe);
	for (unsigned int i = 0; i < ARRAY_SIZE(ports); i++) {
		KUNIT_EXPECT_EQ(test, sim_tree_status(sim, 'A', 0).bridge_id, OWN);
		sim_inject(sim_port(sim, ports[i]), frame, sizeof(frame), 0);
	}
	KUNIT_EXPECT_NE(test, sim_tree_status(sim, 'A', 0).bridge_id, OWN);
	SIM_EXPECT(test, sim, 1, "DDD");
}

static void set_address(struct sim_bridge *bridge, u64 address)
{
	for (unsigned int i = 0; i < ETH_ALEN; i++)
		bridge->config.address[i] = address >> (40 - 8 * i);
	sim_bridge_changed(bridge);
}

static u64 address_in_use(struct sim *sim, char bridge)
{
	return sim_tree_status(sim, bridge, 0).bridge_id << 16 >> 16;
}

static void a_borrowed_address_is_kept_in_a_network(struct kunit *test)
{
	struct sim *sim = sim_plan(test, "rr", "AB A");
	struct sim_bridge *bridge = sim->bridges[0];
	u64 first = sim_port(sim, "A1")->facts.address, second = sim_port(sim, "A2")->facts.address;

	sim_set_make(sim->bridges[1], SIM_LINUX);
	bridge->config.address_borrowed = true;
	set_address(bridge, first);
	sim_start(sim);
	sim_run(sim, SIM_REST);

	set_address(bridge, second);
	KUNIT_EXPECT_EQ(test, address_in_use(sim, 'A'), first);
	SIM_SET_LINK(sim, "A1", address, first + 0x100);
	KUNIT_EXPECT_EQ(test, address_in_use(sim, 'A'), second);

	bridge->config.address_borrowed = false;
	set_address(bridge, first);
	KUNIT_EXPECT_EQ(test, address_in_use(sim, 'A'), first);
}

/* With a hold count of 1, the next BPDU may have to wait for a second. */
static void a_stranger_follows_a_worse_address_at_once(struct kunit *test)
{
	const struct kind *kind = test->param_value;
	struct sim *sim = sim_plan(test, kind->two, "(AB)");
	u16 tree = sim_tree_of(sim->bridges[0], 10);
	u64 address = 0x020000000099ULL;

	sim_set_make(sim->bridges[1], SIM_STANDARD);
	sim->bridges[0]->config.priority = 0x1000;
	sim->bridges[0]->config.tx_hold_count = 1;
	for (u16 msti = 1; msti <= 2; msti++)
		sim_set_tree(sim->bridges[0], NULL, msti, KSTP_TREE_PRIORITY, 0x1000);
	sim_start(sim);
	sim_run(sim, SIM_REST);

	sim->last_state_change = 0;
	set_address(sim->bridges[0], address);
	sim_run(sim, 1000 + AT_ONCE);
	KUNIT_EXPECT_EQ(test, sim_status(sim, "B1", tree).designated_bridge,
			sim_tree_status(sim, 'A', tree).bridge_id);
	sim_run(sim, SIM_REST);
	KUNIT_EXPECT_EQ(test, sim->last_state_change, 0);
}

static struct kunit_case cases[] = {
	KUNIT_CASE_PARAM(a_port_that_hears_itself_discards_unless_told_not_to, kind_gen_params),
	KUNIT_CASE_PARAM(clones_find_each_other_out_and_forward, kind_gen_params),
	KUNIT_CASE(a_clone_that_is_not_kstp_is_found_out_too),
	KUNIT_CASE(no_frame_on_a_guarded_port_changes_the_address),
	KUNIT_CASE(a_borrowed_address_is_kept_in_a_network),
	KUNIT_CASE_PARAM(a_stranger_follows_a_worse_address_at_once, kind_gen_params),
	{}
};

static struct kunit_suite suite = {
	.name = "kstp-addresses",
	.test_cases = cases,
};

kunit_test_suite(suite);

// SPDX-License-Identifier: GPL-2.0
/* Two kstp ports recognise each other, and what they do with that. */
#include "core/switch.h"
#include "../sim/script.h"

static bool has_peer(struct sim *sim, const char *port)
{
	return sim_port_status(sim, port).peer;
}

static struct sim *logged(struct kunit *test, const char *protocols, const char *links)
{
	struct sim *sim = sim_plan(test, protocols, links);

	sim_port(sim, "A1")->logging = true;
	return sim;
}

static u32 count_extended(struct sim *sim, const char *port)
{
	struct sim_frame *frame;
	struct sim_bpdu bpdu;
	u32 count = 0;

	list_for_each_entry(frame, &sim_port(sim, port)->log, node)
		count += sim_bpdu_read(frame, &bpdu) && bpdu.extension;
	return count;
}

static const struct pairing {
	const char *name;
	const char *protocols;
	const char *links;
	bool peers;
} pairings[] = {
	{ "RSTP", "rr", "AB", true },
	{ "one region", "11", "AB", true },
	{ "two regions", "12", "AB", true },
	{ "Rapid-PVST+", "PP", "AB", true },
	{ "RSTP and Rapid-PVST+", "rP", "AB", true },
	{ "not STP", "rs", "AB", false },
	{ "not on a shared link", "rr", "(AB)", false },
};

KUNIT_ARRAY_PARAM_DESC(pairing, pairings, name);

static void ports_on_a_cable_become_peers(struct kunit *test)
{
	const struct pairing *pairing = test->param_value;
	struct sim *sim = sim_fresh(test, pairing->protocols, pairing->links);

	sim_run(sim, AT_ONCE);
	KUNIT_EXPECT_EQ(test, has_peer(sim, "A1"), pairing->peers);
	KUNIT_EXPECT_EQ(test, has_peer(sim, "B1"), pairing->peers);
	sim_run(sim, SIM_REST);
	KUNIT_EXPECT_EQ(test, has_peer(sim, "A1"), pairing->peers);
	SIM_EXPECT(test, sim, 1, "D R");
}

/* Neither may take the other's probe for a reflection of its own. */
static void bridges_with_close_addresses_and_clocks_become_peers(struct kunit *test)
{
	for (unsigned int i = 0; i < 64; i++) {
		struct sim *sim = sim_plan(test, "rrr", "AB AC");

		sim_port(sim, "B1")->facts.address = sim_port(sim, "A2")->facts.address ^ (i % 8);
		sim_power(sim_bridge(sim, 'A'), true);
		sim_power(sim_bridge(sim, 'C'), true);
		sim_run(sim, i / 8);
		sim_power(sim_bridge(sim, 'B'), true);
		sim_run(sim, AT_ONCE);
		KUNIT_EXPECT_EQ_MSG(test, has_peer(sim, "A1") + has_peer(sim, "B1"), 2,
				    "addresses differ by %u, clocks by %u ms", i % 8, i / 8);
	}
}

static void a_stranger_sees_two_probes_and_plain_bpdus(struct kunit *test)
{
	struct sim *sim = logged(test, "rr", "AB");

	sim_set_make(sim_bridge(sim, 'B'), SIM_STANDARD);
	sim_start(sim);
	sim_run(sim, 10 * SIM_REST);
	KUNIT_EXPECT_FALSE(test, has_peer(sim, "A1"));
	KUNIT_EXPECT_EQ(test, count_extended(sim, "A1"), 0);
	KUNIT_EXPECT_EQ(test, sim_port(sim, "A1")->sent - sim_count(sim, "A1", 0, 0), 2);
}

static void an_idle_link_carries_only_hellos(struct kunit *test)
{
	struct sim *sim = sim_net(test, "11", "AB");

	sim_forget(sim);
	KUNIT_EXPECT_TRUE(test, sim_is_quiet(sim));
	KUNIT_EXPECT_EQ(test, sim_port(sim, "A1")->sent, SIM_REST / 2000);
	KUNIT_EXPECT_EQ(test, sim_port(sim, "B1")->sent, 0);
}

static void the_setting_ends_and_resumes_peering_without_a_loss(struct kunit *test)
{
	struct sim *sim = sim_net(test, "rr", "AB");

	sim->last_state_change = 0;
	SIM_SET_PORT(sim, "B1", peering, false);
	sim_run(sim, AT_ONCE);
	KUNIT_EXPECT_FALSE(test, has_peer(sim, "A1") || has_peer(sim, "B1"));

	SIM_SET_PORT(sim, "B1", peering, true);
	sim_run(sim, AT_ONCE);
	KUNIT_EXPECT_TRUE(test, has_peer(sim, "A1") && has_peer(sim, "B1"));
	KUNIT_EXPECT_EQ(test, sim->last_state_change, 0);
}

static void a_third_speaker_ends_peering_until_it_has_gone(struct kunit *test)
{
	struct sim *sim = sim_net(test, "rr", "AB");

	sim_say(sim, "A1", sim_rst(SIM_ROOT, OWN, 20000, SIM_WORSE));
	sim_run(sim, AT_ONCE);
	KUNIT_EXPECT_FALSE(test, has_peer(sim, "A1") || has_peer(sim, "B1"));
	sim_run(sim, 2 * SIM_REST);
	KUNIT_EXPECT_TRUE(test, has_peer(sim, "A1") && has_peer(sim, "B1"));
}

static void a_peer_that_stops_answering_is_forgotten_and_found_again(struct kunit *test)
{
	struct sim *sim = sim_net(test, "rr", "AB");

	sim_port(sim, "B1")->loss = 100;
	SIM_SET_BRIDGE(sim, 'A', priority, 0x7000);
	SIM_SET_BRIDGE(sim, 'A', priority, 0x8000);
	sim_run(sim, 2900);
	KUNIT_EXPECT_TRUE(test, has_peer(sim, "A1"));
	sim_run(sim, 300);
	KUNIT_EXPECT_FALSE(test, has_peer(sim, "A1"));
	SIM_EXPECT(test, sim, 1, "D R");

	sim_port(sim, "B1")->loss = 0;
	sim_run(sim, 6000);
	KUNIT_EXPECT_TRUE(test, has_peer(sim, "A1") && has_peer(sim, "B1"));
}

static void a_lost_answer_is_asked_for_again(struct kunit *test)
{
	struct sim *sim = sim_fresh(test, "rr", "AB");

	sim_run(sim, 1);
	sim_port(sim, "B1")->loss = 100;
	sim_port(sim, "A1")->loss = 100;
	sim_run(sim, AT_ONCE);
	KUNIT_EXPECT_EQ(test, sim_state(sim_port(sim, "A1"), 0), KSTP_STATE_DISCARDING);
	sim_port(sim, "B1")->loss = 0;
	sim_port(sim, "A1")->loss = 0;
	sim_run(sim, 100);
	SIM_EXPECT(test, sim, 1, "D R");
}

/* The standard's timers would open the port after four seconds. */
static void no_timer_opens_a_port_whose_peer_cannot_block(struct kunit *test)
{
	struct sim *sim = sim_net(test, "rrr", "AB AC BC");

	sim_plug(sim_port(sim, "A2"), false);
	sim_run(sim, SIM_REST);
	sim_port(sim, "C2")->stuck = true;
	sim_plug(sim_port(sim, "A2"), true);
	sim_run(sim, SIM_REST);
	KUNIT_EXPECT_EQ(test, sim_state(sim_port(sim, "A2"), 0), KSTP_STATE_DISCARDING);
	KUNIT_EXPECT_TRUE(test, has_peer(sim, "A2"));

	sim_port(sim, "C2")->stuck = false;
	sim_run(sim, 200);
	SIM_EXPECT(test, sim, 1, "DD RD Ra");
}

static void a_flood_of_news_is_bounded(struct kunit *test)
{
	struct sim *sim = sim_net(test, "rr", "AB");

	sim_forget(sim);
	for (unsigned int i = 0; i < 2000; i++) {
		SIM_SET_BRIDGE(sim, 'A', priority, i % 2);
		sim_run(sim, 1);
	}
	KUNIT_EXPECT_GT(test, sim_port(sim, "A1")->sent, 240);
	KUNIT_EXPECT_LE(test, sim_port(sim, "A1")->sent, 240 + 2 * 50);
	sim_run(sim, AT_ONCE);
	KUNIT_EXPECT_EQ(test, sim_tree_status(sim, 'B', 0).root_id, SIM_ID(1, 1));
}

static void a_flood_of_probes_is_answered_within_that_bound(struct kunit *test)
{
	struct kstp_probe probe = { .nonce = 7, .port_number = 1, .flags = KSTP_PEER_WANTED };
	struct sim *sim = sim_net(test, "r", "A");
	u8 frame[ETH_ZLEN];

	sim_forget(sim);
	for (unsigned int i = 0; i < 2000; i++) {
		sim_inject(sim_port(sim, "A1"), frame,
			   kstp_probe_encode(frame, sim_ieee_address, &probe), 0);
		sim_run(sim, 1);
	}
	KUNIT_EXPECT_LE(test, sim_port(sim, "A1")->sent, 240 + 2 * 50);
	sim_run(sim, 4000);
	KUNIT_EXPECT_FALSE(test, has_peer(sim, "A1"));
	SIM_EXPECT(test, sim, 1, "D");
}

static struct kstp_exchange *exchange_of(struct sim_port *port)
{
	return &kstp_ieee_iport(port->core)->exchange;
}

/* As if the port had sent @ahead more questions, all long answered. */
static void advance_numbers(struct sim_port *port, struct sim_port *peer, u32 ahead)
{
	struct kstp_iport *ip = kstp_ieee_iport(port->core);

	ip->exchange.sequence += ahead;
	ip->exchange.peer_echo += ahead;
	ip->exchange.link.asked_in += ahead;
	ip->members->question.asked_in += ahead;
	exchange_of(peer)->peer_sequence += ahead;
}

static void numbers_wrap_in_the_middle_of_a_failover(struct kunit *test)
{
	for (u32 left = 0; left < 2; left++) {
		struct sim *sim = sim_net(test, "rrrr", "AB BC CD DA BD");
		struct sim_port *port, *peer;

		for (unsigned int i = 0; i < sim->n_links; i++)
			sim_for_each_end(port, sim->links[i])
				sim_for_each_end(peer, sim->links[i])
					if (peer != port)
						advance_numbers(port, peer, U32_MAX - left -
								exchange_of(port)->sequence);

		/* Less than the time after which a peer stops waiting, or asks again. */
		SIM_SET_BRIDGE(sim, 'A', priority, 0xf000);
		sim_run(sim, 20);
		SIM_EXPECT(test, sim, 1, "Ra DDD RD aDR");
		KUNIT_EXPECT_LT(test, exchange_of(sim_port(sim, "B2"))->sequence + left, 10);
	}
}

/* B and C each take the other for a way to the dead root A, unless they check. */
static u32 frames_after_roots_death(struct kunit *test, u32 additions_off)
{
	struct sim *sim = sim_plan(test, "rrrr", "AB BC BD CD");
	u32 before;

	for (unsigned int i = 0; i < sim->n_bridges; i++)
		sim->bridges[i]->config.additions_off = additions_off;
	sim_port(sim, "D1")->config.admin_cost = 200000;
	sim_start(sim);
	sim_run(sim, SIM_REST);

	before = sim->frames;
	sim_power(sim_bridge(sim, 'A'), false);
	sim_run(sim, 500);
	SIM_EXPECT(test, sim, 1, ". -DD RD aR");
	return sim->frames - before;
}

static void a_dead_root_is_not_counted_to_infinity(struct kunit *test)
{
	u32 with = frames_after_roots_death(test, 0);

	KUNIT_EXPECT_LT(test, with, frames_after_roots_death(test, BIT(KSTP_ADD_FEASIBILITY)));
	KUNIT_EXPECT_LT(test, with, 20);
}

/* The tree below B need not change. D hears from B first, while C's old offer still stands. */
static void a_dead_root_causes_no_detour(struct kunit *test)
{
	const char *const kinds[] = { "rrrr", "1111", "PPPP" };
	const u16 trees[] = { 0, 1, 10 };

	for (unsigned int i = 0; i < ARRAY_SIZE(kinds); i++) {
		struct sim *sim = sim_net(test, kinds[i], "AB BC BD CD");
		u64 opened = sim_status(sim, "D2", trees[i]).forward_transitions;

		sim_power(sim_bridge(sim, 'A'), false);
		sim_run(sim, 500);
		SIM_EXPECT(test, sim, 10, ". -DD RD Ra");
		KUNIT_EXPECT_EQ(test, sim_status(sim, "D2", trees[i]).forward_transitions, opened);
	}
}

/* The root lives, and D has another way to it. E would take a worse root for a change. */
static void a_stranger_below_hears_of_no_lost_root(struct kunit *test)
{
	struct sim *sim = sim_plan(test, "rrrrr", "AB AC BD CD DE");
	struct sim_port *port = sim_port(sim, "D3");
	struct sim_frame *frame;
	struct sim_bpdu bpdu;

	sim_set_make(sim_bridge(sim, 'E'), SIM_STANDARD);
	sim_start(sim);
	sim_run(sim, SIM_REST);
	port->logging = true;
	sim_plug(sim_port(sim, "A1"), false);
	sim_run(sim, AT_ONCE);
	SIM_EXPECT(test, sim, 1, "-D -R RD DRD R");
	KUNIT_EXPECT_FALSE(test, list_empty(&port->log));
	list_for_each_entry(frame, &port->log, node)
		if (sim_bpdu_read(frame, &bpdu))
			KUNIT_EXPECT_EQ(test, bpdu.root, OWN);
}

/* D is slow to confirm that C's offer has got worse, and C needs the longer way. */
static void a_slow_peer_delays_a_failover_only_briefly(struct kunit *test)
{
	struct sim *sim = sim_plan(test, "rrrrr", "AB AC CD BE EC");

	sim_start(sim);
	sim_run(sim, SIM_REST);
	sim_port(sim, "D1")->delay = 1000;
	sim_plug(sim_port(sim, "A2"), false);
	sim_run(sim, 80);
	SIM_EXPECT(test, sim, 1, "D- RD -dR R RD");
	sim_run(sim, 1100);
	SIM_EXPECT(test, sim, 1, "D- RD -DR R RD");
}

static void the_end_of_an_old_path_is_announced(struct kunit *test)
{
	struct sim *sim = sim_plan(test, "rrrr", "AB BC CD AD");
	struct sim_port *port = sim_port(sim, "A1");
	u32 flushes;

	sim_port(sim, "D2")->config.admin_cost = 1;
	sim_plug(sim_port(sim, "A2"), false);
	sim_start(sim);
	sim_run(sim, SIM_REST);

	/* C leaves the old path long after the new link has opened. */
	sim_port(sim, "D1")->delay = 40;
	sim_plug(sim_port(sim, "A2"), true);
	sim_run(sim, 30);
	SIM_EXPECT(test, sim, 1, "DD RD RD dR");
	flushes = sim_flushes(port, 0);
	sim_run(sim, 200);
	SIM_EXPECT(test, sim, 1, "DD RD aR DR");
	KUNIT_EXPECT_GT(test, sim_flushes(port, 0), flushes);
}

/* B drops A's offer without a word, as it does while it has a better one but a late block. */
static void an_offer_that_the_peer_dropped_is_repeated(struct kunit *test)
{
	struct sim *sim = sim_net(test, "rr", "AB AB");

	sim_run(sim, 500);
	sim_host_set_time(sim_bridge(sim, 'B'));
	kstp_info_aged(kstp_find_member(sim_port(sim, "B2")->core, 0));
	sim_host_run(sim_bridge(sim, 'B'));
	sim_run(sim, AT_ONCE);
	SIM_EXPECT(test, sim, 1, "DD Ra");
}

static u32 frames_at_rest(struct sim *sim)
{
	u32 frames;

	sim_run(sim, SIM_REST);
	frames = sim->frames;
	sim_run(sim, 10000);
	return sim->frames - frames;
}

/* Two peers that kept answering each other would send 1,000 frames. */
static void an_offer_past_max_age_causes_no_endless_exchange(struct kunit *test)
{
	struct sim *sim = sim_plan(test, "rrrrrrrr", "AB BC CD DE EF FG GH");

	sim_bridge(sim, 'A')->config.max_age = 6;
	sim_start(sim);
	KUNIT_EXPECT_LT(test, frames_at_rest(sim), 100);
}

/* The region has two ways to A. What comes by the better one does not reach all of it. */
static void an_offer_past_max_hops_causes_no_endless_exchange(struct kunit *test)
{
	struct sim *sim = sim_plan(test, "r1111111111111111111111",
				   "AB BC CD DE EF FG GH HI IJ JK KL LM MN NO OP PQ QR RS ST TU UV VW AW");

	for (unsigned int i = 0; i < sim->n_bridges; i++)
		sim->bridges[i]->clock_offset = i * 377;
	sim_port(sim, "W2")->config.admin_cost = 90000;
	sim_set_tree(sim_bridge(sim, 'L'), NULL, 1, KSTP_TREE_PRIORITY, 0);
	sim_start(sim);
	KUNIT_EXPECT_LT(test, frames_at_rest(sim), 500);
}

static void peering_lasts_on_a_trunk_that_lacks_vlan_1_at_one_end(struct kunit *test)
{
	struct sim *sim = sim_net(test, "PP", "AB");

	sim_set_vlan(sim_port(sim, "A1"), 1, false);
	KUNIT_EXPECT_LT(test, frames_at_rest(sim), 30);
}

static void a_trunk_without_vlan_1_is_no_peer_of_another_protocol(struct kunit *test)
{
	struct sim *sim = sim_plan(test, "Pr", "AB");

	sim_set_vlan(sim_port(sim, "A1"), 1, false);
	sim_start(sim);
	sim_run(sim, AT_ONCE);
	KUNIT_EXPECT_FALSE(test, has_peer(sim, "A1"));
	KUNIT_EXPECT_FALSE(test, has_peer(sim, "B1"));
	KUNIT_EXPECT_LT(test, frames_at_rest(sim), 30);
}

static void peering_lasts_on_a_trunk_whose_native_vlans_differ(struct kunit *test)
{
	struct sim *sim = sim_net(test, "PP", "AB");

	sim_port(sim, "A1")->facts.pvid = 10;
	sim_port_changed(sim_port(sim, "A1"));
	KUNIT_EXPECT_LT(test, frames_at_rest(sim), 100);
}

/* B's port to C is designated, then alternate, then the master port. */
static void a_new_master_port_opens_at_once(struct kunit *test)
{
	struct sim *sim = sim_net(test, "112", "AB AC BC BC");

	sim_remove_port(sim_port(sim, "A1"));
	sim_run(sim, AT_ONCE);
	SIM_EXPECT(test, sim, 10, ".D dMa MDD");
}

static void a_port_that_leaves_its_bridge_tells_its_peer(struct kunit *test)
{
	static const char * const protocols[] = { "rr", "11", "12", "PP" };

	for (unsigned int i = 0; i < ARRAY_SIZE(protocols); i++) {
		struct sim *sim = sim_net(test, protocols[i], "AB AB");

		sim_forget(sim);
		sim_remove_port(sim_port(sim, "A1"));
		sim_run(sim, AT_ONCE);
		KUNIT_EXPECT_TRUE(test, sim_flushes(sim_port(sim, "B1"),
						    sim_tree_of(sim->bridges[1], 10)));
		KUNIT_EXPECT_EQ_MSG(test, sim_reach(sim->bridges[0], 10, sim_passes), 3, "%s",
				    protocols[i]);
		KUNIT_EXPECT_FALSE(test, has_peer(sim, "B1"));
	}
}

/* B becomes the root, so no other rule blocks its old root port. */
static void a_root_port_discards_at_a_farewell(struct kunit *test)
{
	struct sim *sim = sim_net(test, "rr", "AB");

	sim_remove_port(sim_port(sim, "A1"));
	sim_run(sim, AT_ONCE);
	SIM_EXPECT(test, sim, 1, ". d");
}

static void loop_guard_trips_at_a_farewell(struct kunit *test)
{
	struct sim *sim = sim_net(test, "rr", "AB AB");

	SIM_SET_PORT(sim, "B1", loop_guard, true);
	sim_remove_port(sim_port(sim, "A1"));
	sim_run(sim, AT_ONCE);
	KUNIT_EXPECT_EQ(test, sim_state(sim_port(sim, "B2"), 0), KSTP_STATE_FORWARDING);
	sim_run(sim, SIM_REST);
	KUNIT_EXPECT_EQ(test, sim_port_status(sim, "B1").blocked_by, KSTP_BLOCKER_LOOP_GUARD);
}

static void assurance_trips_at_a_farewell(struct kunit *test)
{
	struct sim *sim = sim_net(test, "rr", "AB AB");

	SIM_SET_PORT(sim, "A2", assurance, true);
	SIM_SET_PORT(sim, "B2", assurance, true);
	sim_run(sim, 10000);
	sim_remove_port(sim_port(sim, "A2"));
	for (unsigned int i = 0; i < 1000; i++) {
		sim_run(sim, 10);
		KUNIT_ASSERT_EQ(test, sim_state(sim_port(sim, "B2"), 0), KSTP_STATE_DISCARDING);
	}
	KUNIT_EXPECT_EQ(test, sim_port_status(sim, "B2").blocked_by, KSTP_BLOCKER_ASSURANCE);
}

/* C goes on as a host. B's port has to sync when B gets a new path to the root. */
static void a_designated_port_can_become_an_edge_after_a_farewell(struct kunit *test)
{
	struct sim *sim = sim_net(test, "rrr", "AB BC");

	sim_remove_port(sim_port(sim, "C1"));
	sim_plug(sim_port(sim, "A1"), false);
	sim_run(sim, 1000);
	sim_plug(sim_port(sim, "A1"), true);
	sim_run(sim, SIM_REST);
	KUNIT_EXPECT_TRUE(test, sim_port_status(sim, "B2").edge);
}

static void inject_probe(struct sim *sim, const char *to, u32 nonce, u16 port_number, u8 flags)
{
	struct kstp_probe probe = { .nonce = nonce, .port_number = port_number, .flags = flags };
	const u8 *group = sim->bridges[0]->config.group_address;
	u8 frame[KSTP_FRAME_MAX];

	sim_inject(sim_port(sim, to), frame, kstp_probe_encode(frame, group, &probe), 0);
}

static void only_the_peer_can_say_farewell(struct kunit *test)
{
	struct sim *sim = sim_net(test, "rr", "AB");
	u32 nonce = sim->bridges[0]->core->peering.nonce;

	inject_probe(sim, "B1", nonce + 1, 1, KSTP_PEER_LEAVING);
	SIM_EXPECT(test, sim, 1, "D R");
	KUNIT_EXPECT_TRUE(test, has_peer(sim, "B1"));

	inject_probe(sim, "B1", nonce, 2, KSTP_PEER_LEAVING);
	SIM_EXPECT(test, sim, 1, "D R");
}

/* The farewell makes B1 designated. Its block is still waiting when a peer is back. */
static void a_port_that_is_about_to_block_inherits_no_permit(struct kunit *test)
{
	struct sim *sim = sim_net(test, "rr", "AB AB");
	struct kstp_member *m = kstp_find_member(sim_port(sim, "B1")->core, 0);

	sim_bridge(sim, 'B')->lateness = 300;
	sim_remove_port(sim_port(sim, "A1"));
	sim_run(sim, 10);
	inject_probe(sim, "B1", sim->bridges[0]->core->peering.nonce, 1, KSTP_PEER_WANTED);
	KUNIT_ASSERT_TRUE(test, has_peer(sim, "B1"));
	KUNIT_EXPECT_TRUE(test, kstp_lacks_permit(m));
}

static struct kunit_case cases[] = {
	KUNIT_CASE_PARAM(ports_on_a_cable_become_peers, pairing_gen_params),
	KUNIT_CASE(bridges_with_close_addresses_and_clocks_become_peers),
	KUNIT_CASE(a_stranger_sees_two_probes_and_plain_bpdus),
	KUNIT_CASE(an_idle_link_carries_only_hellos),
	KUNIT_CASE(the_setting_ends_and_resumes_peering_without_a_loss),
	KUNIT_CASE(a_third_speaker_ends_peering_until_it_has_gone),
	KUNIT_CASE(a_peer_that_stops_answering_is_forgotten_and_found_again),
	KUNIT_CASE(a_lost_answer_is_asked_for_again),
	KUNIT_CASE(no_timer_opens_a_port_whose_peer_cannot_block),
	KUNIT_CASE(a_flood_of_news_is_bounded),
	KUNIT_CASE(a_flood_of_probes_is_answered_within_that_bound),
	KUNIT_CASE(numbers_wrap_in_the_middle_of_a_failover),
	KUNIT_CASE(a_dead_root_is_not_counted_to_infinity),
	KUNIT_CASE(a_dead_root_causes_no_detour),
	KUNIT_CASE(a_stranger_below_hears_of_no_lost_root),
	KUNIT_CASE(a_slow_peer_delays_a_failover_only_briefly),
	KUNIT_CASE(the_end_of_an_old_path_is_announced),
	KUNIT_CASE(an_offer_that_the_peer_dropped_is_repeated),
	KUNIT_CASE(an_offer_past_max_age_causes_no_endless_exchange),
	KUNIT_CASE(an_offer_past_max_hops_causes_no_endless_exchange),
	KUNIT_CASE(peering_lasts_on_a_trunk_that_lacks_vlan_1_at_one_end),
	KUNIT_CASE(a_trunk_without_vlan_1_is_no_peer_of_another_protocol),
	KUNIT_CASE(peering_lasts_on_a_trunk_whose_native_vlans_differ),
	KUNIT_CASE(a_new_master_port_opens_at_once),
	KUNIT_CASE(a_port_that_leaves_its_bridge_tells_its_peer),
	KUNIT_CASE(a_root_port_discards_at_a_farewell),
	KUNIT_CASE(loop_guard_trips_at_a_farewell),
	KUNIT_CASE(assurance_trips_at_a_farewell),
	KUNIT_CASE(a_designated_port_can_become_an_edge_after_a_farewell),
	KUNIT_CASE(only_the_peer_can_say_farewell),
	KUNIT_CASE(a_port_that_is_about_to_block_inherits_no_permit),
	{}
};

static struct kunit_suite suite = {
	.name = "kstp-peering",
	.test_cases = cases,
};

kunit_test_suite(suite);

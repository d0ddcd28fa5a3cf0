// SPDX-License-Identifier: GPL-2.0
/* A scripted neighbour: what it says, and what it was told. */
#include "script.h"

/* From port 0x8001 of @bridge, with the default timers. */
struct sim_bpdu sim_config(u64 root, u32 cost, u64 bridge)
{
	return (struct sim_bpdu) {
		.type = SIM_CONFIG,
		.root = root,
		.cost = cost,
		.bridge = bridge,
		.port = 0x8001,
		.max_age = 20,
		.hello = 2,
		.forward_delay = 15,
	};
}

struct sim_bpdu sim_rst(u8 flags, u64 root, u32 cost, u64 bridge)
{
	struct sim_bpdu bpdu = sim_config(root, cost, bridge);

	bpdu.version = 2;
	bpdu.type = SIM_RST;
	bpdu.flags = flags;
	return bpdu;
}

/* @root is the root of the CIST and of the region's first MSTIs alike. */
struct sim_bpdu sim_mst(const struct sim_region *region, u8 flags, u64 root, u64 bridge)
{
	struct sim_bpdu bpdu = sim_rst(flags, root, 0, root);
	unsigned int i;

	bpdu.version = 3;
	memcpy(bpdu.name, region->id.name, KSTP_NAME_LEN);
	memcpy(bpdu.digest, region->id.digest, KSTP_DIGEST_LEN);
	bpdu.revision = region->id.revision;
	bpdu.sender = bridge;
	bpdu.hops = 20;
	bpdu.n_mstis = min_t(u32, region->id.n_mstis, SIM_BPDU_MSTIS);
	for (i = 0; i < bpdu.n_mstis; i++)
		bpdu.mstis[i] = (struct sim_msti) {
			.flags = flags,
			.root = root | (u64)region->id.mstis[i] << 48,
			.bridge_priority = bridge >> 56 & 0xf0,
			.port_priority = 0x80,
			.hops = 20,
		};
	return bpdu;
}

/* A Rapid-PVST+ BPDU from a trunk whose native VLAN is 1. */
struct sim_bpdu sim_sstp(u16 vid, u8 flags, u64 root, u64 bridge)
{
	u64 extension = (u64)vid << 48;
	struct sim_bpdu bpdu = sim_rst(flags, root | extension, 0, bridge | extension);

	bpdu.pvst = true;
	bpdu.vlan = vid;
	bpdu.tag = vid == 1 ? 0 : vid;
	return bpdu;
}

static void inject(struct sim_port *port, const struct sim_bpdu *bpdu)
{
	u8 frame[SIM_BPDU_LEN];

	sim_inject(port, frame, sim_bpdu_write(bpdu, frame), bpdu->tag);
}

/* Also does whatever follows within the same millisecond. */
void sim_say(struct sim *sim, const char *port, struct sim_bpdu bpdu)
{
	inject(sim_port(sim, port), &bpdu);
	sim_run(sim, 0);
}

static void speak(struct sim_timer *timer)
{
	struct sim_voice *voice = container_of(timer, struct sim_voice, timer);
	struct sim *sim = voice->port->bridge->sim;

	inject(voice->port, &voice->bpdu);
	sim_timer_set(sim, timer, sim->now + 2000);
}

struct sim_voice *sim_repeat(struct sim *sim, const char *port, struct sim_bpdu bpdu)
{
	struct sim_voice *voice = sim_alloc(sim, sizeof(*voice));

	voice->port = sim_port(sim, port);
	voice->bpdu = bpdu;
	sim_timer_init(&voice->timer, speak);
	speak(&voice->timer);
	sim_run(sim, 0);
	return voice;
}

void sim_hush(struct sim_voice *voice)
{
	sim_timer_set(voice->port->bridge->sim, &voice->timer, KSTP_NEVER);
}

static bool read_for(const struct sim_frame *frame, u16 vlan, struct sim_bpdu *bpdu)
{
	if (!sim_bpdu_read(frame, bpdu))
		return false;
	return vlan == (bpdu->pvst ? frame->vid ?: frame->origin->facts.pvid : 0);
}

/* Ends the test if there is none. */
struct sim_bpdu sim_last(struct sim *sim, const char *port, u16 vlan)
{
	struct list_head *log = &sim_port(sim, port)->log;
	struct sim_frame *frame;
	struct sim_bpdu bpdu = {};

	list_for_each_entry_reverse(frame, log, node)
		if (read_for(frame, vlan, &bpdu))
			return bpdu;
	KUNIT_ASSERT_TRUE_MSG(sim->test, false, "%s sent no BPDU for VLAN %u", port, vlan);
	return bpdu;
}

/* Those with all of @flags. */
u32 sim_count(struct sim *sim, const char *port, u16 vlan, u8 flags)
{
	struct list_head *log = &sim_port(sim, port)->log;
	struct sim_frame *frame;
	struct sim_bpdu bpdu;
	u32 count = 0;

	list_for_each_entry(frame, log, node)
		count += read_for(frame, vlan, &bpdu) && (bpdu.flags & flags) == flags;
	return count;
}

u32 sim_count_type(struct sim *sim, const char *port, u16 vlan, u8 type)
{
	struct list_head *log = &sim_port(sim, port)->log;
	struct sim_frame *frame;
	struct sim_bpdu bpdu;
	u32 count = 0;

	list_for_each_entry(frame, log, node)
		count += read_for(frame, vlan, &bpdu) && bpdu.type == type;
	return count;
}

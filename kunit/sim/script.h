/* SPDX-License-Identifier: GPL-2.0 */
/* Short ways for a test to draw a network, play a neighbour and look at both. */
#ifndef _KSTP_SIM_SCRIPT_H
#define _KSTP_SIM_SCRIPT_H

#include "bpdu.h"

#define SIM_ID(priority, last)	((u64)(priority) << 48 | 0x020000000000ULL | (last))

/* Far less than any timer: only a handshake is this quick. */
#define AT_ONCE		50

/* The first bridge, and the two halves of a handshake. */
#define OWN		SIM_ID(0x8000, 1)
#define PROPOSES	(SIM_DESIGNATED | SIM_PROPOSAL)
#define AGREES		(SIM_ROOT | SIM_AGREEMENT)

/* Strangers that beat, and lose to, any bridge with the default priority. */
#define SIM_BEST	SIM_ID(0x0000, 0xf0)
#define SIM_BETTER	SIM_ID(0x1000, 0xf1)
#define SIM_WORSE	SIM_ID(0xf000, 0xf2)

/* @protocols has a character for each bridge: s(tp), r(stp), p(vst), P for
 * Rapid-PVST+, or the digit of an MST region, in which VLANs 10 and 20 are
 * MSTIs 1 and 2. @links has a word for each link: "AB" is a cable, "(ABC)" a
 * hub, and "A" a cable to a host or a script, whose frames are logged. Ports
 * are numbered as they appear, and carry VLANs 1, 10 and 20.
 *
 * sim_plan() leaves the bridges off, sim_fresh() switches them on, and sim_net()
 * brings them to rest.
 */
struct sim *sim_plan(struct kunit *test, const char *protocols, const char *links);
struct sim *sim_fresh(struct kunit *test, const char *protocols, const char *links);
struct sim *sim_net(struct kunit *test, const char *protocols, const char *links);
int sim_become(struct sim_bridge *bridge, char protocol);
struct sim_bridge *sim_bridge(struct sim *sim, char name);
struct sim_port *sim_port(struct sim *sim, const char *name);

/* Change one setting, named by a member of the configuration or of the facts. */
#define SIM_SET_BRIDGE(sim, name, member, value) do {		\
	struct sim_bridge *__bridge = sim_bridge(sim, name);	\
								\
	__bridge->config.member = (value);			\
	sim_bridge_changed(__bridge);				\
} while (0)

#define SIM_SET_PORT(sim, name, member, value) do {		\
	struct sim_port *__port = sim_port(sim, name);		\
								\
	__port->config.member = (value);			\
	sim_port_changed(__port);				\
} while (0)

#define SIM_SET_LINK(sim, name, member, value) do {		\
	struct sim_port *__port = sim_port(sim, name);		\
								\
	__port->facts.member = (value);				\
	sim_port_changed(__port);				\
} while (0)

struct kstp_tree_status sim_tree_status(struct sim *sim, char bridge, u16 tree);
struct kstp_port_status sim_port_status(struct sim *sim, const char *port);
struct kstp_member_status sim_status(struct sim *sim, const char *port, u16 tree);
void sim_mute(struct sim *sim, const char *port, bool mute);
void sim_forget(struct sim *sim);
const struct kstp_event *sim_event(struct sim *sim, enum kstp_event_type type,
				   const char *port, u16 tree);
u32 sim_time_until(struct sim *sim, const char *port, u16 tree, enum kstp_state state);
bool sim_is_quiet(struct sim *sim);
const char *sim_draw_flushes(struct sim *sim, u16 tree);

/* Pictures are as sim_draw() draws them. */
#define SIM_EXPECT(test, sim, vid, picture) \
	KUNIT_EXPECT_STREQ(test, sim_draw(sim, vid), picture)

/* A neighbour that repeats a BPDU every two seconds; the test may edit it. */
struct sim_voice {
	struct sim_timer timer;
	struct sim_port *port;
	struct sim_bpdu bpdu;
};

struct sim_bpdu sim_config(u64 root, u32 cost, u64 bridge);
struct sim_bpdu sim_rst(u8 flags, u64 root, u32 cost, u64 bridge);
struct sim_bpdu sim_mst(const struct sim_region *region, u8 flags, u64 root, u64 bridge);
struct sim_bpdu sim_sstp(u16 vid, u8 flags, u64 root, u64 bridge);
void sim_say(struct sim *sim, const char *port, struct sim_bpdu bpdu);
struct sim_voice *sim_repeat(struct sim *sim, const char *port, struct sim_bpdu bpdu);
void sim_hush(struct sim_voice *voice);

/* These read the log. VLAN 0 stands for BPDUs to the IEEE address. */
struct sim_bpdu sim_last(struct sim *sim, const char *port, u16 vlan);
u32 sim_count(struct sim *sim, const char *port, u16 vlan, u8 flags);
u32 sim_count_type(struct sim *sim, const char *port, u16 vlan, u8 type);

#endif /* _KSTP_SIM_SCRIPT_H */

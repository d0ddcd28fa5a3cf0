/* SPDX-License-Identifier: GPL-2.0 */
/* Hosts of the protocol core, wired into networks in virtual time.
 *
 * Whatever a test does, the simulator fails it on a forwarding cycle, on a
 * breach of core/api.h and on a leak. Times are milliseconds, unless a name
 * ends in _us.
 */
#ifndef _KSTP_SIM_H
#define _KSTP_SIM_H

#include <kunit/test.h>
#include <linux/bitmap.h>
#include <linux/list.h>
#include <linux/time64.h>

#include "core/api.h"

#define SIM_MAX_BRIDGES		32
#define SIM_MAX_LINKS		128
#define SIM_MAX_SETTINGS	32
#define SIM_MAX_TIMERS		512
#define SIM_MAX_EVENTS		256
#define SIM_CHUNK		64
#define SIM_FRAME_LEN		1514
#define SIM_CYCLE_TEXT_LEN	128
#define SIM_PICTURE_LEN		512

/* Long enough for any small network with default timers to come to rest. */
#define SIM_REST		90000

/* In kstp_switch_config.additions_off: the plain standard. */
#define SIM_PLAIN		U32_MAX

struct sim;
struct sim_dot1d;
struct sim_outage;

/* Whose bridge it is. */
enum sim_make {
	SIM_KSTP,
	SIM_STANDARD,		/* the core with every addition off */
	SIM_CISCO,		/* the same, and it agrees by echoing the proposal */
	SIM_LINUX,		/* the kernel's own 802.1D; has no core */
};

struct sim_timer {
	u64 at;			/* microseconds, or KSTP_NEVER */
	u64 order;		/* among timers that are due together */
	unsigned int slot;	/* in sim->timers */
	void (*fire)(struct sim_timer *timer);
};

struct sim_frame {
	struct list_head node;
	struct sim_port *origin;	/* NULL if scripted */
	u64 at;			/* of departure */
	u64 arrival_us;
	u32 flooded_by;		/* a bit for each bridge */
	u16 vid;
	u16 len;
	u8 *data;
};

enum sim_fate {
	SIM_PASSED,
	SIM_LOST,		/* on the link */
	SIM_DISCARDED,		/* a PVST+ BPDU, by a port that takes it for data and is blocked */
};

/* What the host knows of a port in one tree. */
struct sim_member {
	u16 flushes;
	u8 state;
	bool owes_echo;		/* SIM_CISCO: it has yet to answer a proposal */
};

struct sim_port {
	struct list_head bridge_node;
	struct list_head link_node;
	struct sim_bridge *bridge;
	struct sim_link *link;
	struct kstp_port *core;		/* NULL while the bridge is off */
	struct kstp_port_config config;
	struct kstp_link facts;
	char name[8];
	u16 number;
	bool unplugged;
	bool stuck;		/* state changes fail */
	bool tx_fails;

	/* The way out. */
	u32 delay;
	u32 jitter;		/* never reorders */
	u32 delay_us;		/* these two are added */
	u32 jitter_us;
	u32 loss;		/* percent of BPDUs; data still passes */
	u32 forgeries;		/* so many more extensions get a wrong number */
	bool mute;		/* nothing passes, and the carrier stays */
	struct list_head queue;
	struct sim_timer arrival;
	struct list_head log;	/* what it sent, if @logging */
	bool logging;
	u32 sent;

	u32 whole_flushes;
	void *note;		/* the test's */
	DECLARE_BITMAP(vlans, KSTP_N_IDS);
	struct sim_member *members[KSTP_N_IDS / SIM_CHUNK];
};

/* A cable has two ports; with one, a host or a script is at its far end. */
struct sim_link {
	struct list_head ports;
	unsigned int index;
	bool hub;
};

struct sim_region {
	struct kstp_region id;
	u16 msti[KSTP_N_IDS];
};

struct sim_setting {
	struct sim_port *port;
	enum kstp_tree_setting setting;
	u32 value;
	u16 tree;
};

struct sim_bridge {
	struct sim *sim;
	struct list_head ports;
	struct kstp_switch *core;	/* NULL while it is off */
	struct sim_dot1d *dot1d;	/* SIM_LINUX has this instead */
	enum sim_make make;
	bool on;
	u64 clock_offset;	/* its core's time, less the simulation's */
	struct kstp_switch_config config;
	enum kstp_protocol protocol;
	const struct sim_region *region;
	struct sim_setting settings[SIM_MAX_SETTINGS];
	unsigned int n_settings;
	unsigned int n_ports;
	unsigned int index;
	char name;

	u32 lateness;		/* before it starts on a batch of actions */
	u32 lateness_jitter;	/* up to this much more, drawn for each batch */
	u32 change_time;	/* from taking a change to confirming it */
	struct kstp_change change;
	bool changing;
	struct sim_timer deadline;
	struct sim_timer worker;
	u32 runs;
	u32 runs_to_skip;	/* before wakeups.c checks it again */
};

/* The ports round a cycle, starting with the one that closed it. */
struct sim_cycle {
	struct sim_port *ports[2 * SIM_MAX_BRIDGES];
	unsigned int len;
	u16 vid;
};

/* A breadth-first search, and the link by which it came to each bridge. */
struct sim_paths {
	struct sim_port *left_by[SIM_MAX_BRIDGES];
	struct sim_port *came_by[SIM_MAX_BRIDGES];
	u8 queue[SIM_MAX_BRIDGES];
	unsigned int len;
	u32 seen;
};

/* In one VLAN: the port on which each bridge has learned each other's host. */
struct sim_addresses {
	struct sim_port *ports[SIM_MAX_BRIDGES][SIM_MAX_BRIDGES];
};

struct sim {
	struct kunit *test;
	char label[80];		/* begins each failure's message */
	bool failed;
	u64 now;
	u32 fraction_us;	/* of a millisecond, beyond @now */
	u64 epoch;
	u64 random;		/* for delays and losses */
	struct sim_timer *timers[SIM_MAX_TIMERS];	/* a binary heap */
	unsigned int n_timers;
	u64 timers_set;
	struct list_head memory;
	struct list_head outbox;

	struct sim_bridge *bridges[SIM_MAX_BRIDGES];
	struct sim_link *links[SIM_MAX_LINKS];
	struct sim_region *regions[10];
	unsigned int n_bridges;
	unsigned int n_links;
	DECLARE_BITMAP(vlans, KSTP_N_IDS);
	DECLARE_BITMAP(flushed, KSTP_N_IDS);

	/* A test may follow each frame through the ports, and let a loop pass. */
	void (*carried)(struct sim_port *port, const struct sim_frame *frame, enum sim_fate fate);
	bool (*excuse)(struct sim *sim, const struct sim_cycle *cycle);
	void *note;		/* for those two */
	u32 loops;
	struct sim_outage *outage;
	bool learns;		/* a wrong learned address is an outage too */
	bool paths_changed;	/* since the outage was last brought up to date */

	u32 failing_alloc;	/* the Nth from now fails; 0 for none */
	long objects;
	size_t bytes;

	u64 last_change;	/* any event, state change or flush */
	u64 last_state_change;
	u32 frames;		/* that all bridges have sent */
	u32 frames_at_state_change;
	u32 transitions;
	char picture[SIM_PICTURE_LEN];
	u32 n_events;
	struct kstp_event events[SIM_MAX_EVENTS];
};

#define sim_for_each_port(port, bridge) \
	list_for_each_entry(port, &(bridge)->ports, bridge_node)
#define sim_for_each_end(port, link) \
	list_for_each_entry(port, &(link)->ports, link_node)

static inline u64 sim_now_us(const struct sim *sim)
{
	return sim->now * USEC_PER_MSEC + sim->fraction_us;
}

/* sim.c: memory, time and chance */
struct sim *sim_new(struct kunit *test);
void sim_free(struct sim *sim);
void *sim_alloc(struct sim *sim, size_t size);
__printf(2, 3) void sim_fail(struct sim *sim, const char *format, ...);
u32 sim_draw_from(u64 *stream, u32 below);
u32 sim_random(struct sim *sim, u32 below);
void sim_timer_init(struct sim_timer *timer, void (*fire)(struct sim_timer *));
void sim_timer_set(struct sim *sim, struct sim_timer *timer, u64 at);
void sim_timer_set_us(struct sim *sim, struct sim_timer *timer, u64 at_us);
void sim_run(struct sim *sim, u32 ms);
void sim_run_us(struct sim *sim, u64 us);
bool sim_step(struct sim *sim, u64 until);

/* host.c: the core's host */
extern const struct kstp_ops sim_ops;
struct sim_member *sim_member(struct sim_port *port, u16 tree);
enum kstp_state sim_state(const struct sim_port *port, u16 tree);
u32 sim_flushes(struct sim_port *port, u16 tree);
u32 sim_setting(const struct sim_bridge *bridge, const struct sim_port *port,
		u16 tree, enum kstp_tree_setting setting);
void sim_host_init(struct sim_bridge *bridge);
void sim_host_set_time(struct sim_bridge *bridge);
void sim_host_run(struct sim_bridge *bridge);
void sim_host_receive(struct sim_port *port, const struct sim_frame *frame);
void sim_put_in_force(struct sim_port *port, u16 tree, u8 state);
void sim_host_finish_change(struct sim_bridge *bridge);
void sim_host_apply_blocks(struct sim_bridge *bridge);

/* wakeups.c */
void sim_check_wakeups(struct sim_bridge *bridge);

/* wire.c: frames on their way */
void sim_wire_init(struct sim_port *port);
struct sim_frame *sim_frame_new(struct sim *sim, const u8 *data, size_t len,
				u16 vid);
void sim_frames_free(struct list_head *frames);
bool sim_frame_is_pvst(const struct sim_frame *frame);
void sim_wire_post(struct sim_port *port, const u8 *data, size_t len, u16 vid);
void sim_wire_flush_outbox(struct sim *sim);
void sim_inject(struct sim_port *port, const u8 *data, size_t len, u16 vid);

/* network.c: building and changing networks */
void sim_bridge_defaults(struct kstp_switch_config *config, unsigned int index);
void sim_port_defaults(struct kstp_port_config *config, struct kstp_link *facts,
		       unsigned int bridge, u16 number);
struct sim_bridge *sim_add_bridge(struct sim *sim, enum kstp_protocol protocol);
struct sim_link *sim_add_link(struct sim *sim, bool hub);
struct sim_port *sim_add_port(struct sim_bridge *bridge, struct sim_link *link);
struct sim_region *sim_add_region(struct sim *sim, const char *name);
void sim_region_map(struct sim_region *region, u16 vid, u16 msti);
void sim_power(struct sim_bridge *bridge, bool on);
void sim_start(struct sim *sim);
int sim_restart(struct sim_bridge *bridge, enum kstp_protocol protocol,
		const struct sim_region *region);
void sim_plug(struct sim_port *port, bool in);
void sim_remove_port(struct sim_port *port);
void sim_set_down(struct sim_port *port, u32 ms);
void sim_replace_port(struct sim_port *port);
int sim_set_vlan(struct sim_port *port, u16 vid, bool member);
void sim_bridge_changed(struct sim_bridge *bridge);
void sim_port_changed(struct sim_port *port);
void sim_set_tree(struct sim_bridge *bridge, struct sim_port *port, u16 tree,
		  enum kstp_tree_setting setting, u32 value);
void sim_mcheck(struct sim_port *port);
void sim_clear(struct sim_port *port);

/* cycle.c: the data plane */
bool sim_is_pvst(const struct sim_bridge *bridge);
u16 sim_tree_of(const struct sim_bridge *bridge, u16 vid);
bool sim_passes(const struct sim_port *port, u16 vid);
void sim_check_vlan(struct sim_port *port, u16 vid);
void sim_check_port(struct sim_port *port);
bool sim_has_cycle(struct sim *sim, u16 vid);
void sim_report_any_cycle(struct sim *sim, u16 vid);
void sim_cycle_text(const struct sim_cycle *cycle, char *text);
void sim_find_paths(struct sim_paths *paths, struct sim_bridge *from, u16 vid);
u32 sim_reach(struct sim_bridge *bridge, u16 vid,
	      bool (*passes)(const struct sim_port *port, u16 vid));

/* foreign.c: bridges that are not kstp */
void sim_set_make(struct sim_bridge *bridge, enum sim_make make);
const char *sim_make_name(enum sim_make make);
u32 sim_additions_off(struct kunit *test);
void sim_cisco_receive(struct sim_port *port, const struct sim_frame *frame);
void sim_cisco_rewrite(struct sim_port *port, struct sim_frame *frame);

/* dot1d.c: the Linux kernel's 802.1D */
void sim_dot1d_power(struct sim_bridge *bridge, bool on);
void sim_dot1d_bridge_changed(struct sim_bridge *bridge);
void sim_dot1d_port_changed(struct sim_port *port);
void sim_dot1d_receive(struct sim_port *port, const struct sim_frame *frame);
void sim_dot1d_status(const struct sim_bridge *bridge, struct kstp_tree_status *status);
enum kstp_role sim_dot1d_role(const struct sim_port *port);

/* outage.c: for how long bridges cannot reach each other */
void sim_outage_start(struct sim *sim);
void sim_outage_update(struct sim *sim);
void sim_outage_flush(const struct sim_port *port, const unsigned long *trees);
u64 sim_outage_us(struct sim *sim);

/* addresses.c */
u32 sim_addresses_reach(struct sim_addresses *table, struct sim_bridge *to, u16 vid);
void sim_addresses_flush(struct sim_addresses *table, const struct sim_port *port);

/* trace.c */
extern unsigned int sim_trace_level;
__printf(2, 3) void sim_print(struct sim *sim, const char *format, ...);
void sim_frame_text(const struct sim_frame *frame, char *text, size_t size);
void sim_trace_frame(struct sim_port *port, const char *what,
		     const struct sim_frame *frame);
void sim_trace_event(struct sim_bridge *bridge, const struct kstp_event *event);
void sim_set_trace(struct sim *sim, unsigned int level);
void sim_describe(struct sim *sim);
const char *sim_draw(struct sim *sim, u16 vid);
const char *sim_protocol_name(enum kstp_protocol protocol);

#define sim_trace(...) \
	do { if (sim_trace_level) sim_print(__VA_ARGS__); } while (0)

#endif /* _KSTP_SIM_H */

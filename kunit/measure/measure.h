/* SPDX-License-Identifier: GPL-2.0 */
/* Outages and loops in random meshes, one event at a time. Runs on the host only. */
#ifndef _KSTP_MEASURE_H
#define _KSTP_MEASURE_H

#include "../random/random.h"

/* A kind of network. */
struct kind {
	const char *name;
	enum kstp_protocol protocol;
	unsigned int n_regions;
	bool hubs;		/* a third of the links are shared */
	bool unmanaged;		/* a third have a switch without STP between their two ends */
	bool dot1d;		/* a third of the bridges run the kernel's STP */
};

/* Whose the bridges are, apart from those that run the kernel's STP. */
enum makes {
	ALL_KSTP,
	ALL_PLAIN,
	MIXED,			/* half kstp, a quarter plain, a quarter Cisco */
	CONTROL,		/* all plain again, with other draws of the links' delays */
	N_MAKES,
};

extern const char * const makes_names[N_MAKES];

/* With a seed, this decides a network and everything that happens to it. */
struct setup {
	const struct kind *kind;
	enum makes makes;
	u32 additions_off;	/* in the kstp bridges */
	unsigned int max_bridges;
	bool late;		/* BPDUs are delayed, and states applied late */
};

struct mesh {
	struct sim *sim;
	const struct setup *setup;
	u64 random;
	struct sim_port *unplugged;	/* by the last event */
	struct sim_bridge *dead;
};

struct event {
	const char *name;
	void (*happen)(struct mesh *mesh);
	bool has_target;	/* a single failure or repair, whose outage is bounded */
};

#define N_EVENTS	25

/* What one event did to one network. */
struct sample {
	u32 seed;
	u32 size;		/* bridges, then links, as one number to compare */
	u32 outage_us;
	u32 frames;		/* sent between the event and the last change of state */
	bool looped;
};

/* The samples of one event, over all seeds. */
struct series {
	struct sample *samples;
	unsigned int n;
};

struct figures {
	u32 median_us;
	u32 p99_us;
	u32 mean_us;
	u32 mean_frames;
	u32 loops;		/* runs with a loop */
	struct sample worst;
	struct sample smallest_loop;
};

/* mesh.c */
static inline u32 mesh_draw(struct mesh *mesh, u32 below)
{
	return sim_draw_from(&mesh->random, below);
}

void mesh_build(struct mesh *mesh, u32 seed);
u32 mesh_any_cost(struct mesh *mesh);
u16 mesh_any_tree(struct mesh *mesh);

/* events.c */
extern const struct event events[N_EVENTS];

/* trial.c */
struct setup trial_setup(struct kunit *test, const struct kind *kind,
			 unsigned int max_bridges);
bool trial_wants_kind(const struct kind *kind);
bool trial_wants_makes(enum makes makes);
void trial_run(struct kunit *test, const struct setup *setup, struct series *results);

/* compare.c */
#define N_COMPARED_KINDS	8
#define COMPARED_BRIDGES	10

extern const struct kind compared_kinds[N_COMPARED_KINDS];

/* figures.c */
struct figures figures_of(struct kunit *test, const struct series *series);
const char *figures_time(u32 us);

#endif /* _KSTP_MEASURE_H */

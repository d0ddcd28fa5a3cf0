/* SPDX-License-Identifier: GPL-2.0 */
/* The property test: random networks under random change. */
#ifndef _KSTP_RANDOM_H
#define _KSTP_RANDOM_H

#include "../sim/sim.h"

#define RANDOM_MAX_BRIDGES	30
#define RANDOM_VLANS		4
#define RANDOM_MSTIS		3
#define RANDOM_REGIONS		3

extern const u16 random_vlans[RANDOM_VLANS];
extern const u16 random_mstis[RANDOM_MSTIS];

/* What one seed's network may be made of and put through. */
struct scenario {
	struct sim *sim;
	u32 protocols;		/* a bit for each */
	u32 n_regions;
	u32 max_delay;
	u32 max_lateness;
	u32 max_loss;
	bool hubs;
	bool fast_hello;
};

/* scenario.c */
void scenario_build(struct scenario *s, struct sim *sim);
void scenario_disturb(struct scenario *s);
void scenario_stop_loss(struct scenario *s);

/* oracle.c */
struct oracle;
struct oracle *oracle_new(struct sim *sim);
const char *oracle_check(struct oracle *oracle);

/* excuses.c */
enum excuse {
	EXCUSE_STALE,
	EXCUSE_LOSS,
	EXCUSE_TUNNEL,
	EXCUSE_CROSSED,
	N_EXCUSES,
};

void excuses_start(struct sim *sim);
u32 excuses_count(const struct sim *sim, enum excuse excuse);
u32 excuses_longest(const struct sim *sim, enum excuse excuse);
const char *excuses_name(enum excuse excuse);

#endif /* _KSTP_RANDOM_H */

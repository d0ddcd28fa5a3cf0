// SPDX-License-Identifier: GPL-2.0
/* Priority vector calculations, 13.10 and 13.11, and path costs, 13.18. */

#include <linux/minmax.h>
#include <linux/string.h>

#include "api.h"
#include "vector.h"

#define DEFAULT_SPEED	100

static int cmp(u64 a, u64 b)
{
	return a < b ? -1 : a > b;
}

int kstp_path_cmp(const struct kstp_vector *a, const struct kstp_vector *b)
{
	return cmp(a->root_id, b->root_id) ?:
	       cmp(a->external_cost, b->external_cost) ?:
	       cmp(a->regional_root_id, b->regional_root_id) ?:
	       cmp(a->internal_cost, b->internal_cost);
}

int kstp_vector_cmp(const struct kstp_vector *a, const struct kstp_vector *b)
{
	return kstp_path_cmp(a, b) ?:
	       cmp(a->bridge_id, b->bridge_id) ?:
	       cmp(a->port_id, b->port_id);
}

bool kstp_same_sender(const struct kstp_vector *a, const struct kstp_vector *b)
{
	return kstp_same_address(a->bridge_id, b->bridge_id) &&
	       !((a->port_id ^ b->port_id) & KSTP_SENDER_PORT_MASK);
}

bool kstp_same_times(const struct kstp_vector *a, const struct kstp_vector *b)
{
	return !memcmp(&a->times, &b->times, sizeof(a->times));
}

/* A cost from the wire must not wrap round into a good one. */
u32 kstp_add_cost(u32 a, u32 b)
{
	return a + min(b, ~a);
}

/* The 16-bit values of 802.1D-1998, continued downwards past 10 Gb/s. */
static u32 short_cost(u32 speed)
{
	static const struct {
		u16 speed;
		u16 cost;
	} table[] = {
		{ 20000, 1 }, { 10000, 2 }, { 2000, 3 }, { 1000, 4 },
		{ 200, 12 }, { 100, 19 }, { 16, 62 }, { 10, 100 }, { 0, 250 },
	};
	unsigned int i = 0;

	while (speed < table[i].speed)
		i++;
	return table[i].cost;
}

u32 kstp_path_cost(enum kstp_cost_table table, u32 speed)
{
	speed = speed ?: DEFAULT_SPEED;
	if (table == KSTP_COST_TABLE_SHORT)
		return short_cost(speed);
	return 20000000 / speed ?: 1;
}

/* SPDX-License-Identifier: GPL-2.0 */
/* Priority vectors and the times that travel with them, 13.9 to 13.11. */
#ifndef _KSTP_CORE_VECTOR_H
#define _KSTP_CORE_VECTOR_H

#include <linux/types.h>

/* In seconds, but for the hops, which are all that an MSTI has. */
struct kstp_times {
	u8 message_age;
	u8 max_age;
	u8 forward_delay;
	u8 hello_time;
	u8 remaining_hops;
};

/* An MSTI leaves the first two components zero. Outside MSTP every bridge is
 * its own regional root.
 */
struct kstp_vector {
	u64 root_id;
	u64 regional_root_id;
	u64 bridge_id;
	u32 external_cost;
	u32 internal_cost;
	u16 port_id;
	struct kstp_times times;
};

#define KSTP_ADDRESS_MASK	0xffffffffffffULL
#define KSTP_PORT_NUMBER_MASK	0x0fff
/* The part of that which never holds a priority: Linux has six bits of it. */
#define KSTP_SENDER_PORT_MASK	0x03ff

static inline bool kstp_same_address(u64 a, u64 b)
{
	return !((a ^ b) & KSTP_ADDRESS_MASK);
}

/* Negative if @a is better, positive if it is worse. Times do not count. */
int kstp_vector_cmp(const struct kstp_vector *a, const struct kstp_vector *b);
/* The same, for the roots and costs alone. */
int kstp_path_cmp(const struct kstp_vector *a, const struct kstp_vector *b);
bool kstp_same_sender(const struct kstp_vector *a, const struct kstp_vector *b);
bool kstp_same_times(const struct kstp_vector *a, const struct kstp_vector *b);
u32 kstp_add_cost(u32 a, u32 b);

#endif /* _KSTP_CORE_VECTOR_H */

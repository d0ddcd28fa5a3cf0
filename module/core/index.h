/* SPDX-License-Identifier: GPL-2.0 */
/* A sorted array of objects, each known by a pointer to its u16 key. */
#ifndef _KSTP_CORE_INDEX_H
#define _KSTP_CORE_INDEX_H

#include <linux/types.h>

struct kstp_switch;

struct kstp_index {
	u16 **keys;
	u16 n;
	u16 room;
};

/* The position of the first key that is not below @key. */
unsigned int kstp_index_seek(const struct kstp_index *index, unsigned int key);
u16 *kstp_index_find(const struct kstp_index *index, unsigned int key);
/* Makes room for one insertion. */
int kstp_index_reserve(struct kstp_switch *sw, struct kstp_index *index);
void kstp_index_insert(struct kstp_index *index, u16 *key);
void kstp_index_remove(struct kstp_index *index, const u16 *key);
/* Frees the array, not the objects. */
void kstp_index_free(struct kstp_switch *sw, struct kstp_index *index);

#endif /* _KSTP_CORE_INDEX_H */

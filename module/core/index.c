// SPDX-License-Identifier: GPL-2.0
/* Look-up by VLAN, of a switch's instances and of a port's places in them. */

#include <linux/errno.h>
#include <linux/string.h>

#include "core/switch.h"

unsigned int kstp_index_seek(const struct kstp_index *index, unsigned int key)
{
	unsigned int low = 0, high = index->n;

	while (low < high) {
		unsigned int middle = (low + high) / 2;

		if (*index->keys[middle] < key)
			low = middle + 1;
		else
			high = middle;
	}
	return low;
}

/* Many VLANs are mostly one range, in which a key's place needs no search. */
u16 *kstp_index_find(const struct kstp_index *index, unsigned int key)
{
	unsigned int i = index->n ? key - *index->keys[0] : 0;

	if (i >= index->n || *index->keys[i] != key)
		i = kstp_index_seek(index, key);
	return i < index->n && *index->keys[i] == key ? index->keys[i] : NULL;
}

int kstp_index_reserve(struct kstp_switch *sw, struct kstp_index *index)
{
	unsigned int room = index->room * 2 ?: 1;
	u16 **keys;

	if (index->n < index->room)
		return 0;

	keys = kstp_alloc(sw, room * sizeof(*keys));
	if (!keys)
		return -ENOMEM;

	if (index->n)
		memcpy(keys, index->keys, index->n * sizeof(*keys));
	kstp_free(sw, index->keys);
	index->keys = keys;
	index->room = room;
	return 0;
}

void kstp_index_insert(struct kstp_index *index, u16 *key)
{
	unsigned int i = kstp_index_seek(index, *key);
	u16 **at = index->keys + i;

	memmove(at + 1, at, (index->n - i) * sizeof(*at));
	*at = key;
	index->n++;
}

void kstp_index_remove(struct kstp_index *index, const u16 *key)
{
	unsigned int i = kstp_index_seek(index, *key);
	u16 **at = index->keys + i;

	index->n--;
	memmove(at, at + 1, (index->n - i) * sizeof(*at));
}

void kstp_index_free(struct kstp_switch *sw, struct kstp_index *index)
{
	kstp_free(sw, index->keys);
	memset(index, 0, sizeof(*index));
}

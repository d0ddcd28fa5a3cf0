/* SPDX-License-Identifier: GPL-2.0 */
/* The kernel's bitmaps, for userspace. */
#ifndef _KSTP_HOST_BITMAP_H
#define _KSTP_HOST_BITMAP_H

#define BITS_PER_LONG		(8 * sizeof(long))
#define BITS_TO_LONGS(n)	(((n) + BITS_PER_LONG - 1) / BITS_PER_LONG)
#define DECLARE_BITMAP(name, n)	unsigned long name[(BITS_TO_LONGS(n))]
#define bitmap_zero(map, n)	memset(map, 0, BITS_TO_LONGS(n) * sizeof(long))

static inline bool test_bit(unsigned long bit, const unsigned long *map)
{
	return map[bit / BITS_PER_LONG] & BIT(bit % BITS_PER_LONG);
}

static inline void __change_bit(unsigned long bit, unsigned long *map)
{
	map[bit / BITS_PER_LONG] ^= BIT(bit % BITS_PER_LONG);
}

static inline void __assign_bit(unsigned long bit, unsigned long *map, bool value)
{
	if (test_bit(bit, map) != value)
		__change_bit(bit, map);
}

#define __set_bit(bit, map)	__assign_bit(bit, map, true)
#define __clear_bit(bit, map)	__assign_bit(bit, map, false)

static inline unsigned long find_next_bit(const unsigned long *map, unsigned long size,
					  unsigned long bit)
{
	unsigned long word;

	for (; bit < size; bit = (bit | (BITS_PER_LONG - 1)) + 1) {
		word = map[bit / BITS_PER_LONG] >> bit % BITS_PER_LONG;
		if (word)
			return min(bit + __builtin_ctzl(word), size);
	}
	return size;
}

#define for_each_set_bit(bit, map, size) \
	for ((bit) = 0; (bit) = find_next_bit(map, size, bit), (bit) < (size); (bit)++)

#endif /* _KSTP_HOST_BITMAP_H */

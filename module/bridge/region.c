// SPDX-License-Identifier: GPL-2.0
/* The MST configuration: the VLAN map, and the identifier made of it (13.8). */

#include <crypto/hash.h>

#include "region.h"

/* Table 13-1 */
static const u8 signature_key[] = {
	0x13, 0xac, 0x06, 0xa6, 0x2e, 0x47, 0xfd, 0x51,
	0xf9, 0x5d, 0x2b, 0xa2, 0x43, 0xcd, 0x03, 0x46,
};

/* Loaded on first use, under kstp_setup_mutex: only MSTP needs it. */
static struct crypto_shash *hmac_md5;

struct kstp_map *kstp_map_copy(const struct kstp_bridge *br)
{
	const struct kstp_map *map = rtnl_dereference(br->map);
	struct kstp_map *copy = kvzalloc(sizeof(*copy), GFP_KERNEL_ACCOUNT);

	if (copy && map)
		memcpy(copy->tree, map->tree, sizeof(map->tree));
	return copy;
}

bool kstp_map_differs(const struct kstp_bridge *br, const struct kstp_map *map)
{
	const struct kstp_map *old = rtnl_dereference(br->map);

	if (!old)
		return memchr_inv(map->tree, 0, sizeof(map->tree));
	return memcmp(old->tree, map->tree, sizeof(map->tree));
}

void kstp_map_replace(struct kstp_bridge *br, struct kstp_map *map)
{
	struct kstp_map *old = rtnl_dereference(br->map);

	rcu_assign_pointer(br->map, map);
	if (old)
		kvfree_rcu(old, rcu);
}

/* The tree that a VLAN follows now, which is also its MSTI in the kernel. */
u16 kstp_map_tree(const struct kstp_bridge *br, u16 vid)
{
	const struct kstp_map *map = rcu_dereference_rtnl(br->map);

	if (!br->owned)
		return 0;
	if (kstp_is_per_vlan(br->settings.protocol))
		return vid;
	if (br->settings.protocol == KSTP_PROTOCOL_MSTP && map)
		return map->tree[vid];
	return 0;
}

/* Finishes a map whose VLANs have been placed. */
int kstp_region_list_mstis(struct kstp_map *map, struct kstp_region *region)
{
	DECLARE_BITMAP(mstis, KSTP_N_IDS) = {};
	unsigned int id;

	for (id = 1; id <= KSTP_MAX_ID; id++)
		__set_bit(map->tree[id], mstis);
	__clear_bit(0, mstis);
	if (bitmap_weight(mstis, KSTP_N_IDS) > KSTP_MAX_MSTIS)
		return -ENOSPC;

	for_each_set_bit(id, mstis, KSTP_N_IDS)
		map->mstis[map->n_mstis++] = id;
	memcpy(region->mstis, map->mstis, sizeof(map->mstis));
	region->n_mstis = map->n_mstis;
	return 0;
}

/* Returns whether the name changed. The default one follows the address. */
bool kstp_region_name(struct kstp_bridge *br)
{
	u8 name[KSTP_NAME_LEN];

	lockdep_assert_held(&br->lock);
	memcpy(name, br->settings.name, sizeof(name));
	if (!name[0])
		snprintf(name, sizeof(name), "%pm", br->settings.config.address);
	if (!memcmp(name, br->region.name, sizeof(name)))
		return false;

	memcpy(br->region.name, name, sizeof(name));
	return true;
}

bool kstp_region_has_digest(const struct kstp_region *region)
{
	return memchr_inv(region->digest, 0, sizeof(region->digest));
}

bool kstp_digest_is_loaded(void)
{
	return hmac_md5;
}

/* May run modprobe, so not with RTNL. */
int kstp_digest_load(void)
{
	struct crypto_shash *tfm = crypto_alloc_shash("hmac(md5)", 0, 0);
	int err;

	if (IS_ERR(tfm))
		return PTR_ERR(tfm);

	err = crypto_shash_setkey(tfm, signature_key, sizeof(signature_key));
	if (err)
		crypto_free_shash(tfm);
	else
		hmac_md5 = tfm;
	return err;
}

int kstp_digest(const struct kstp_map *map, u8 *digest)
{
	SHASH_DESC_ON_STACK(desc, hmac_md5);
	unsigned int vid, i;
	__be16 chunk[32];
	int err;

	desc->tfm = hmac_md5;
	err = crypto_shash_init(desc);
	for (vid = 0; vid < KSTP_N_IDS && !err; vid += ARRAY_SIZE(chunk)) {
		for (i = 0; i < ARRAY_SIZE(chunk); i++)
			chunk[i] = cpu_to_be16(map->tree[vid + i]);
		err = crypto_shash_update(desc, (u8 *)chunk, sizeof(chunk));
	}
	return err ?: crypto_shash_final(desc, digest);
}

void kstp_digest_exit(void)
{
	if (hmac_md5)
		crypto_free_shash(hmac_md5);
}

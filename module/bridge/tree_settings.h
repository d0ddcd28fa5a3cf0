/* SPDX-License-Identifier: GPL-2.0 */
#ifndef _KSTP_BRIDGE_TREE_SETTINGS_H
#define _KSTP_BRIDGE_TREE_SETTINGS_H

#include "port.h"

struct kstp_tree_entry {
	u16 tree;
	u16 setting;	/* enum kstp_tree_setting */
	u32 value;	/* KSTP_UNSET removes it */
};

u32 kstp_tree_setting_op(void *host, void *host_port, u16 tree,
			 enum kstp_tree_setting setting);
bool kstp_tree_settings_next(struct xarray *settings, unsigned long *cursor,
			     struct kstp_tree_entry *entry);
int kstp_tree_settings_reserve(struct xarray *settings,
			       const struct kstp_tree_entry *entries, size_t n);
void kstp_tree_settings_release(struct xarray *settings,
				const struct kstp_tree_entry *entries, size_t n);
void kstp_tree_settings_store(struct kstp_bridge *br, struct kstp_brport *port,
			      const struct kstp_tree_entry *entries, size_t n);

#endif /* _KSTP_BRIDGE_TREE_SETTINGS_H */

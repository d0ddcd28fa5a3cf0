/* SPDX-License-Identifier: GPL-2.0 */
#ifndef KSTPCTL_LINK_H
#define KSTPCTL_LINK_H

#include <net/if.h>

#include "util.h"

struct link {
	uint32_t vlan_parent;	/* the device under a VLAN interface */
	uint32_t bridge;	/* the bridge that it is a port of */
	char name[IF_NAMESIZE];
};

struct links {
	struct link *list;
	size_t count;
};

int links_load_bridged_vlans(struct links *links);
int link_restore(const char *name, bool is_port, uint16_t attr, uint32_t value);

#endif

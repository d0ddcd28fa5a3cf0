/* SPDX-License-Identifier: GPL-2.0 */
#ifndef KSTPCTL_STATUS_H
#define KSTPCTL_STATUS_H

#include "netlink.h"
#include "object.h"

/* What to read besides the bridges and their ports. */
enum status_part {
	STATUS_TREES,		/* "trees", each with its "ports" */
	STATUS_TREE_SETTINGS,	/* "tree_settings" of bridges and ports */
};

struct status {
	struct json_object *bridges;
	/* What status_load() was limited to; 0 for no limit. */
	uint32_t only_bridge, only_port;

	struct json_object *index;
	bool torn;
};

int status_find(struct nl *nl, const char *name, uint32_t *bridge, uint32_t *port);
int status_find_bridge(struct nl *nl, const char *name, uint32_t *bridge);
int status_load(struct status *st, struct nl *nl, enum status_part part);
void status_free(struct status *st);
struct json_object *status_port(const struct status *st, struct json_object *row);
struct json_object *status_row(const struct status *st, struct json_object *port, uint32_t tree);

#endif

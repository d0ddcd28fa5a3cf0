// SPDX-License-Identifier: GPL-2.0
/* The fewest requests that take a device from one configuration to another. */

#include <string.h>

#include "diff.h"

static void start_request(struct request *req, const struct device *dev)
{
	req->verb = dev->bridge ? VERB_PORT_SET : VERB_BRIDGE_SET;
	req->line = dev->line;
	memcpy(req->device, dev->name, sizeof(req->device));
}

static void diff_values(struct values *diff, const struct values *from,
			const struct values *to)
{
	for (size_t i = 0; i < MAX_SETTINGS; i++)
		if (values_has(to, i) &&
		    (!values_has(from, i) || from->value[i] != to->value[i]))
			values_set(diff, i, to->value[i]);
}

static int diff_instances(struct request *req, const uint16_t *from,
			  const uint16_t *to)
{
	struct idset changed = {}, used = {};

	for_each_id(vlan, 1) {
		if (to[vlan])
			idset_add(&used, to[vlan]);
		if (from[vlan] != to[vlan]) {
			idset_add(&changed, from[vlan]);
			idset_add(&changed, to[vlan]);
		}
	}
	if (idset_count(&used) > KSTP_MAX_MSTIS)
		return fail("%s would have %u instances; a region has at most %d",
			    req->device, idset_count(&used), KSTP_MAX_MSTIS);

	for_each_id(id, 1) {
		struct instance *instance;

		if (!idset_has(&changed, id))
			continue;
		instance = request_add_instance(req, id);
		for_each_id(vlan, 1)
			if (to[vlan] == id)
				idset_add(&instance->vlans, vlan);
	}
	return 0;
}

static int diff_region(struct request *req, const struct region *from,
		       const struct region *to)
{
	static const struct region unknown;

	req->has_name = !from || strcmp(from->name, to->name);
	memcpy(req->name, to->name, sizeof(req->name));
	req->has_revision = !from || from->revision != to->revision;
	req->revision = to->revision;
	return diff_instances(req, (from ?: &unknown)->msti, to->msti);
}

static bool sets_attr(const struct request *req, uint16_t attr)
{
	const struct setting *table = request_settings(req);

	for_each_setting(s, table)
		if (s->attr == attr)
			return values_has(&req->values, s - table);
	return false;
}

/* One request for each value that the setting takes in the trees of @changed. */
static void add_tree_steps(struct requests *steps, const struct device *to,
			   size_t index, const struct idset *changed)
{
	struct idset done = {};

	for_each_id(first, 0) {
		struct request *req;
		uint32_t value;

		if (!idset_has(changed, first) || idset_has(&done, first))
			continue;
		value = device_tree_value(to, index, first);
		req = requests_add(steps);
		start_request(req, to);
		values_set(&req->values, index, value);
		req->trees = zalloc(sizeof(*req->trees));
		for_each_id(tree, first) {
			if (idset_has(changed, tree) &&
			    device_tree_value(to, index, tree) == value) {
				idset_add(req->trees, tree);
				idset_add(&done, tree);
			}
		}
	}
}

/* @plain goes first, and drops a setting of its own kind from tree 0. */
static void diff_trees(struct requests *steps, const struct device *from,
		       const struct device *to, const struct request *plain)
{
	const struct setting *table = device_tree_settings(to);

	for_each_setting(s, table) {
		size_t index = s - table;
		struct idset changed = {};

		if (!from->per_tree[index] && !to->per_tree[index])
			continue;
		for_each_id(tree, 0) {
			uint32_t old = !tree && sets_attr(plain, s->attr) ?
				       s->special_value :
				       device_tree_value(from, index, tree);

			if (old != device_tree_value(to, index, tree))
				idset_add(&changed, tree);
		}
		add_tree_steps(steps, to, index, &changed);
	}
}

/* What @from does not have counts as different. A bridge's protocol, timers
 * and region change in one request, so the network never sees half of them.
 */
int device_diff(struct requests *steps, const struct device *from,
		const struct device *to)
{
	struct request plain = {};

	start_request(&plain, to);
	diff_values(&plain.values, &from->values, &to->values);
	if (to->region && diff_region(&plain, from->region, to->region))
		return -1;
	if (plain.values.given || request_has_region(&plain))
		*requests_add(steps) = plain;
	diff_trees(steps, from, to, &plain);
	return 0;
}

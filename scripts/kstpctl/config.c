// SPDX-License-Identifier: GPL-2.0
/* The module's settings as a model, on which requests can be played without
 * touching the network.
 */

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "config.h"

#define DEFAULT_PRIORITY	32768
#define PER_TREE_SIZE		((KSTP_MAX_ID + 1) * sizeof(uint32_t))

static const struct setting *device_settings(const struct device *dev)
{
	return dev->bridge ? port_settings : bridge_settings;
}

const struct setting *device_tree_settings(const struct device *dev)
{
	return dev->bridge ? port_tree_settings : bridge_tree_settings;
}

/* A tree without a setting of its own reads as "auto". */
uint32_t device_tree_value(const struct device *dev, size_t index, unsigned int tree)
{
	return dev->per_tree[index] ? dev->per_tree[index][tree] :
				      device_tree_settings(dev)[index].special_value;
}

static void set_tree_value(struct device *dev, size_t index, unsigned int tree,
			   uint32_t value)
{
	uint32_t old = device_tree_value(dev, index, tree);

	if (value == old)
		return;
	if (!dev->per_tree[index]) {
		dev->per_tree[index] = zalloc(PER_TREE_SIZE);
		for_each_id(id, 0)
			dev->per_tree[index][id] = old;
	}
	dev->per_tree[index][tree] = value;
}

static void forget_trees(struct device *dev)
{
	for (size_t i = 0; i < MAX_TREE_SETTINGS; i++) {
		free(dev->per_tree[i]);
		dev->per_tree[i] = NULL;
	}
}

struct device *config_add(struct config *config, const char *name,
			  uint32_t ifindex, uint32_t bridge)
{
	struct device *dev;

	config->devices = grow(config->devices, config->count, sizeof(*dev));
	dev = &config->devices[config->count++];
	snprintf(dev->name, sizeof(dev->name), "%s", name);
	dev->ifindex = ifindex;
	dev->bridge = bridge;
	if (!bridge)
		dev->region = zalloc(sizeof(*dev->region));
	return dev;
}

static void read_settings(struct device *dev, struct json_object *obj)
{
	const struct setting *plain = device_settings(dev);
	const struct setting *per_tree = device_tree_settings(dev);
	struct json_object *one;

	for_each_setting(s, plain)
		values_set(&dev->values, s - plain,
			   get_enum(obj, object_key(s->attr), s->names));
	for_each_in(one, get(obj, "tree_settings")) {
		uint32_t tree = get_u32(one, "tree");

		for_each_setting(s, per_tree)
			if (get(one, object_key(s->attr)) && tree <= KSTP_MAX_ID)
				set_tree_value(dev, s - per_tree, tree,
					       get_u32(one, object_key(s->attr)));
	}
}

static void read_region(struct region *region, struct json_object *bridge)
{
	struct json_object *mst = get(bridge, "mst"), *instance;

	if (get_bool(bridge, "mst_name_set"))
		snprintf(region->name, sizeof(region->name), "%s", get_raw(mst, "name"));
	region->revision = get_u32(mst, "revision");
	for_each_in(instance, get(bridge, "mst_instance")) {
		const struct idset *vlans = get_set(instance, "vlans");
		uint32_t id = get_u32(instance, "id");

		for_each_id(vlan, 1)
			if (idset_has(vlans, vlan) && id <= KSTP_MAX_ID)
				region->msti[vlan] = id;
	}
}

/* @bridges were loaded with STATUS_TREE_SETTINGS. */
void config_from_status(struct config *config, struct json_object *bridges)
{
	struct json_object *bridge, *port;

	for_each_in(bridge, bridges) {
		uint32_t ifindex = get_u32(bridge, "bridge_ifindex");
		struct device *dev;

		dev = config_add(config, get_raw(bridge, "bridge"), ifindex, 0);
		read_settings(dev, bridge);
		read_region(dev->region, bridge);
		for_each_in(port, get(bridge, "ports"))
			read_settings(config_add(config, get_raw(port, "port"),
						 get_u32(port, "port_ifindex"), ifindex),
				      port);
	}
}

void config_copy(struct config *copy, const struct config *config)
{
	*copy = (struct config){};
	for_each_device(dev, config) {
		struct device *twin = config_add(copy, dev->name, dev->ifindex, dev->bridge);

		twin->values = dev->values;
		if (dev->region)
			*twin->region = *dev->region;
		for (size_t i = 0; i < MAX_TREE_SETTINGS; i++)
			if (dev->per_tree[i])
				twin->per_tree[i] = memcpy(zalloc(PER_TREE_SIZE),
							   dev->per_tree[i], PER_TREE_SIZE);
	}
}

struct device *config_find(const struct config *config, const char *name)
{
	uint32_t ifindex;

	for_each_device(dev, config)
		if (!strcmp(dev->name, name))
			return dev;

	/* It may be one of a device's alternative names. */
	ifindex = if_nametoindex(name);
	for_each_device(dev, config)
		if (dev->ifindex == ifindex)
			return dev;
	return NULL;
}

static void fold_plain(struct device *dev, const struct values *values)
{
	const struct setting *plain = device_settings(dev);
	const struct setting *per_tree = device_tree_settings(dev);

	for_each_setting(s, plain) {
		if (!values_has(values, s - plain))
			continue;
		values_set(&dev->values, s - plain, values->value[s - plain]);
		for_each_setting(t, per_tree)
			if (t->attr == s->attr)
				set_tree_value(dev, t - per_tree, 0, t->special_value);
	}
}

static void set_bridge_priority(struct device *dev, uint32_t value)
{
	for_each_setting(s, bridge_settings)
		if (s->attr == KSTP_A_PRIORITY)
			values_set(&dev->values, s - bridge_settings,
				   value == KSTP_UNSET ? DEFAULT_PRIORITY : value);
}

/* A bridge's priority in tree 0 is its own. */
static void fold_trees(struct device *dev, const struct request *req)
{
	if (!dev->bridge && idset_has(req->trees, 0))
		set_bridge_priority(dev, req->values.value[0]);
	for (size_t i = 0; i < MAX_TREE_SETTINGS; i++)
		if (values_has(&req->values, i))
			for_each_id(tree, dev->bridge ? 0 : 1)
				if (idset_has(req->trees, tree))
					set_tree_value(dev, i, tree, req->values.value[i]);
}

/* A VLAN is taken from the instance that it is in now, but two lines of one
 * file that claim it are more likely a slip than a change of mind.
 */
static int fold_instance(struct region *region, const struct instance *instance)
{
	for_each_id(vlan, 1) {
		if (!idset_has(&instance->vlans, vlan))
			continue;
		if (region->msti[vlan] && idset_has(&region->named, vlan))
			return fail("VLAN %u is in both instance %u and instance %u",
				    vlan, region->msti[vlan], instance->id);
		region->msti[vlan] = instance->id;
		idset_add(&region->named, vlan);
	}
	return 0;
}

static int fold_region(struct region *region, const struct request *req)
{
	struct idset replaced = {};

	if (req->has_name)
		memcpy(region->name, req->name, sizeof(region->name));
	if (req->has_revision)
		region->revision = req->revision;
	for (size_t i = 0; i < req->n_instances; i++)
		idset_add(&replaced, req->instances[i].id);
	for_each_id(vlan, 1)
		if (idset_has(&replaced, region->msti[vlan]))
			region->msti[vlan] = 0;
	for (size_t i = 0; i < req->n_instances; i++)
		if (fold_instance(region, &req->instances[i]))
			return -1;
	return 0;
}

static void reset_trees(struct config *config, struct device *bridge)
{
	memset(bridge->region->msti, 0, sizeof(bridge->region->msti));
	for_each_device(dev, config) {
		if (dev != bridge && dev->bridge != bridge->ifindex)
			continue;
		forget_trees(dev);
		dev->line = bridge->line;
	}
}

/* Does to @dev what the module would do with @req, which must be for its kind. */
int config_fold(struct config *config, struct device *dev, const struct request *req)
{
	dev->line = req->line;
	if (req->verb == VERB_BRIDGE_RESET_TREES)
		reset_trees(config, dev);
	else if (req->trees)
		fold_trees(dev, req);
	else
		fold_plain(dev, &req->values);
	return request_has_region(req) ? fold_region(dev->region, req) : 0;
}

void config_free(struct config *config)
{
	for_each_device(dev, config) {
		forget_trees(dev);
		free(dev->region);
	}
	free(config->devices);
}

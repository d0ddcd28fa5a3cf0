/* SPDX-License-Identifier: GPL-2.0 */
#ifndef KSTPCTL_REQUEST_H
#define KSTPCTL_REQUEST_H

#include <net/if.h>

#include "idset.h"
#include "setting.h"

enum verb {
	VERB_BRIDGE_SET,
	VERB_BRIDGE_RESET_TREES,
	VERB_PORT_SET,
	VERB_PORT_MCHECK,
	VERB_PORT_CLEAR,
};

struct instance {
	uint32_t id;
	struct idset vlans;
};

/* Values for some settings of a table: bit N of @given stands for entry N. */
struct values {
	uint32_t given;
	uint32_t value[MAX_SETTINGS];
};

/* One command that changes something; "mst set" is a kind of "bridge set". */
struct request {
	enum verb verb;
	char device[IF_NAMESIZE];
	unsigned int line;

	struct idset *trees;
	struct values values;

	bool has_name, has_revision;
	char name[KSTP_NAME_LEN + 1];
	uint32_t revision;
	struct instance *instances;
	size_t n_instances;
};

struct requests {
	struct request *list;
	size_t count;
};

static inline bool values_has(const struct values *values, size_t index)
{
	return values->given & (1U << index);
}

static inline void values_set(struct values *values, size_t index,
			      uint32_t value)
{
	values->given |= 1U << index;
	values->value[index] = value;
}

static inline bool request_is_for_port(const struct request *req)
{
	return req->verb >= VERB_PORT_SET;
}

static inline bool request_has_region(const struct request *req)
{
	return req->has_name || req->has_revision || req->n_instances;
}

const struct setting *request_settings(const struct request *req);
struct instance *request_add_instance(struct request *req, uint32_t id);
int request_parse(struct request *req, char **words);
void request_free(struct request *req);

struct request *requests_add(struct requests *reqs);
void requests_free(struct requests *reqs);

#endif

// SPDX-License-Identifier: GPL-2.0
/* A request as one netlink message. */

#include <string.h>

#include "send.h"

int find_device(const char *name, uint32_t *ifindex)
{
	/* Some C libraries would cut a long name short, and find another. */
	*ifindex = strlen(name) < IF_NAMESIZE ? if_nametoindex(name) : 0;
	return *ifindex ? 0 : fail("there is no device called '%.60s'", name);
}

static void put_region(struct nlmsghdr *nlh, const struct request *req)
{
	if (req->has_name)
		mnl_attr_put(nlh, KSTP_A_MST_NAME, strlen(req->name), req->name);
	if (req->has_revision)
		mnl_attr_put_u32(nlh, KSTP_A_MST_REVISION, req->revision);
	for (size_t i = 0; i < req->n_instances; i++) {
		struct nlattr *nest = mnl_attr_nest_start(nlh, KSTP_A_MST_INSTANCE);

		mnl_attr_put_u32(nlh, KSTP_A_INSTANCE_ID, req->instances[i].id);
		mnl_attr_put(nlh, KSTP_A_INSTANCE_VLANS, KSTP_SET_LEN,
			     &req->instances[i].vlans);
		mnl_attr_nest_end(nlh, nest);
	}
}

static void put_settings(struct nlmsghdr *nlh, const struct request *req)
{
	const struct setting *table = request_settings(req);

	if (req->trees)
		mnl_attr_put(nlh, KSTP_A_TREES, KSTP_SET_LEN, req->trees);
	for_each_setting(s, table)
		if (values_has(&req->values, s - table))
			mnl_attr_put_u32(nlh, s->attr, req->values.value[s - table]);
}

/* With @check, the module only judges the request, and warnings go unsaid. */
int request_send(struct nl *nl, const struct request *req, bool check)
{
	static const uint8_t commands[] = {
		[VERB_BRIDGE_SET] = KSTP_CMD_BRIDGE_SET,
		[VERB_PORT_SET] = KSTP_CMD_PORT_SET,
		[VERB_PORT_MCHECK] = KSTP_CMD_PORT_MCHECK,
		[VERB_PORT_CLEAR] = KSTP_CMD_PORT_CLEAR,
	};
	struct nlmsghdr *nlh;
	uint32_t ifindex;

	if (find_device(req->device, &ifindex))
		return -1;
	nlh = kstp_start(nl, commands[req->verb], 0);
	mnl_attr_put_u32(nlh, request_is_for_port(req) ? KSTP_A_PORT : KSTP_A_BRIDGE,
			 ifindex);
	if (check)
		mnl_attr_put(nlh, KSTP_A_CHECK, 0, "");
	put_settings(nlh, req);
	put_region(nlh, req);

	if (nl_talk(nl, NULL, NULL))
		return fail_prefix("%s", req->device);
	if (*nl->message && !check)
		report("warning: %s: %s", req->device, nl->message);
	return 0;
}

/* SPDX-License-Identifier: GPL-2.0 */
#ifndef KSTPCTL_NETLINK_H
#define KSTPCTL_NETLINK_H

#include <libmnl/libmnl.h>

#include "util.h"

/* Holds the largest message either way: 128 instances with their VLANs. */
#define NL_BUFFER_SIZE	(96 * 1024)

typedef void (*nl_handler_t)(const struct nlmsghdr *nlh, void *data);

struct nl {
	struct mnl_socket *socket;
	uint32_t seq;
	/* Of the last exchange: */
	int error;
	bool interrupted;
	char message[384];
	/* Of the kstp family: */
	uint16_t family;
	uint32_t group;

	_Alignas(struct nlmsghdr) char buffer[NL_BUFFER_SIZE];
};

struct nl *nl_open(int bus);
void nl_close(struct nl *nl);
struct nlmsghdr *nl_start(struct nl *nl, uint16_t type, uint16_t flags);
int nl_talk(struct nl *nl, nl_handler_t handler, void *data);

struct nl *kstp_open(void);
struct nlmsghdr *kstp_start(struct nl *nl, uint8_t cmd, uint16_t flags);

#endif

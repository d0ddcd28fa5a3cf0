/* SPDX-License-Identifier: GPL-2.0 */
#ifndef KSTPCTL_COMMANDS_H
#define KSTPCTL_COMMANDS_H

#include <stdio.h>

#include "config.h"

struct options {
	bool json;
	bool details;
};

/* @args are the words after the command's own, ending in NULL. */
int cmd_show(const struct options *opts, char **args);
int cmd_monitor(const struct options *opts, char **args);
int cmd_history(const struct options *opts, char **args);
int cmd_graph(const struct options *opts, char **args);
int cmd_showconf(const struct options *opts, char **args);
int cmd_apply(const struct options *opts, char **args);

int apply_request(struct request *req);
int write_config(FILE *out, const struct config *config);

#endif

// SPDX-License-Identifier: GPL-2.0
/* "apply": play the whole file on a model of the settings, have the module
 * check the difference, and only then send it. So a file that is already in
 * force sends nothing, even if its lines override one another.
 */

#include <stdio.h>

#include "commands.h"
#include "conffile.h"
#include "diff.h"
#include "link.h"
#include "send.h"
#include "status.h"

struct job {
	const char *path;	/* NULL for a command line */
	const char *only;
	char only_name[IF_NAMESIZE];
	bool check, skip_absent;

	struct nl *nl;
	struct requests lines, steps;
	struct config before, after;
	uint32_t only_ifindex;
};

static int blame(const struct job *job, unsigned int line)
{
	return job->path ? fail_prefix("%s:%u", job->path, line) : -1;
}

static int load(struct job *job)
{
	struct status st = {};
	int err = 0;

	if (job->only)
		err = status_find(job->nl, job->only, &st.only_bridge, &st.only_port);
	job->only_ifindex = st.only_port ?: st.only_bridge;
	err = err ?: status_load(&st, job->nl, STATUS_TREE_SETTINGS);
	if (!err) {
		config_from_status(&job->before, st.bridges);
		config_copy(&job->after, &job->before);
	}
	status_free(&st);
	return err;
}

static int fold_line(struct job *job, const struct request *req)
{
	struct device *dev = config_find(&job->after, req->device);
	bool port = request_is_for_port(req);
	uint32_t ifindex;

	if (dev && port == !!dev->bridge)
		return config_fold(&job->after, dev, req);
	if (!dev && job->skip_absent)
		return 0;
	return find_device(req->device, &ifindex) ?:
	       fail("%s is not a bridge%s", req->device, port ? " port" : "");
}

static bool is_wanted(const struct job *job, const struct device *dev)
{
	return !job->only || dev->ifindex == job->only_ifindex;
}

/* Ports come before their bridge, so that a new protocol starts with their
 * settings in force.
 */
static int plan(struct job *job)
{
	for (size_t i = 0; i < job->lines.count; i++)
		if (fold_line(job, &job->lines.list[i]))
			return blame(job, job->lines.list[i].line);

	for (size_t i = job->after.count; i--;) {
		const struct device *to = &job->after.devices[i];

		if (is_wanted(job, to) &&
		    device_diff(&job->steps, &job->before.devices[i], to))
			return blame(job, to->line);
	}
	return 0;
}

/* A step may merge many lines: name one that is refused alone, if any is. */
static int blame_step(struct job *job, const struct request *step)
{
	const struct device *dev = config_find(&job->after, step->device);

	for (size_t i = 0; i < job->lines.count; i++) {
		const struct request *req = &job->lines.list[i];

		if (req->verb == step->verb && !request_has_region(req) &&
		    config_find(&job->after, req->device) == dev &&
		    request_send(job->nl, req, true))
			return blame(job, req->line);
	}
	return blame(job, step->line);
}

static int check(struct job *job)
{
	for (size_t i = 0; i < job->steps.count; i++)
		if (request_send(job->nl, &job->steps.list[i], true))
			return blame_step(job, &job->steps.list[i]);
	return 0;
}

static int send_undo(struct nl *nl, struct request *req)
{
	const struct setting *table = request_settings(req);
	int err = 0;

	for_each_setting(s, table) {
		uint32_t value = req->values.value[s - table];

		if (!values_has(&req->values, s - table) || setting_allows(s, value))
			continue;
		err |= link_restore(req->device, request_is_for_port(req), s->attr, value);
		req->values.given &= ~(1U << (s - table));
	}
	if (req->values.given || request_has_region(req))
		err |= request_send(nl, req, false);
	return err;
}

/* Plays the steps that succeeded on the old settings, and sends the way back. */
static int roll_back(struct job *job, size_t done)
{
	struct requests undo = {};
	int err = 0;

	config_free(&job->after);
	config_copy(&job->after, &job->before);
	for (size_t i = 0; i < done; i++)
		err |= config_fold(&job->after,
				   config_find(&job->after, job->steps.list[i].device),
				   &job->steps.list[i]);
	for (size_t i = 0; i < job->after.count; i++)
		err |= device_diff(&undo, &job->after.devices[i], &job->before.devices[i]);
	for (size_t i = 0; i < undo.count; i++)
		err |= send_undo(job->nl, &undo.list[i]);
	requests_free(&undo);
	return err;
}

static int commit(struct job *job)
{
	char cause[SENTENCE_LEN];

	for (size_t i = 0; i < job->steps.count; i++) {
		if (!request_send(job->nl, &job->steps.list[i], false))
			continue;
		blame(job, job->steps.list[i].line);
		snprintf(cause, sizeof(cause), "%s", failure());
		if (roll_back(job, i))
			return fail_prefix("%s; undoing the earlier changes failed too", cause);
		return fail("%s", cause);
	}
	return 0;
}

static int run(struct job *job)
{
	int err;

	job->nl = kstp_open();
	if (!job->nl)
		return -1;
	err = load(job) ?: plan(job) ?: check(job);
	if (!err && !job->check)
		err = commit(job);
	requests_free(&job->steps);
	config_free(&job->before);
	config_free(&job->after);
	nl_close(job->nl);
	return err;
}

/* For a command that no single message carries out. */
int apply_request(struct request *req)
{
	struct job job = { .lines = { req, 1 } };

	return run(&job);
}

/* udev cannot quote every name, but it knows the index. */
static int parse_ifindex(struct job *job, const char *word)
{
	static const struct setting s = { .name = "ifindex", .min = 1, .max = INT32_MAX };
	uint32_t ifindex;

	if (setting_parse(&s, word, &ifindex))
		return -1;
	job->only = if_indextoname(ifindex, job->only_name);
	return job->only ? 0 : fail("no device has the index %u", ifindex);
}

static int parse_arguments(struct job *job, char **args)
{
	job->path = *args;
	if (!job->path)
		return fail("apply needs a file, or - for standard input");
	while (*++args) {
		if (is_word(*args, "check"))
			job->check = true;
		else if (is_word(*args, "present"))
			job->skip_absent = true;
		else if (is_word(*args, "dev") && args[1])
			job->only = *++args;
		else if (!is_word(*args, "ifindex"))
			return fail("'%.60s' is unexpected; use check, present, dev DEVICE or ifindex N",
				    *args);
		else if (parse_ifindex(job, *++args))
			return -1;
	}
	job->skip_absent |= !!job->only;
	return 0;
}

int cmd_apply(const struct options *opts, char **args)
{
	struct job job = {};
	int err;

	err = parse_arguments(&job, args) ?: conffile_read(&job.lines, job.path) ?:
	      run(&job);
	requests_free(&job.lines);
	return err;
}

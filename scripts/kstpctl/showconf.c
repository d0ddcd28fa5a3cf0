// SPDX-License-Identifier: GPL-2.0
/* "showconf": the settings as commands. Defaults are written out too, so that
 * applying the file undoes whatever was changed after it was saved.
 */

#include <stdlib.h>
#include <string.h>

#include "commands.h"
#include "diff.h"
#include "escape.h"
#include "status.h"

#define WIDTH		78

static int write_word(FILE *out, const char *before, const char *raw)
{
	char *word = escape_word(raw, strlen(raw));
	int len = fprintf(out, "%s %s", before, word);

	free(word);
	return len;
}

static int write_list(FILE *out, const char *before, const struct idset *set)
{
	char *list = idset_format(set);
	int len = fprintf(out, " %s %s", before, list);

	free(list);
	return len;
}

static void write_values(FILE *out, const struct request *req)
{
	const struct setting *table = request_settings(req);
	int column;
	char buf[11];

	column = write_word(out, request_is_for_port(req) ? "port set" : "bridge set",
			    req->device);
	if (req->trees)
		write_list(out, "tree", req->trees);
	for_each_setting(s, table) {
		uint32_t value = req->values.value[s - table];
		const char *text = setting_format(s, value, buf);

		if (!values_has(&req->values, s - table) || !setting_allows(s, value))
			continue;
		if (column + strlen(s->name) + strlen(text) + 2 > WIDTH)
			column = fprintf(out, " \\\n   ") - 3;
		column += fprintf(out, " %s %s", s->name, text);
	}
	fputc('\n', out);
}

static void write_foreign_values(FILE *out, const struct request *req)
{
	const struct setting *table = request_settings(req);

	for_each_setting(s, table) {
		uint32_t value = req->values.value[s - table];

		if (values_has(&req->values, s - table) && !setting_allows(s, value))
			fprintf(out, "# Its %s is %u, which only ip can set; this file leaves that alone.\n",
				s->name, value);
	}
}

static void write_region(FILE *out, const struct request *req)
{
	write_word(out, "mst set", req->device);
	write_word(out, " name", req->name);
	fprintf(out, " revision %u\n", req->revision);
	for (size_t i = 0; i < req->n_instances; i++) {
		write_word(out, "mst set", req->device);
		fprintf(out, " instance %u", req->instances[i].id);
		write_list(out, "vlans", &req->instances[i].vlans);
		fputc('\n', out);
	}
}

static int write_device(FILE *out, const struct device *dev)
{
	const struct device unknown = { .bridge = dev->bridge };
	struct requests reqs = {};
	int err = device_diff(&reqs, &unknown, dev);

	if (!dev->bridge) {
		write_word(out, "bridge reset-trees", dev->name);
		fputc('\n', out);
	}
	for (size_t i = 0; i < reqs.count; i++) {
		write_values(out, &reqs.list[i]);
		write_foreign_values(out, &reqs.list[i]);
		if (request_has_region(&reqs.list[i]))
			write_region(out, &reqs.list[i]);
	}
	requests_free(&reqs);
	return err;
}

int write_config(FILE *out, const struct config *config)
{
	for_each_device(dev, config) {
		if (dev != config->devices && !dev->bridge)
			fputc('\n', out);
		if (write_device(out, dev))
			return -1;
	}
	return 0;
}

int cmd_showconf(const struct options *opts, char **args)
{
	struct nl *nl = kstp_open();
	struct config config = {};
	struct status st = {};
	int err = nl ? 0 : -1;

	if (!err && *args)
		err = status_find_bridge(nl, *args, &st.only_bridge);
	err = err ?: status_load(&st, nl, STATUS_TREE_SETTINGS);
	if (!err) {
		config_from_status(&config, st.bridges);
		err = write_config(stdout, &config);
	}
	config_free(&config);
	status_free(&st);
	nl_close(nl);
	return err;
}

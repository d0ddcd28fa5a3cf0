// SPDX-License-Identifier: GPL-2.0
/* A stand-in for the module's settings: br0, with the ports eth0 and eth1. */

#include "../commands.h"
#include "../diff.h"
#include "model.h"

static void set_lowest(struct device *dev, const struct setting *table)
{
	for_each_setting(s, table)
		values_set(&dev->values, s - table, s->special ? s->special_value : s->min);
}

/* No real device has these indexes. */
void model_init(struct config *config)
{
	*config = (struct config){};
	set_lowest(config_add(config, "br0", -1, 0), bridge_settings);
	set_lowest(config_add(config, "eth0", -2, -1), port_settings);
	set_lowest(config_add(config, "eth1", -3, -1), port_settings);
}

int model_play(struct config *config, const struct requests *reqs)
{
	for (size_t i = 0; i < reqs->count; i++) {
		const struct request *req = &reqs->list[i];
		struct device *dev = config_find(config, req->device);

		if (dev && request_is_for_port(req) == !!dev->bridge &&
		    config_fold(config, dev, req))
			return -1;
	}
	return 0;
}

int model_diff(struct requests *steps, const struct config *from, const struct config *to)
{
	for (size_t i = 0; i < from->count; i++)
		if (device_diff(steps, &from->devices[i], &to->devices[i]))
			return -1;
	return 0;
}

/* What showconf would print, for the caller to free. */
char *model_text(const struct config *config)
{
	char *text;
	size_t len;
	FILE *out = must(open_memstream(&text, &len));

	if (write_config(out, config))
		fputs(failure(), out);
	fclose(out);
	return text;
}

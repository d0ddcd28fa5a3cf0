// SPDX-License-Identifier: GPL-2.0
/* A simulation in words. */
#include <linux/math64.h>
#include <linux/module.h>

#include "bpdu.h"

unsigned int sim_trace_level;
module_param_named(trace, sim_trace_level, uint, 0);
MODULE_PARM_DESC(trace, "1 prints changes, 2 adds frames, 3 adds transitions");

static const char * const role_names[] = {
	"disabled", "root", "designated", "alternate", "backup", "master",
};

void sim_set_trace(struct sim *sim, unsigned int level)
{
	unsigned int i;

	sim_trace_level = level;
	for (i = 0; i < sim->n_bridges; i++)
		if (sim->bridges[i]->core)
			kstp_set_tracing(sim->bridges[i]->core, level > 2);
}

void sim_print(struct sim *sim, const char *format, ...)
{
	char text[256];
	va_list args;
	u32 ms;
	u64 s;

	va_start(args, format);
	vsnprintf(text, sizeof(text), format, args);
	va_end(args);
	s = div_u64_rem(sim->now - sim->epoch, 1000, &ms);
	pr_info("# %4llu.%03u%03u %s\n", s, ms, sim->fraction_us, text);
}

const char *sim_protocol_name(enum kstp_protocol protocol)
{
	static const char * const names[] = {
		"stp", "rstp", "mstp", "pvst", "rapid-pvst",
	};

	return names[protocol];
}

/* An identifier's priority and the last two octets of its address. */
static u32 brief(u64 id)
{
	return id >> 48 << 16 | (id & 0xffff);
}

static const char *flag_letters(u8 flags, char *text)
{
	static const char letters[] = "tp  lfak";
	unsigned int bit, len = 0;

	text[len++] = "MARD"[(flags & SIM_ROLE) >> 2];
	for (bit = 0; bit < 8; bit++)
		if (flags & ~SIM_ROLE & BIT(bit))
			text[len++] = letters[bit];
	text[len] = 0;
	return text;
}

static void describe(const struct sim_bpdu *b, char *text, size_t size)
{
	const struct sim_msti *m = b->mstis;
	char flags[8];
	int len = 0;

	if (b->pvst)
		len = scnprintf(text, size, "pvst/%u ", b->vlan);
	if (b->type == SIM_TCN) {
		scnprintf(text + len, size - len, "TCN");
		return;
	}
	flag_letters(b->flags, flags);
	if (b->type == SIM_CONFIG)
		flags[0] = 'C';
	len += scnprintf(text + len, size - len, "%s %08x+%u %08x.%04x age %u",
			 flags, brief(b->root), b->cost, brief(b->bridge),
			 b->port, b->age);
	if (b->version >= 3)
		len += scnprintf(text + len, size - len, " [%.32s] +%u hops %u",
				 b->name, b->internal_cost, b->hops);
	for (; m < b->mstis + min_t(int, b->n_mstis, SIM_BPDU_MSTIS); m++)
		len += scnprintf(text + len, size - len, " | %s %08x+%u",
				 flag_letters(m->flags, flags), brief(m->root), m->cost);
}

/* Of the numbers, the last octet is enough to follow them. */
static void describe_extension(const u8 *extension, const struct sim_bpdu *bpdu, char *text,
			       size_t size)
{
	int i, len = strlen(text);

	len += scnprintf(text + len, size - len, " {#%02x echo %02x epoch %02x flags %02x:",
			 extension[SIM_EXT_SEQUENCE + 3], extension[SIM_EXT_ECHO + 3],
			 extension[SIM_EXT_EPOCH + 1], extension[SIM_EXT_FLAGS]);
	for (i = 0; i <= min_t(int, bpdu->n_mstis, SIM_BPDU_MSTIS); i++)
		len += scnprintf(text + len, size - len, " %02x", extension[SIM_EXT_TREES + i]);
	scnprintf(text + len, size - len, "}");
}

/* Anything but a BPDU is shown as it is, from its LLC header on. */
static void dump(const struct sim_frame *frame, char *text, size_t size)
{
	unsigned int i, end = frame->len;
	int len = 0;

	if (end >= ETH_HLEN)
		end = min_t(u32, end, ETH_HLEN + (frame->data[12] << 8 | frame->data[13]));
	len = scnprintf(text, size, "%u bytes:", frame->len);
	for (i = ETH_HLEN; i < end; i++)
		len += scnprintf(text + len, size - len, "%s%02x",
				 (i - ETH_HLEN) % 4 ? "" : " ", frame->data[i]);
}

void sim_frame_text(const struct sim_frame *frame, char *text, size_t size)
{
	struct sim_bpdu bpdu;

	if (!sim_bpdu_read(frame, &bpdu)) {
		dump(frame, text, size);
		return;
	}
	describe(&bpdu, text, size);
	if (bpdu.extension)
		describe_extension(frame->data + bpdu.extension, &bpdu, text, size);
}

static noinline void print_frame(struct sim_port *port, const char *what,
				 const struct sim_frame *frame)
{
	char text[200];

	sim_frame_text(frame, text, sizeof(text));
	sim_print(port->bridge->sim, "%s   %s %s", port->name, what, text);
}

void sim_trace_frame(struct sim_port *port, const char *what,
		     const struct sim_frame *frame)
{
	if (sim_trace_level > 1)
		print_frame(port, what, frame);
}

void sim_trace_event(struct sim_bridge *bridge, const struct kstp_event *event)
{
	const struct sim_port *port = event->port;
	const char *name = port ? port->name : "-";
	struct sim *sim = bridge->sim;

	switch (event->type) {
	case KSTP_EVENT_TYPE_ROLE:
		sim_trace(sim, "%s/%u role %s", name, event->tree, role_names[event->value]);
		break;
	case KSTP_EVENT_TYPE_ROOT:
		sim_trace(sim, "%c/%u root %08x+%u by %s", bridge->name, event->tree,
			  brief(event->id), event->value, name);
		break;
	case KSTP_EVENT_TYPE_TOPOLOGY_CHANGE:
		sim_trace(sim, "%s/%u topology change", name, event->tree);
		break;
	case KSTP_EVENT_TYPE_GUARD:
		sim_trace(sim, "%s/%u blocker %u", name, event->tree, event->value);
		break;
	case KSTP_EVENT_TYPE_MIGRATION:
		sim_trace(sim, "%s/%u speaks %s", name, event->tree,
			  sim_protocol_name(event->value));
		break;
	}
}

static void describe_bridge(const struct sim_bridge *b)
{
	const struct sim_setting *s;

	sim_print(b->sim, "%c: %s %s %.32s, priority %04x, hello %u, hold %u, late by %u+%u",
		  b->name, sim_make_name(b->make), sim_protocol_name(b->protocol),
		  b->protocol == KSTP_PROTOCOL_MSTP ? (char *)b->region->id.name : "",
		  b->config.priority, b->config.hello_time, b->config.tx_hold_count,
		  b->lateness, b->change_time);
	for (s = b->settings; s < b->settings + b->n_settings; s++)
		sim_print(b->sim, "   %c%u/%u has %s %u", b->name, s->port ? s->port->number : 0,
			  s->tree, s->setting == KSTP_TREE_COST ? "cost" : "priority", s->value);
}

/* Prints the bridges, and the links with each port's cost setting. */
void sim_describe(struct sim *sim)
{
	struct sim_port *port;
	unsigned int i;
	char text[128];
	int len;

	for (i = 0; i < sim->n_bridges; i++)
		describe_bridge(sim->bridges[i]);
	for (i = 0; i < sim->n_links; i++) {
		len = 0;
		sim_for_each_end(port, sim->links[i])
			len += scnprintf(text + len, sizeof(text) - len, " %s:%u%s", port->name,
					 port->config.admin_cost,
					 port->config.link_type == KSTP_LINK_TYPE_SHARED ?
					 "(shared)" : "");
		sim_print(sim, "%s:%s", sim->links[i]->hub ? "hub" : "cable", text);
	}
}

static const char *sketch(struct sim_port *port, u16 tree)
{
	static const char * const letters[][3] = {
		[KSTP_ROLE_DISABLED]	= { "-", "-~", "X" },
		[KSTP_ROLE_ROOT]	= { "r", "r~", "R" },
		[KSTP_ROLE_DESIGNATED]	= { "d", "d~", "D" },
		[KSTP_ROLE_ALTERNATE]	= { "a", "a~", "A" },
		[KSTP_ROLE_BACKUP]	= { "b", "b~", "B" },
		[KSTP_ROLE_MASTER]	= { "m", "m~", "M" },
	};
	struct kstp_member_status status;

	if (port->bridge->dot1d && port->bridge->on)
		return letters[sim_dot1d_role(port)][sim_state(port, tree)];
	if (!port->core || !kstp_member_status(port->core, tree, &status))
		return ".";
	return letters[status.role][sim_state(port, tree)];
}

/* Draws the trees that carry @vid, good until the next call: a word for each
 * bridge, with its ports' roles by their initials. A capital forwards, "~"
 * follows one that learns, "-" is disabled and "." is not in the tree.
 */
const char *sim_draw(struct sim *sim, u16 vid)
{
	char *picture = sim->picture;
	struct sim_port *port;
	unsigned int i;
	int len = 0;

	for (i = 0; i < sim->n_bridges; i++) {
		len += scnprintf(picture + len, SIM_PICTURE_LEN - len, "%s", i ? " " : "");
		sim_for_each_port(port, sim->bridges[i])
			len += scnprintf(picture + len, SIM_PICTURE_LEN - len, "%s",
					 sketch(port, sim_tree_of(port->bridge, vid)));
	}
	return picture;
}

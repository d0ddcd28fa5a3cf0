// SPDX-License-Identifier: GPL-2.0
/* Reads untagged frames as lines of hexadecimal. For each, prints one line with
 * what the core's decoder finds, under tshark's names, and with what the
 * encoder makes of that again.
 */
#include "core/bpdu.h"

static void print_bytes(const char *name, const u8 *bytes, size_t len)
{
	printf(" %s=", name);
	while (len--)
		printf("%02x", *bytes++);
}

static void print_id(const char *name, const char *priority, const char *extension, u64 id)
{
	printf(" %s.%s=%llu %s.%s=%llu %s.hw=%012llx", name, priority, id >> 48 & 0xf000,
	       name, extension, id >> 48 & 0xfff, name, id & 0xffffffffffff);
}

static void print_common(const struct kstp_bpdu *b)
{
	printf(" stp.flags=%u stp.root.cost=%u stp.port=%u", b->flags, b->root_cost, b->port_id);
	print_id("stp.root", "prio", "ext", b->root_id);
	print_id("stp.bridge", "prio", "ext", b->regional_root_id);
	printf(" stp.msg_age=%.8f stp.max_age=%.8f stp.hello=%.8f stp.forward=%.8f",
	       b->message_age / 256.0, b->max_age / 256.0, b->hello_time / 256.0,
	       b->forward_delay / 256.0);
}

static void print_mst(const struct kstp_bpdu *b)
{
	printf(" mstp.config_format_selector=%u mstp.config_revision_level=%u",
	       b->mcid.selector, b->mcid.revision);
	print_bytes("mstp.config_name", b->mcid.name,
		    strnlen((const char *)b->mcid.name, KSTP_NAME_LEN));
	print_bytes("mstp.config_digest", b->mcid.digest, KSTP_DIGEST_LEN);
	printf(" mstp.cist_internal_root_path_cost=%u mstp.cist_remaining_hops=%u",
	       b->internal_cost, b->remaining_hops);
	print_id("mstp.cist_bridge", "prio", "ext", b->bridge_id);
}

static void print_msti(const struct kstp_msti_msg *m)
{
	printf(" mstp.msti.flags=%u mstp.msti.priority=%llu mstp.msti.msti_id=%llu",
	       m->flags, m->regional_root_id >> 60, m->regional_root_id >> 48 & 0xfff);
	printf(" mstp.msti.root.hw=%012llx mstp.msti.root_cost=%u mstp.msti.remaining_hops=%u",
	       m->regional_root_id & 0xffffffffffff, m->internal_cost, m->remaining_hops);
	printf(" mstp.msti.bridge_priority=%u mstp.msti.port_priority=%u",
	       m->bridge_priority >> 4, m->port_priority >> 4);
}

static void print_frame(const u8 *frame, size_t len)
{
	static const u8 types[] = {
		[KSTP_BPDU_TCN] = 0x80, [KSTP_BPDU_RST] = 2, [KSTP_BPDU_MST] = 2,
	};
	u8 again[KSTP_FRAME_MAX];
	struct kstp_msti_msg msg;
	struct kstp_bpdu bpdu;
	unsigned int i;

	if (kstp_bpdu_decode(frame, len, &bpdu) != KSTP_FRAME_BPDU)
		return;
	printf("stp.version=%u stp.type=%u", bpdu.version, types[bpdu.type]);
	if (bpdu.vlan)
		printf(" stp.pvst.origvlan=%u", bpdu.vlan);
	if (bpdu.type != KSTP_BPDU_TCN)
		print_common(&bpdu);
	if (bpdu.type == KSTP_BPDU_MST)
		print_mst(&bpdu);

	len = kstp_bpdu_encode(again, frame, &bpdu);
	for (i = 0; i < bpdu.n_mstis; i++) {
		kstp_msti_decode(frame, i, &msg);
		print_msti(&msg);
		kstp_msti_encode(again, i, &msg);
	}
	print_bytes("encoded", again, len);
}

int main(void)
{
	char line[4096], pair[3] = "";
	size_t len, i;
	u8 *frame;

	while (fgets(line, sizeof(line), stdin)) {
		len = strcspn(line, "\n") / 2;
		frame = malloc(len);
		if (!frame)
			return 1;
		for (i = 0; i < len; i++)
			frame[i] = strtoul(memcpy(pair, line + 2 * i, 2), NULL, 16);
		print_frame(frame, len);
		putchar('\n');
		free(frame);
	}
	return 0;
}

// SPDX-License-Identifier: GPL-2.0
/* The address in the bridge's identifiers, and changing it without a loss.
 *
 * To a stranger, a bridge with a new address is another bridge. It ignores the
 * newcomer for as long as it remembers a better offer from the old one: three hello
 * times, or max age in 802.1D. Peers know each other whatever their addresses.
 */

#include <linux/minmax.h>

#include "core/octets.h"
#include "core/switch.h"

/* For this long after it has met a neighbour, a bridge may still be getting its ports. */
#define SETUP_TIME	(5 * KSTP_SECOND)

/* A Linux bridge without an address of its own takes the lowest of its ports', so each
 * container that comes or goes may change it. Once the bridge is part of a network, in
 * which there may be strangers anywhere, its identifiers keep the old address for as
 * long as one of the ports has it. That keeps it unique.
 */
static bool keeps_address(const struct kstp_switch *sw)
{
	bool owned = false, networked = false;
	const struct kstp_port *port;

	if (!sw->config.address_borrowed || !kstp_has_addition(sw, KSTP_ADD_ADDRESS_CHANGE))
		return false;

	list_for_each_entry(port, &sw->ports, node) {
		owned |= port->link.address == sw->address.given;
		networked |= port->neighbour.heard &&
			     sw->now - port->neighbour.first_heard_at >= SETUP_TIME;
	}
	return owned && networked;
}

static void change_identifiers(struct kstp_switch *sw, u64 address)
{
	bool hand_over = address > sw->address.in_use &&
			 kstp_has_addition(sw, KSTP_ADD_ADDRESS_CHANGE);
	struct kstp_instance *inst;
	struct kstp_iport *ip;

	sw->address.former = sw->address.in_use;
	sw->address.in_use = address;
	kstp_for_each_instance(inst, sw) {
		kstp_instance_configure(inst);
		list_for_each_entry(ip, &inst->iports, node)
			ip->address.hand_over = hand_over && ip->port->neighbour.heard;
	}
}

/* To follow a change of the bridge's address, of a port's, or of its duplicates. */
void kstp_address_update(struct kstp_switch *sw)
{
	u64 address = get48(sw->config.address);

	if (address != sw->address.given && !keeps_address(sw)) {
		sw->address.given = address;
		kstp_duplicates_forget(sw);
	}

	address = kstp_duplicate_substitute(sw) ?: sw->address.given;
	if (address != sw->address.in_use)
		change_identifiers(sw, address);
}

/* The former address, with the next priority that is worse than that of @id. */
static u64 just_worse(const struct kstp_switch *sw, u64 id)
{
	u32 priority = id >> 48, step = kstp_extended_ids(sw) ? 0x1000 : 1;

	if (priority + step <= U16_MAX)
		priority += step;
	return (u64)priority << 48 | sw->address.former;
}

static void shift_msti_priorities(u8 *frame, const struct kstp_iport *ip, bool worse)
{
	const struct kstp_instance *inst = kstp_instance_of(ip);
	struct kstp_msti_msg msti;

	for (unsigned int i = 1; i < inst->n_trees; i++) {
		u64 id = inst->trees[i].bridge_id;

		kstp_msti_decode(frame, i - 1, &msti);
		msti.bridge_priority = ((worse ? just_worse(ip->port->sw, id) : id) >> 56) & 0xf0;
		kstp_msti_encode(frame, i - 1, &msti);
	}
}

/* Comes before the first BPDU with a worse address. The same BPDU goes out with the
 * former address and a slightly worse priority. A neighbour with 802.1Q's machines takes
 * that as news from the bridge that it knows, and the real BPDU as better still. The two
 * go together, even if the hold count has room for only one.
 */
void kstp_address_hand_over(struct kstp_iport *ip, const struct kstp_bpdu *bpdu)
{
	struct kstp_switch *sw = ip->port->sw;
	struct kstp_bpdu former;

	if (!ip->address.hand_over)
		return;

	ip->address.hand_over = false;
	if (bpdu->type == KSTP_BPDU_TCN || kstp_is_peered(ip))
		return;

	former = *bpdu;
	former.bridge_id = just_worse(sw, bpdu->bridge_id);
	if (bpdu->regional_root_id == bpdu->bridge_id && !ip->rx.rcvd_internal)
		former.regional_root_id = former.bridge_id;

	ip->tx.tx_count++;
	shift_msti_priorities(sw->frame, ip, true);
	kstp_send_for_iport(ip, &former, NULL);
	shift_msti_priorities(sw->frame, ip, false);
}

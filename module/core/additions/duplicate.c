// SPDX-License-Identifier: GPL-2.0
/* BPDUs that carry our own address. The frame's source address and the role tell
 * three cases apart:
 *
 * - Our own port sent it, and the link has handed it back. There may be a loop behind
 *   the port, so it discards, unless self-loop-guard is off.
 * - Another port sent it, and is not designated. 802.1w and Cisco agree to a proposal
 *   by returning it with other flags. That is ordinary input.
 * - Another bridge sent it, as designated. That is a clone, and the protocol cannot
 *   work between the two. So this bridge uses a substitute address, and warns.
 */

#include "core/switch.h"

#define LOCAL_BIT	(0x02ULL << 40)
#define GROUP_BIT	(0x01ULL << 40)

/* A clone that is not kstp must be heard twice, at least this far apart. */
#define CONFIRM_TIME	(KSTP_SECOND / 2)

/* What a port with root guard hears must not move the tree, as a new address may. */
static bool heeds_clones(const struct kstp_port *port)
{
	return !port->config.root_guard && kstp_has_addition(port->sw, KSTP_ADD_DUPLICATE_ADDRESS);
}

/* A bridge that is leaving PVST+ relays those BPDUs with its own source address. */
static bool source_tells_sender(const struct kstp_port *port, const struct kstp_bpdu *bpdu)
{
	return (!bpdu->pvst || !kstp_ieee_iport(port)) && !port->duplicate.substitute &&
	       heeds_clones(port);
}

static bool is_own_bpdu(const struct kstp_port *port, const struct kstp_bpdu *bpdu)
{
	if (kstp_sender(bpdu) != kstp_port_identity(port) ||
	    !kstp_has_addition(port->sw, KSTP_ADD_SELF_LOOP))
		return false;
	return bpdu->source == port->link.address ||
	       (kstp_bpdu_is_designated(bpdu) && !source_tells_sender(port, bpdu));
}

bool kstp_self_loop_ignores(const struct kstp_port *port, const struct kstp_bpdu *bpdu)
{
	return !port->config.self_loop_guard && is_own_bpdu(port, bpdu);
}

/* True if @bpdu is our own, and has been dealt with. */
bool kstp_self_loop_trip(struct kstp_iport *ip, const struct kstp_bpdu *bpdu)
{
	if (!is_own_bpdu(ip->port, bpdu))
		return false;

	kstp_block(ip, KSTP_BLOCKER_SELF_LOOP, bpdu->bridge_id, 3 * kstp_hello_time(ip));
	return true;
}

/* The member of the same tree that sent @msg, or NULL. */
static struct kstp_member *own_sender(const struct kstp_tree *tree, const struct kstp_msg *msg)
{
	struct kstp_member *m;

	if (msg->priority.bridge_id != tree->bridge_id)
		return NULL;

	kstp_for_each_in_tree(m, tree)
		if (m->port_id == msg->priority.port_id &&
		    kstp_port_of(m)->link.address == msg->source)
			return m;
	return NULL;
}

/* A Designated Port that shares a LAN with its own bridge's Root Port must not open, which
 * either may find out by hearing the other. That happens while the Root Port holds
 * information that the other rejected, or never heard.
 */
void kstp_self_loop_message_in(struct kstp_member *m, const struct kstp_msg *msg)
{
	struct kstp_member *root_port = m->tree->selection.root_port;
	struct kstp_member *sender = own_sender(m->tree, msg);
	struct kstp_member *other = m == root_port ? sender : m;

	if (!sender || (m != root_port && sender != root_port) ||
	    other->prt.role != KSTP_ROLE_DESIGNATED ||
	    !kstp_has_addition(m->tree->sw, KSTP_ADD_SELF_LOOP))
		return;

	kstp_edge_heard(kstp_port_of(other));
	other->info.agreed = false;
	kstp_discard(other);
	kstp_wake(other);
}

u64 kstp_duplicate_substitute(const struct kstp_switch *sw)
{
	const struct kstp_port *port;

	list_for_each_entry(port, &sw->ports, node)
		if (port->duplicate.substitute)
			return port->duplicate.substitute;
	return 0;
}

/* The port's own address serves, unless the clone has that too. */
static u64 make_substitute(const struct kstp_port *port, u64 clone_source)
{
	const struct kstp_switch *sw = port->sw;
	u64 address = port->link.address;

	if (address && address != sw->address.given && address != clone_source)
		return address;
	return ((sw->address.given ^ (sw->peering.nonce | 1)) | LOCAL_BIT) & ~GROUP_BIT;
}

/* The probe has a kstp clone do the same, so that both warn. */
static void step_aside(struct kstp_port *port, u64 clone_source)
{
	if (port->duplicate.substitute)
		return;

	kstp_send_probe(port);
	port->duplicate.substitute = kstp_duplicate_substitute(port->sw) ?:
				     make_substitute(port, clone_source);
	kstp_address_update(port->sw);
	kstp_settle(port->sw);
}

void kstp_duplicate_forget(struct kstp_port *port)
{
	bool substituted = port->duplicate.substitute;

	port->duplicate = (struct kstp_duplicate) {};
	if (substituted)
		kstp_address_update(port->sw);
}

/* The bridge has been given another address. The probes tell the former clones. */
void kstp_duplicates_forget(struct kstp_switch *sw)
{
	struct kstp_port *port;

	list_for_each_entry(port, &sw->ports, node) {
		if (port->duplicate.substitute)
			kstp_send_probe(port);
		port->duplicate = (struct kstp_duplicate) {};
	}
}

void kstp_duplicate_rcv_probe(struct kstp_port *port, const struct kstp_probe *probe)
{
	struct kstp_switch *sw = port->sw;

	if (probe->nonce == sw->peering.nonce || !heeds_clones(port))
		return;

	if (probe->address == sw->address.given)
		step_aside(port, probe->source);
	else if (port->p2p && !port->peering.crowded_while)
		kstp_duplicate_forget(port);
}

static bool is_our_source(const struct kstp_switch *sw, u64 source)
{
	const struct kstp_port *port;

	list_for_each_entry(port, &sw->ports, node)
		if (port->link.address == source)
			return true;
	return false;
}

/* True if @bpdu is to be dropped. One with another port number goes on, and makes a
 * Backup Port as the standard says; a kstp clone then answers our probe.
 */
bool kstp_duplicate_rcv_bpdu(struct kstp_port *port, const struct kstp_bpdu *bpdu)
{
	struct kstp_duplicate *duplicate = &port->duplicate;
	struct kstp_switch *sw = port->sw;

	if (!kstp_same_address(bpdu->bridge_id, sw->address.in_use) ||
	    !kstp_bpdu_is_designated(bpdu) || !source_tells_sender(port, bpdu) ||
	    is_our_source(sw, bpdu->source))
		return false;

	kstp_warn(&sw->warnings.duplicate_until, sw, 3 * kstp_bpdu_hello_time(bpdu));
	if (!duplicate->seen) {
		duplicate->seen = true;
		duplicate->seen_at = sw->now;
		kstp_send_probe(port);
	}
	if (kstp_sender(bpdu) != kstp_port_identity(port))
		return false;
	if (kstp_since(sw, duplicate->seen_at) < CONFIRM_TIME)
		return true;

	step_aside(port, bpdu->source);
	return false;
}

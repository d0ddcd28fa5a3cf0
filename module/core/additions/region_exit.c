// SPDX-License-Identifier: GPL-2.0
/* Rules out loops of an MSTI through other regions, among peers.
 *
 * To the CIST a region is one bridge, whose root port is the Master Port of the
 * regional root: the exit. An MSTI joins the region's bridges by other links than the
 * CIST does, so the CIST's permits do not keep it from joining two exits. Hence:
 *
 * 1. A link within the region carries MSTIs only while both ends name the same exit:
 *    the same regional root, and the same epoch. The regional root starts a new epoch
 *    when its way to the root gets worse.
 * 2. A port to another region carries no MSTI on a permit from before that.
 */

#include "core/switch.h"

static bool has_mstis(const struct kstp_iport *ip)
{
	return kstp_instance_of(ip)->n_trees > 1;
}

/* Whether @a is worse than @b in all that other regions can see. */
static bool worse_outside(const struct kstp_vector *a, const struct kstp_vector *b)
{
	return a->root_id != b->root_id ? a->root_id > b->root_id :
					  a->external_cost > b->external_cost;
}

bool kstp_exit_holds_mstis(const struct kstp_iport *ip)
{
	const struct kstp_member *cist = ip->members;
	const struct kstp_tree *tree = cist->tree;

	if (ip->rx.rcvd_internal)
		return !ip->exit.shared;
	return cist->permit.held == KSTP_PERMIT_OLD && tree->instance->exit.address &&
	       worse_outside(&tree->exchange.offer, &tree->permits.floor);
}

void kstp_exit_inherit(struct kstp_iport *ip)
{
	struct kstp_member *m;

	ip->exit = (struct kstp_iport_exit) {};
	kstp_for_each_msti(m, ip)
		ip->exit.shared |= ip->rx.rcvd_internal && kstp_stays_open(m);
}

void kstp_exit_stop(struct kstp_iport *ip)
{
	kstp_exit_heard(ip, 0);
}

void kstp_exit_region_changed(struct kstp_iport *ip)
{
	ip->exit.shared = false;
	if (ip->rx.rcvd_internal && has_mstis(ip) && !ip->exchange.link_open)
		kstp_ask_link(ip);
}

void kstp_exit_heard(struct kstp_iport *ip, u16 epoch)
{
	if (epoch != ip->exit.heard_epoch && ip->members->prt.role == KSTP_ROLE_ROOT)
		kstp_reselect_tree(ip->members->tree);
	ip->exit.heard_epoch = epoch;
}

/* The epoch belongs to the offer, and waits with it. */
u16 kstp_exit_epoch_to_send(struct kstp_iport *ip)
{
	if (!kstp_offer_is_held(ip->members))
		ip->exit.told_epoch = kstp_instance_of(ip)->exit.epoch;
	return ip->exit.told_epoch;
}

static u64 exit_address(u64 regional_root_id, u32 external_cost)
{
	return external_cost ? regional_root_id & KSTP_ADDRESS_MASK : 0;
}

/* The peer has answered, with its blocks in force. False if we must hear more. */
bool kstp_exit_answered(struct kstp_iport *ip, const struct kstp_bpdu *bpdu)
{
	const struct kstp_region_exit *exit = &kstp_instance_of(ip)->exit;
	u16 epoch = ip->exit.heard_epoch;

	if (!ip->rx.rcvd_internal || !has_mstis(ip))
		return true;

	ip->exit.shared |= exit->address == exit_address(bpdu->regional_root_id, bpdu->root_cost) &&
			   (epoch == exit->epoch || !epoch || !exit->epoch);
	return ip->exit.shared;
}

/* True if the exit has changed. */
static bool find_exit(struct kstp_tree *cist, const struct kstp_vector *old)
{
	const struct kstp_member *root_port = cist->selection.root_port;
	struct kstp_region_exit *exit = &cist->instance->exit, was = *exit;
	const struct kstp_vector *offer = &cist->exchange.offer;

	exit->address = exit_address(offer->regional_root_id, offer->external_cost);
	if (!exit->address) {
		exit->epoch = 0;
	} else if (kstp_info_is_internal(root_port)) {
		exit->epoch = kstp_iport_of(root_port)->exit.heard_epoch;
	} else if (exit->address != was.address || exit->epoch != exit->own_epoch ||
		   worse_outside(offer, old)) {
		exit->own_epoch = (u16)((exit->own_epoch ?: cist->sw->now) + 1) ?: 1;
		exit->epoch = exit->own_epoch;
	}
	return exit->address != was.address || exit->epoch != was.epoch;
}

void kstp_exit_cist_selected(struct kstp_tree *cist, const struct kstp_vector *old)
{
	const struct kstp_vector *offer = &cist->exchange.offer;
	struct kstp_iport *ip;
	bool changed, moved;

	if (cist->instance->n_trees == 1)
		return;

	/* The standard drops an MSTI's agreement while the two ends differ in these, and
	 * would not repeat it until the next hello. A question has both ends speak again.
	 */
	moved = offer->root_id != old->root_id || offer->external_cost != old->external_cost ||
		offer->regional_root_id != old->regional_root_id;
	changed = find_exit(cist, old);
	if (!changed && !moved)
		return;

	list_for_each_entry(ip, &cist->instance->iports, node) {
		if (!kstp_is_peered(ip))
			continue;

		ip->exit.shared &= !changed;
		if (ip->rx.rcvd_internal || !ip->exchange.met)
			kstp_ask_link(ip);
		kstp_review_states(ip);
	}
}

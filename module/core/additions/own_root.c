// SPDX-License-Identifier: GPL-2.0
/* Keeps a root that has stepped down from following its own old claim.
 *
 * When a root or a regional root gets worse, its better claim goes round the rings until it
 * ages out. For ECHO_TIME, the bridge therefore refuses any path that starts at itself. At
 * other times such a path leads to a clone with the same address, and is real.
 */

#include "core/switch.h"

/* Shorter than max age, for which an 802.1D bridge keeps the claim: a bridge that refused
 * it for that long would be cut off.
 */
#define ECHO_TIME	(3 * KSTP_SECOND)

/* Whether @id is this bridge's, at whatever priority. Another VLAN's tree on this
 * switch is another bridge.
 */
static bool is_self(const struct kstp_tree *tree, u64 id)
{
	if (kstp_is_pvst(tree->sw->protocol))
		return !((id ^ tree->bridge_id) << 4);
	return kstp_same_address(id, tree->bridge_id);
}

static bool starts_here(const struct kstp_tree *tree, const struct kstp_vector *v, bool in_region)
{
	return is_self(tree, kstp_root_of(tree, v)) ||
	       (in_region && is_self(tree, v->regional_root_id));
}

/* A port to 802.1D that refused the claim would need two forward delays to open again. */
bool kstp_is_own_root(const struct kstp_member *m)
{
	return m->tree->own_root.echo_while && kstp_iport_of(m)->ppm.send_rstp &&
	       starts_here(m->tree, &m->info.priority, kstp_info_is_internal(m));
}

void kstp_own_root_elected(struct kstp_tree *tree, const struct kstp_vector *old)
{
	if (kstp_path_cmp(&tree->selection.root_priority, old) > 0 &&
	    starts_here(tree, old, tree->sw->protocol == KSTP_PROTOCOL_MSTP) &&
	    kstp_has_addition(tree->sw, KSTP_ADD_OWN_ROOT))
		kstp_start_instance(tree->instance, &tree->own_root.echo_while, ECHO_TIME);
}

void kstp_own_root_timers(struct kstp_tree *tree)
{
	if (kstp_instance_expired(tree->instance, &tree->own_root.echo_while))
		kstp_reselect_tree(tree);
}

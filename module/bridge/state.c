// SPDX-License-Identifier: GPL-2.0
/* Putting port states in force.
 *
 * The CIST's state is the port's own. Other trees use the bridge's MST mode,
 * where a VLAN that joins a port starts in the port's state. In PVST+, each
 * VLAN is the MSTI of its own number, and the port itself never opens, so a new
 * VLAN starts closed.
 */

#include <linux/if_bridge.h>
#include <net/switchdev.h>

#include "gate.h"
#include "host.h"
#include "ndo.h"
#include "offload.h"
#include "region.h"
#include "state.h"
#include "trace.h"
#include "worker.h"

/* Changes to make before other bridges get their turn. */
#define BATCH		256
#define DEFAULT_PVID	1

/* Discarding is never "disabled": there, some chips stop trapping BPDUs. */
static const u8 kernel_states[] = {
	[KSTP_STATE_DISCARDING] = BR_STATE_BLOCKING,
	[KSTP_STATE_LEARNING] = BR_STATE_LEARNING,
	[KSTP_STATE_FORWARDING] = BR_STATE_FORWARDING,
};

/* If not, the kernel has disabled the port, and blocks it when it returns. */
static bool kernel_has_link(const struct kstp_brport *port)
{
	return netif_running(port->br->dev) && netif_running(port->dev) &&
	       netif_oper_up(port->dev);
}

static u8 port_state_for(struct kstp_brport *port, enum kstp_state state)
{
	u8 wanted = kernel_states[state];

	/* Listening discards too, but leaves the multicast querier running. */
	if (kstp_is_per_vlan(port->br->settings.protocol))
		wanted = BR_STATE_LISTENING;
	if (port->paused)
		return BR_STATE_BLOCKING;

	/* The kernel's timer would move a port on from either of these. */
	if ((wanted == BR_STATE_LISTENING || wanted == BR_STATE_LEARNING) &&
	    kstp_host_now() < port->kernel_timer_end) {
		kstp_work_retry_port(port);
		return BR_STATE_BLOCKING;
	}
	return wanted;
}

static int set_port_state(struct kstp_brport *port, u8 state, bool force)
{
	int err = 0;

	if (kernel_has_link(port) &&
	    (force || br_port_get_stp_state(port->dev) != state))
		err = kstp_ndo_set_port(port, IFLA_BRPORT_STATE, state);
	if (!err && port->offloaded)
		err = kstp_offload_confirm(port);
	return err;
}

/* A bridge that does not filter has no PVIDs, so it goes by the default. */
static int set_gated_state(struct kstp_brport *port, u16 tree,
			   enum kstp_state state)
{
	const struct kstp_map *map = rtnl_dereference(port->br->map);
	unsigned int vid;
	int err = 0;

	for (vid = 1; map && vid <= KSTP_MAX_ID && !err; vid++)
		if (map->tree[vid] == tree)
			err = kstp_gate_set(port, vid, state != KSTP_STATE_FORWARDING,
					    vid == DEFAULT_PVID);
	return err;
}

/* DSA refuses a state for an MSTI in which the port has no VLAN. It is set when
 * one arrives.
 */
static int set_msti_state(struct kstp_brport *port, u16 msti, u8 state)
{
	u8 old;

	if (port->offloaded && br_mst_get_state(port->dev, msti, &old) == -ENOENT)
		return 0;
	return kstp_ndo_set_msti_state(port, msti, state);
}

static int set_state(struct kstp_brport *port, u16 tree, enum kstp_state state)
{
	struct kstp_bridge *br = port->br;
	int err = 0;

	if (!tree)
		err = set_port_state(port, port_state_for(port, state), false);
	else if (!br->filtering)
		err = set_gated_state(port, tree, state);
	else if (br->mst)
		err = set_msti_state(port, tree, kernel_states[state]);

	trace_kstp_apply(port, tree, state, err);
	return err;
}

/* A link that was lost may be back already, with its block still to come. */
static enum kstp_state state_to_restore(struct kstp_brport *port, u16 tree)
{
	enum kstp_state state = KSTP_STATE_DISCARDING;

	kstp_host_lock(port->br);
	if (port->link.up)
		state = kstp_port_state_in_force(port->core, tree);
	kstp_host_unlock(port->br);
	return state;
}

/* Sets a tree's state again, for VLANs that have just come under it. */
int kstp_state_restore(struct kstp_brport *port, u16 tree)
{
	enum kstp_state state = state_to_restore(port, tree);

	if (!tree)
		return set_port_state(port, port_state_for(port, state), true);
	return set_state(port, tree, state);
}

/* Undoes what someone else has done to the port's own state. */
int kstp_state_restore_port(struct kstp_brport *port)
{
	enum kstp_state state = state_to_restore(port, 0);

	return set_port_state(port, port_state_for(port, state), false);
}

/* Blocks the port behind the core's back, until it is restored. This comes from
 * within a switchdev notifier, and so leaves the chip's part deferred.
 */
void kstp_state_pause(struct kstp_brport *port)
{
	port->paused = true;
	if (kernel_has_link(port))
		kstp_ndo_set_port(port, IFLA_BRPORT_STATE, BR_STATE_BLOCKING);
}

static int next_open_tree(struct kstp_brport *port, int tree)
{
	kstp_host_lock(port->br);
	do {
		tree = kstp_port_next_tree(port->core, tree + 1);
	} while (tree > 0 && kstp_port_state_in_force(port->core, tree) ==
			     KSTP_STATE_DISCARDING);
	kstp_host_unlock(port->br);
	return tree;
}

static int block_port(struct kstp_brport *port)
{
	int err = set_port_state(port, BR_STATE_BLOCKING, false);
	int tree = 0;

	if (!port->core || !port->br->mst)
		return err;

	while ((tree = next_open_tree(port, tree)) > 0)
		err = set_msti_state(port, tree, BR_STATE_BLOCKING) ?: err;
	return err;
}

/* Does not tell the core; the caller is about to start it afresh or stop it. */
int kstp_state_block_all(struct kstp_bridge *br)
{
	struct kstp_brport *port;
	unsigned long number;
	int err = 0;

	WRITE_ONCE(br->wants_carrier, false);
	xa_for_each(&br->ports, number, port)
		if (kstp_brport_is_enslaved(port))
			err = block_port(port) ?: err;
	switchdev_deferred_process();
	return err;
}

/* With STP off, the kernel would leave blocked ports as they are. */
void kstp_state_release_all(struct kstp_bridge *br)
{
	struct kstp_brport *port;
	unsigned long number;

	xa_for_each(&br->ports, number, port)
		if (kstp_brport_is_enslaved(port))
			set_port_state(port, BR_STATE_FORWARDING, true);
}

/* The kernel drops the bridge's carrier whenever it finds no port forwarding in
 * the CIST. Raising it again before RTNL is released hides that from everyone.
 */
void kstp_state_mend_carrier(struct kstp_bridge *br)
{
	if (READ_ONCE(br->wants_carrier) && netif_running(br->dev))
		netif_carrier_on(br->dev);
}

static void update_carrier(struct kstp_bridge *br)
{
	bool forwards;

	if (!br->mst || !kstp_has_trees(br->settings.protocol))
		return;

	kstp_host_lock(br);
	forwards = kstp_switch_forwards(br->sw);
	kstp_host_unlock(br);

	WRITE_ONCE(br->wants_carrier, forwards);
	if (forwards)
		kstp_state_mend_carrier(br);
	else
		netif_carrier_off(br->dev);
}

/* Returns the number of changes made, or an error. The machines run once for the
 * lot, so that one BPDU reports on all of a port's trees.
 */
static int apply_batch(struct kstp_bridge *br, bool blocks_only)
{
	struct kstp_brport *port = NULL;
	struct kstp_change change;
	int n = 0, err = 0;

	kstp_host_lock(br);
	while (n < BATCH && kstp_next_change(br->sw, blocks_only, &change)) {
		port = change.port;
		kstp_host_unlock(br);
		err = set_state(port, change.tree, change.state);
		kstp_host_lock(br);
		if (err)
			break;

		kstp_change_done(port->core, &change);
		n++;
	}
	if (n)
		kstp_host_run_unlock(br);
	else
		kstp_host_unlock(br);

	if (err)
		kstp_brport_fail(port, "set a state", err);
	return err ?: n;
}

/* A port may open only once the kernel has each VLAN under the right tree. */
static bool may_open(const struct kstp_bridge *br)
{
	return !br->setup_due && !br->restart_due &&
	       !test_bit(KSTP_TODO_VLANS, &br->todo);
}

void kstp_state_apply(struct kstp_bridge *br)
{
	int n;

	ASSERT_RTNL();
	if (!br->sw)
		return;

	/* Blocks first, and on their own: they let agreements leave. */
	n = apply_batch(br, true);
	if (n >= 0 && n < BATCH && may_open(br))
		n = apply_batch(br, false);
	if (n < 0)
		kstp_work_postpone(br);
	update_carrier(br);
}

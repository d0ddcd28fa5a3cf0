// SPDX-License-Identifier: GPL-2.0
/* Ports whose frames a switch chip forwards. */

#include <linux/if_bridge.h>
#include <net/switchdev.h>

#include "offload.h"

static int set_chip_state(struct kstp_brport *port, u8 state)
{
	struct switchdev_attr attr = {
		.orig_dev = port->dev,
		.id = SWITCHDEV_ATTR_ID_PORT_STP_STATE,
		.u.stp_state = state,
	};

	return switchdev_port_attr_set(port->dev, &attr, NULL);
}

/* The bridge does not say which ports it offloads, and a switch ID does not
 * tell either. So offer the drivers the state that the port already has.
 */
bool kstp_offload_probe(struct kstp_brport *port)
{
	return set_chip_state(port, br_port_get_stp_state(port->dev)) !=
	       -EOPNOTSUPP;
}

/* The bridge queues a port's state for the chip, and only logs it if that fails,
 * for want of memory or in the driver. So say it again, and hear the answer.
 */
int kstp_offload_confirm(struct kstp_brport *port)
{
	int err;

	switchdev_deferred_process();
	err = set_chip_state(port, br_port_get_stp_state(port->dev));
	return err == -EOPNOTSUPP ? 0 : err;
}

/* A driver may accept MST for a whole family of chips, and then find that this
 * one has no such states. That shows once the port has a VLAN in an MSTI.
 */
static bool chip_takes_msti_states(struct kstp_brport *port)
{
	struct kstp_bridge *br = port->br;
	struct switchdev_attr attr = {
		.orig_dev = port->dev,
		.id = SWITCHDEV_ATTR_ID_PORT_MST_STATE,
	};
	struct switchdev_mst_state *state = &attr.u.mst_state;
	unsigned int i;
	int err;

	for (i = 0; i < br->region.n_mstis; i++) {
		state->msti = br->region.mstis[i];
		if (br_mst_get_state(port->dev, state->msti, &state->state))
			continue;

		WRITE_ONCE(br->actor, current);
		err = switchdev_port_attr_set(port->dev, &attr, NULL);
		WRITE_ONCE(br->actor, NULL);
		return err != -EOPNOTSUPP;
	}
	return true;
}

/* The bridge takes a driver's silence about MST for consent. We do not. */
static bool chip_has_mst(struct kstp_brport *port)
{
	struct switchdev_attr attr = {
		.orig_dev = port->br->dev,
		.id = SWITCHDEV_ATTR_ID_BRIDGE_MST,
		.u.mst = true,
	};

	return !switchdev_port_attr_set(port->dev, &attr, NULL) &&
	       chip_takes_msti_states(port);
}

/* Whether every state that the protocol sets would hold for this port. */
bool kstp_offload_enforces(struct kstp_brport *port, u32 protocol,
			   unsigned int n_mstis)
{
	if (!kstp_has_trees(protocol) || !kstp_offload_probe(port))
		return true;

	/* No chip has a tree for each VLAN, or hands us PVST+ BPDUs. */
	if (kstp_is_per_vlan(protocol))
		return false;
	return port->br->filtering ? chip_has_mst(port) : !n_mstis;
}

static int set_chip_learning(struct kstp_brport *port,
			     enum switchdev_attr_id id, bool on)
{
	struct switchdev_attr attr = {
		.orig_dev = port->dev,
		.id = id,
		.u.brport_flags = {
			.val = on ? BR_LEARNING : 0,
			.mask = BR_LEARNING,
		},
	};

	return switchdev_port_attr_set(port->dev, &attr, NULL);
}

/* Flushing the bridge does not reach what a DSA chip learned by itself. The chip
 * forgets that when an open port's learning is switched off or, if it cannot be,
 * when the port is blocked; that costs the frames of an instant. DSA goes by the
 * CIST alone, so a port that is open only in MSTIs has to learn there first.
 */
void kstp_offload_flush(struct kstp_brport *port)
{
	u8 state = br_port_get_stp_state(port->dev);
	bool open = state == BR_STATE_LEARNING || state == BR_STATE_FORWARDING;
	int err;

	if (!br_port_flag_is_set(port->dev, BR_LEARNING) ||
	    state == BR_STATE_DISABLED || (!open && !port->br->mst))
		return;

	switchdev_deferred_process();
	if (open &&
	    !set_chip_learning(port, SWITCHDEV_ATTR_ID_PORT_PRE_BRIDGE_FLAGS, false) &&
	    !set_chip_learning(port, SWITCHDEV_ATTR_ID_PORT_BRIDGE_FLAGS, false)) {
		err = set_chip_learning(port, SWITCHDEV_ATTR_ID_PORT_BRIDGE_FLAGS,
					true);
	} else {
		set_chip_state(port, open ? BR_STATE_BLOCKING : BR_STATE_LEARNING);
		err = set_chip_state(port, state);
	}

	if (err && __ratelimit(&port->br->log_limit))
		netdev_err(port->dev, "kstp: the switch chip failed a flush (%pe)\n",
			   ERR_PTR(err));
}

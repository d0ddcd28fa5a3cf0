/* SPDX-License-Identifier: GPL-2.0 */
#ifndef _KSTP_BRIDGE_NDO_H
#define _KSTP_BRIDGE_NDO_H

#include "bridge.h"

/* Values of IFLA_BR_STP_STATE. */
enum {
	KSTP_STP_OFF,
	KSTP_STP_KERNEL,
	KSTP_STP_USER,
};

/* Times are in clock ticks, USER_HZ to the second. */
struct kstp_ndo_bridge {
	u32 stp_state;
	u32 hello_time;
	u32 max_age;
	u32 forward_delay;
	u16 priority;
	u8 group_address[ETH_ALEN];
	bool is_root;
	bool topology_change;
};

struct kstp_ndo_port {
	u32 cost;
	u32 forward_delay_timer;
	u16 number;
	u16 priority;
};

int kstp_ndo_get_bridge(struct kstp_bridge *br, struct kstp_ndo_bridge *info);
int kstp_ndo_get_port(struct kstp_brport *port, struct kstp_ndo_port *info);

int kstp_ndo_set_bridge(struct kstp_bridge *br, int type, u32 value);
int kstp_ndo_set_mst(struct kstp_bridge *br, bool on,
		     struct netlink_ext_ack *extack);
int kstp_ndo_set_port(struct kstp_brport *port, int type, u32 value);
int kstp_ndo_set_msti_state(struct kstp_brport *port, u16 msti, u8 state);
int kstp_ndo_set_vlans(struct kstp_bridge *br, struct net_device *dev, bool add,
		       u16 first, u16 last, u16 flags);
int kstp_ndo_flush(struct kstp_bridge *br, struct net_device *dev, u16 vid);

#endif /* _KSTP_BRIDGE_NDO_H */

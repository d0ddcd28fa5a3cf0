/* SPDX-License-Identifier: GPL-2.0 */
#ifndef _KSTP_BRIDGE_MST_MODE_H
#define _KSTP_BRIDGE_MST_MODE_H

#include "bridge.h"

int kstp_mst_mode_set(struct kstp_bridge *br, bool on,
		      struct netlink_ext_ack *extack);

#endif /* _KSTP_BRIDGE_MST_MODE_H */

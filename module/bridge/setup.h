/* SPDX-License-Identifier: GPL-2.0 */
#ifndef _KSTP_BRIDGE_SETUP_H
#define _KSTP_BRIDGE_SETUP_H

#include "bridge.h"

extern struct mutex kstp_setup_mutex;

bool kstp_setup_wants_mst(const struct kstp_bridge *br, u32 protocol);
bool kstp_setup_needed(const struct kstp_bridge *br);
void kstp_setup_queue(struct kstp_bridge *br);
void kstp_setup_run(struct net *net, int ifindex);
void kstp_setup_flush(void);

#endif /* _KSTP_BRIDGE_SETUP_H */

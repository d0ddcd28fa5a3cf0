/* SPDX-License-Identifier: GPL-2.0 */
#ifndef _KSTP_BRIDGE_OWNER_H
#define _KSTP_BRIDGE_OWNER_H

#include "bridge.h"

extern bool kstp_unloading;

enum kstp_owner kstp_owner_of(const struct kstp_bridge *br);
int kstp_owner_claim(struct kstp_bridge *br, bool claim);
bool kstp_owner_unseat_root(struct kstp_bridge *br, u16 priority);
int kstp_owner_update(struct kstp_bridge *br);
int kstp_owner_restart(struct kstp_bridge *br);
void kstp_owner_stop(struct kstp_bridge *br);
void kstp_owner_take_over(void);
void kstp_owner_hand_back(void);

#endif /* _KSTP_BRIDGE_OWNER_H */

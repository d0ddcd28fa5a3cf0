/* SPDX-License-Identifier: GPL-2.0 */
#ifndef _KSTP_BRIDGE_STATE_H
#define _KSTP_BRIDGE_STATE_H

#include "port.h"

int kstp_state_restore(struct kstp_brport *port, u16 tree);
int kstp_state_restore_port(struct kstp_brport *port);
int kstp_state_block_all(struct kstp_bridge *br);
void kstp_state_release_all(struct kstp_bridge *br);
void kstp_state_pause(struct kstp_brport *port);
void kstp_state_apply(struct kstp_bridge *br);
void kstp_state_mend_carrier(struct kstp_bridge *br);

#endif /* _KSTP_BRIDGE_STATE_H */

/* SPDX-License-Identifier: GPL-2.0 */
#ifndef _KSTP_BRIDGE_FLUSH_H
#define _KSTP_BRIDGE_FLUSH_H

#include "bridge.h"

void kstp_flush_apply(struct kstp_bridge *br);

#endif /* _KSTP_BRIDGE_FLUSH_H */

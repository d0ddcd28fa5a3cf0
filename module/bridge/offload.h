/* SPDX-License-Identifier: GPL-2.0 */
#ifndef _KSTP_BRIDGE_OFFLOAD_H
#define _KSTP_BRIDGE_OFFLOAD_H

#include "port.h"

bool kstp_offload_probe(struct kstp_brport *port);
int kstp_offload_confirm(struct kstp_brport *port);
bool kstp_offload_enforces(struct kstp_brport *port, u32 protocol,
			   unsigned int n_mstis);
void kstp_offload_flush(struct kstp_brport *port);

#endif /* _KSTP_BRIDGE_OFFLOAD_H */

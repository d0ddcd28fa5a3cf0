/* SPDX-License-Identifier: GPL-2.0 */
#ifndef _KSTP_BRIDGE_GATE_H
#define _KSTP_BRIDGE_GATE_H

#include "port.h"

#define KSTP_HAS_TAP	IS_ENABLED(CONFIG_NETFILTER_INGRESS)
#define KSTP_HAS_GATE	(KSTP_HAS_TAP && IS_ENABLED(CONFIG_NETFILTER_EGRESS))

/* After the user's own rules, as the bridge is. BPDUs pass a closed gate. */
#define KSTP_TAP_PRIORITY	(INT_MAX - 1)
#define KSTP_GATE_PRIORITY	INT_MAX

/* The caller has set the priority. */
int kstp_hook_add(struct nf_hook_ops *ops, struct net_device *dev,
		  unsigned int hooknum, nf_hookfn *fn, void *priv);
void kstp_hook_remove(struct nf_hook_ops *ops);

int kstp_gate_set(struct kstp_brport *port, u16 vid, bool closed, bool untagged);
bool kstp_gate_is_closed(const struct kstp_brport *port, u16 vid);
void kstp_gate_remove(struct kstp_brport *port);

#endif /* _KSTP_BRIDGE_GATE_H */

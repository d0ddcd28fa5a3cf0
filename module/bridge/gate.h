/* SPDX-License-Identifier: GPL-2.0 */
#ifndef _KSTP_BRIDGE_GATE_H
#define _KSTP_BRIDGE_GATE_H

#include "port.h"

#define KSTP_HAS_TAP	IS_ENABLED(CONFIG_NETFILTER_INGRESS)
#define KSTP_HAS_GATE	(KSTP_HAS_TAP && IS_ENABLED(CONFIG_NETFILTER_EGRESS))

int kstp_hook_add(struct nf_hook_ops *ops, struct net_device *dev,
		  unsigned int hooknum, nf_hookfn *fn, void *priv);
void kstp_hook_remove(struct nf_hook_ops *ops);

int kstp_gate_set(struct kstp_brport *port, u16 vid, bool closed, bool untagged);
void kstp_gate_remove(struct kstp_brport *port);

#endif /* _KSTP_BRIDGE_GATE_H */

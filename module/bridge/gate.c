// SPDX-License-Identifier: GPL-2.0
/* A gate keeps chosen VLANs off a port, in both directions, where the bridge's
 * own states cannot: for the moment between a VLAN's arrival and its tree's
 * state reaching it, and for the MSTIs of a bridge that does not filter VLANs.
 */

#include <linux/if_bridge.h>
#include <linux/if_vlan.h>

#include "frames.h"
#include "gate.h"

struct kstp_gate {
	struct nf_hook_ops ingress;
	struct nf_hook_ops egress;
	DECLARE_BITMAP(closed, KSTP_N_IDS);
	DECLARE_BITMAP(untagged, KSTP_N_IDS);	/* among the closed */
	bool closed_untagged;
	__be16 vlan_proto;
	struct rcu_head rcu;
};

#ifdef CONFIG_NETFILTER
int kstp_hook_add(struct nf_hook_ops *ops, struct net_device *dev,
		  unsigned int hooknum, nf_hookfn *fn, void *priv)
{
	ops->hook = fn;
	ops->dev = dev;
	ops->priv = priv;
	ops->pf = NFPROTO_NETDEV;
	ops->hooknum = hooknum;
	return nf_register_net_hook(dev_net(dev), ops);
}

void kstp_hook_remove(struct nf_hook_ops *ops)
{
	nf_unregister_net_hook(dev_net(ops->dev), ops);
}
#else
int kstp_hook_add(struct nf_hook_ops *ops, struct net_device *dev,
		  unsigned int hooknum, nf_hookfn *fn, void *priv)
{
	return -EOPNOTSUPP;
}

void kstp_hook_remove(struct nf_hook_ops *ops)
{
}
#endif

/* Nothing says which VLAN an untagged frame is in. To a bridge, a frame with
 * another protocol's tag is untagged too.
 */
static bool gate_stops(const struct kstp_gate *gate, const struct sk_buff *skb)
{
	if (skb_vlan_tag_present(skb) && skb_vlan_tag_get_id(skb) &&
	    skb->vlan_proto == READ_ONCE(gate->vlan_proto))
		return test_bit(skb_vlan_tag_get_id(skb), gate->closed);
	return READ_ONCE(gate->closed_untagged);
}

static unsigned int gate_hook(void *priv, struct sk_buff *skb,
			      const struct nf_hook_state *state)
{
	/* With group_fwd_mask, a bridge forwards link-local frames as well. */
	bool forwarded = state->hook == NF_NETDEV_EGRESS && skb->skb_iif;

	if (!gate_stops(priv, skb) || (kstp_frames_is_control(skb) && !forwarded))
		return NF_ACCEPT;
	return NF_DROP;
}

static int gate_create(struct kstp_brport *port)
{
	struct kstp_gate *gate = kzalloc(sizeof(*gate), GFP_KERNEL_ACCOUNT);
	int err;

	if (!gate)
		return -ENOMEM;

	gate->ingress.priority = KSTP_GATE_PRIORITY;
	gate->egress.priority = KSTP_GATE_PRIORITY;
	err = kstp_hook_add(&gate->ingress, port->dev, NF_NETDEV_INGRESS,
			    gate_hook, gate);
	if (err)
		goto free;

	err = kstp_hook_add(&gate->egress, port->dev, NF_NETDEV_EGRESS,
			    gate_hook, gate);
	if (err)
		goto unhook;

	port->gate = gate;
	return 0;

unhook:
	kstp_hook_remove(&gate->ingress);
free:
	kfree_rcu(gate, rcu);
	return err;
}

/* @untagged says that frames of the VLAN may cross the port without a tag. */
int kstp_gate_set(struct kstp_brport *port, u16 vid, bool closed, bool untagged)
{
	u16 proto = ETH_P_8021Q;
	struct kstp_gate *gate;
	int err;

	ASSERT_RTNL();
	if (!port->gate) {
		err = gate_create(port);
		if (err)
			return err;
	}

	gate = port->gate;
	br_vlan_get_proto(port->br->dev, &proto);
	WRITE_ONCE(gate->vlan_proto, htons(proto));
	assign_bit(vid, gate->closed, closed);
	__assign_bit(vid, gate->untagged, closed && untagged);
	WRITE_ONCE(gate->closed_untagged, !bitmap_empty(gate->untagged, KSTP_N_IDS));
	return 0;
}

bool kstp_gate_is_closed(const struct kstp_brport *port, u16 vid)
{
	return port->gate && test_bit(vid, port->gate->closed);
}

void kstp_gate_remove(struct kstp_brport *port)
{
	struct kstp_gate *gate = port->gate;

	if (!gate)
		return;

	kstp_hook_remove(&gate->ingress);
	kstp_hook_remove(&gate->egress);
	port->gate = NULL;
	kfree_rcu(gate, rcu);
}

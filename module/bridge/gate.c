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
	bool closed_untagged;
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
	/* After the user's own rules, as the bridge is. */
	ops->priority = INT_MAX;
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

static bool gate_stops(const struct kstp_gate *gate, struct sk_buff *skb,
		       bool ingress)
{
	u16 vid = skb_vlan_tag_present(skb) ? skb_vlan_tag_get_id(skb) : 0;

	if (vid)
		return test_bit(vid, gate->closed);
	if (!READ_ONCE(gate->closed_untagged))
		return false;

	/* On the way out, nothing says which VLAN an untagged frame was in. */
	return !ingress || (!br_vlan_get_pvid_rcu(skb->dev, &vid) &&
			    test_bit(vid, gate->closed));
}

static unsigned int gate_hook(void *priv, struct sk_buff *skb,
			      const struct nf_hook_state *state)
{
	if (!gate_stops(priv, skb, state->hook == NF_NETDEV_INGRESS) ||
	    kstp_frames_is_control(skb))
		return NF_ACCEPT;
	return NF_DROP;
}

static int gate_create(struct kstp_brport *port)
{
	struct kstp_gate *gate = kzalloc(sizeof(*gate), GFP_KERNEL_ACCOUNT);
	int err;

	if (!gate)
		return -ENOMEM;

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
	int err;

	ASSERT_RTNL();
	if (!port->gate) {
		err = gate_create(port);
		if (err)
			return err;
	}

	assign_bit(vid, port->gate->closed, closed);
	if (closed && untagged)
		WRITE_ONCE(port->gate->closed_untagged, true);
	return 0;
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

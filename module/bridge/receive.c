// SPDX-License-Identifier: GPL-2.0
/* Receiving BPDUs, and handing them to the core in the same softirq. */

#include <linux/etherdevice.h>
#include <linux/if_vlan.h>

#include "port.h"
#include "trace.h"

static bool is_pvst(const struct sk_buff *skb)
{
	return ether_addr_equal_unaligned(eth_hdr(skb)->h_dest, kstp_pvst_address);
}

static void hand_to_core(struct kstp_brport *port, const struct sk_buff *skb)
{
	u16 vid = skb_vlan_tag_present(skb) ? skb_vlan_tag_get_id(skb) : 0;
	size_t len = skb_tail_pointer(skb) - skb_mac_header(skb);

	trace_kstp_bpdu_rx(port, skb_mac_header(skb), len, vid);
	kstp_port_receive(port->core, skb_mac_header(skb), len, vid);
}

void kstp_receive_drop_early(struct kstp_brport *port)
{
	struct sk_buff **early = port->receiver.early;
	unsigned int i;

	for (i = 0; i < KSTP_N_EARLY_FRAMES; i++) {
		consume_skb(early[i]);
		early[i] = NULL;
	}
}

/* A neighbour's first frames often arrive before the event that says that the link
 * is up. Keep the latest, or the port would wait a hello time for the next.
 */
static void keep_early(struct kstp_brport *port, const struct sk_buff *skb)
{
	struct sk_buff **early = port->receiver.early;

	if (time_after_eq(jiffies, port->receiver.early_expiry))
		kstp_receive_drop_early(port);

	consume_skb(early[0]);
	memmove(early, early + 1, (KSTP_N_EARLY_FRAMES - 1) * sizeof(*early));
	early[KSTP_N_EARLY_FRAMES - 1] = skb_copy(skb, GFP_ATOMIC | __GFP_NOWARN);
	port->receiver.early_expiry = jiffies + HZ;
}

void kstp_receive_replay_early(struct kstp_brport *port)
{
	struct sk_buff **early = port->receiver.early;
	unsigned int i;

	for (i = 0; i < KSTP_N_EARLY_FRAMES; i++) {
		if (early[i] && port->link.up &&
		    time_before(jiffies, port->receiver.early_expiry)) {
			kstp_run(port->br->sw);
			hand_to_core(port, early[i]);
		}
	}
	kstp_receive_drop_early(port);
}

static void receive(struct kstp_brport *port, const struct sk_buff *skb)
{
	struct sk_buff *copy;

	lockdep_assert_held(&port->br->lock);
	if (!port->core || !port->link.up) {
		/* Nobody would free the copy for a port that has just gone. */
		if (port->br->sw && netif_carrier_ok(port->dev) &&
		    skb->len <= ETH_DATA_LEN &&
		    xa_load(&port->br->ports, port->number) == port)
			keep_early(port, skb);
	} else if (!skb_is_nonlinear(skb)) {
		hand_to_core(port, skb);
	} else {
		copy = skb_copy(skb, GFP_ATOMIC | __GFP_NOWARN);
		if (copy)
			hand_to_core(port, copy);
		consume_skb(copy);
	}
}

/* The bridge passes link-local frames up on the port that they came in on,
 * whatever its state. A tagged one is marked as being for another host.
 */
static int llc_receive(struct sk_buff *skb, struct net_device *dev,
		       struct packet_type *type, struct net_device *orig_dev)
{
	struct kstp_brport *port = kstp_brport_find(dev_net(dev), dev->ifindex);

	if (port && skb->pkt_type != PACKET_OTHERHOST &&
	    skb->pkt_type != PACKET_LOOPBACK &&
	    is_link_local_ether_addr(eth_hdr(skb)->h_dest)) {
		kstp_host_lock(port->br);
		receive(port, skb);
		kstp_host_run_unlock(port->br);
	}
	consume_skb(skb);
	return NET_RX_SUCCESS;
}

/* The bridge would flood PVST+ BPDUs, or drop them, so a hook takes them first. */
static unsigned int pvst_receive(void *priv, struct sk_buff *skb,
				 const struct nf_hook_state *state)
{
	struct kstp_brport *port = priv;
	bool ours;

	if (likely(skb->protocol != htons(ETH_P_802_2)) || !is_pvst(skb) ||
	    skb->pkt_type == PACKET_LOOPBACK)
		return NF_ACCEPT;
	if (skb_vlan_tag_present(skb) && skb->vlan_proto != htons(ETH_P_8021Q))
		return NF_ACCEPT;

	kstp_host_lock(port->br);
	ours = port->core && kstp_port_wants_pvst(port->core);
	if (ours)
		receive(port, skb);
	kstp_host_run_unlock(port->br);
	if (!ours)
		return NF_ACCEPT;

	consume_skb(skb);
	return NF_STOLEN;
}

void kstp_receive_remove_pvst_hook(struct kstp_brport *port)
{
	kstp_hook_remove(&port->receiver.pvst_hook);
}

/* The hook costs every data frame a little, so it is there only while needed. */
int kstp_receive_sync_pvst_hook(struct kstp_brport *port)
{
	struct nf_hook_ops *hook = &port->receiver.pvst_hook;
	u32 protocol = port->br->settings.protocol;
	bool wanted, configured;

	configured = kstp_is_per_vlan(protocol) ||
		     (protocol == KSTP_PROTOCOL_MSTP && port->config.pvst_simulation);
	kstp_host_lock(port->br);
	wanted = configured || kstp_port_wants_pvst(port->core);
	kstp_host_unlock(port->br);

	/* After leaving PVST+, the core wants its BPDUs for a few more seconds. */
	if (wanted && !configured)
		kstp_stale_retry_port(port);

	if (!wanted)
		kstp_hook_remove(hook);
	if (!wanted || kstp_hook_is_added(hook))
		return 0;
	return kstp_hook_add(hook, port->dev, NF_NETDEV_INGRESS,
			     KSTP_PVST_HOOK_PRIORITY, pvst_receive, port);
}

static struct packet_type llc_type __read_mostly = {
	.type = cpu_to_be16(ETH_P_802_2),
	.func = llc_receive,
};

void __init kstp_receive_init(void)
{
	dev_add_pack(&llc_type);
}

void kstp_receive_exit(void)
{
	dev_remove_pack(&llc_type);
}

// SPDX-License-Identifier: GPL-2.0
/* BPDUs in and out. */

#include <linux/etherdevice.h>
#include <linux/if_vlan.h>
#include <linux/pkt_sched.h>

#include "frames.h"
#include "gate.h"
#include "host.h"
#include "trace.h"

#define NETWORK_CONTROL_PCP	(7 << VLAN_PRIO_SHIFT)

static const u8 pvst_address[ETH_ALEN] __aligned(2) = {
	0x01, 0x00, 0x0c, 0xcc, 0xcc, 0xcd
};

struct outbox_cb {
	struct kstp_brport *port;
};

static struct outbox_cb *outbox_cb(struct sk_buff *skb)
{
	return (struct outbox_cb *)skb->cb;
}

static bool is_pvst(const struct sk_buff *skb)
{
	return ether_addr_equal(eth_hdr(skb)->h_dest, pvst_address);
}

/* Whether the frame is for the neighbour itself, whatever a port's state. */
bool kstp_frames_is_control(const struct sk_buff *skb)
{
	return is_link_local_ether_addr(eth_hdr(skb)->h_dest);
}

bool kstp_frames_queue(void *host, void *host_port, const u8 *frame, size_t len,
		       u16 vid)
{
	struct kstp_brport *port = host_port;
	struct net_device *dev = port->dev;
	struct kstp_bridge *br = host;
	struct sk_buff *skb;

	skb = alloc_skb(LL_RESERVED_SPACE(dev) + NET_IP_ALIGN + len +
			dev->needed_tailroom, GFP_ATOMIC | __GFP_NOWARN);
	if (!skb)
		return false;

	skb_reserve(skb, LL_RESERVED_SPACE(dev) + NET_IP_ALIGN);
	skb_put_data(skb, frame, len);
	skb_reset_mac_header(skb);
	skb_set_network_header(skb, ETH_HLEN);
	ether_addr_copy(eth_hdr(skb)->h_source, dev->dev_addr);
	skb->dev = dev;
	skb->protocol = htons(ETH_P_802_2);
	skb->priority = TC_PRIO_CONTROL;
	if (vid)
		__vlan_hwaccel_put_tag(skb, htons(ETH_P_8021Q),
				       NETWORK_CONTROL_PCP | vid);

	trace_kstp_bpdu_tx(port, skb->data, len, vid);
	outbox_cb(skb)->port = port;
	__skb_queue_tail(&br->outbox, skb);
	return true;
}

/* A frame may come straight back in, through tc for one, so the lock is dropped
 * for each. One sender at a time keeps them in order, and its RCU section keeps
 * the ports of whatever others queue meanwhile.
 */
void kstp_frames_send(struct kstp_bridge *br)
	__must_hold(&br->lock)
{
	struct sk_buff *skb;

	if (br->sending)
		return;

	br->sending = true;
	rcu_read_lock();
	while ((skb = __skb_dequeue(&br->outbox))) {
		struct kstp_brport *port = outbox_cb(skb)->port;
		int verdict;

		spin_unlock(&br->lock);
		verdict = dev_queue_xmit(skb);
		if (net_xmit_eval(verdict))
			atomic_long_inc(&port->tx_errors);
		spin_lock(&br->lock);
	}
	rcu_read_unlock();
	br->sending = false;
}

static void hand_to_core(struct kstp_brport *port, const struct sk_buff *skb)
{
	u16 vid = skb_vlan_tag_present(skb) ? skb_vlan_tag_get_id(skb) : 0;
	size_t len = skb_tail_pointer(skb) - skb_mac_header(skb);

	trace_kstp_bpdu_rx(port, skb_mac_header(skb), len, vid);
	kstp_port_receive(port->core, skb_mac_header(skb), len, vid);
}

void kstp_frames_drop_early(struct kstp_brport *port)
{
	consume_skb(port->early_bpdu);
	port->early_bpdu = NULL;
}

/* A neighbour's first BPDU often beats the news that the link is up. Without it
 * the port would wait a hello time for the next.
 */
static void keep_early(struct kstp_brport *port, const struct sk_buff *skb)
{
	kstp_frames_drop_early(port);
	port->early_bpdu = skb_copy(skb, GFP_ATOMIC | __GFP_NOWARN);
	port->early_expiry = jiffies + HZ;
}

void kstp_frames_replay_early(struct kstp_brport *port)
{
	if (port->early_bpdu && port->link.up &&
	    time_before(jiffies, port->early_expiry)) {
		kstp_run(port->br->sw);
		hand_to_core(port, port->early_bpdu);
	}
	kstp_frames_drop_early(port);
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
	    skb->pkt_type != PACKET_LOOPBACK && kstp_frames_is_control(skb)) {
		kstp_host_lock(port->br);
		receive(port, skb);
		kstp_host_run_unlock(port->br);
	}
	consume_skb(skb);
	return NET_RX_SUCCESS;
}

/* The bridge would flood PVST+ BPDUs, or drop them, so they are taken earlier. */
static unsigned int tap_receive(void *priv, struct sk_buff *skb,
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

void kstp_frames_untap(struct kstp_brport *port)
{
	if (!port->tapped)
		return;

	kstp_hook_remove(&port->tap);
	port->tapped = false;
	port->br->n_taps--;
}

/* The tap costs every data frame a little, so it is there only while needed. */
int kstp_frames_sync_tap(struct kstp_brport *port)
{
	struct kstp_bridge *br = port->br;
	bool wanted;
	int err;

	kstp_host_lock(br);
	wanted = port->core && kstp_port_wants_pvst(port->core);
	kstp_host_unlock(br);
	if (br->settings.protocol == KSTP_PROTOCOL_MSTP)
		wanted |= port->config.pvst_simulation;

	if (!wanted)
		kstp_frames_untap(port);
	if (!wanted || port->tapped)
		return 0;

	port->tap.priority = KSTP_TAP_PRIORITY;
	err = kstp_hook_add(&port->tap, port->dev, NF_NETDEV_INGRESS,
			    tap_receive, port);
	if (err)
		return err;

	port->tapped = true;
	br->n_taps++;
	return 0;
}

static struct packet_type llc_type __read_mostly = {
	.type = cpu_to_be16(ETH_P_802_2),
	.func = llc_receive,
};

void __init kstp_frames_init(void)
{
	dev_add_pack(&llc_type);
}

void kstp_frames_exit(void)
{
	dev_remove_pack(&llc_type);
}

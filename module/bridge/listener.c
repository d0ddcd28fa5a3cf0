// SPDX-License-Identifier: GPL-2.0
/* Port settings and VLANs change without a netdev event, so we listen to
 * rtnetlink. Messages are only hints of what to read again. They are taken as
 * they are sent, in the sender's context: a change is noted before its author
 * lets go of RTNL, and the socket does not fill.
 */

#include <linux/if_bridge.h>
#include <net/netlink.h>
#include <net/sock.h>

#include "listener.h"
#include "state.h"
#include "worker.h"

/* Netlink hands out PIDs, and numbers below this. */
#define FIRST_PORTID	(-4095)

static bool is_own_doing(const struct kstp_bridge *br)
{
	return in_task() && READ_ONCE(br->actor) == current;
}

static void note_link(const struct net *net, const struct nlmsghdr *nlh)
{
	const struct ifinfomsg *header = nlmsg_data(nlh);
	struct kstp_brport *port;

	if (nlmsg_len(nlh) < sizeof(*header) || header->ifi_family != AF_BRIDGE)
		return;

	port = kstp_brport_find(net, header->ifi_index);
	if (!port)
		return;

	kstp_state_mend_carrier(port->br);
	if (!is_own_doing(port->br))
		kstp_work_add_port(port);
}

static void note_vlan_entry(struct kstp_brport *port, const struct nlattr *entry)
{
	const struct nlattr *attr = nla_find_nested(entry, BRIDGE_VLANDB_ENTRY_INFO);
	struct bridge_vlan_info info;
	u16 last;

	if (!attr)
		return;

	nla_memcpy(&info, attr, sizeof(info));
	attr = nla_find_nested(entry, BRIDGE_VLANDB_ENTRY_RANGE);
	last = attr ? nla_get_u16(attr) : info.vid;
	if (info.vid && info.vid <= last && last <= KSTP_MAX_ID)
		kstp_work_mark_vlans(port, info.vid, last);
}

static void note_vlans(const struct net *net, const struct nlmsghdr *nlh)
{
	const struct br_vlan_msg *header = nlmsg_data(nlh);
	const struct nlattr *attr;
	struct kstp_brport *port;
	int rem;

	if (nlmsg_len(nlh) < sizeof(*header))
		return;

	port = kstp_brport_find(net, header->ifindex);
	if (!port || is_own_doing(port->br))
		return;

	nlmsg_for_each_attr(attr, nlh, sizeof(*header), rem)
		if (nla_type(attr) == BRIDGE_VLANDB_ENTRY)
			note_vlan_entry(port, attr);
	kstp_work_add_port(port);
	kstp_work_add(port->br, KSTP_TODO_VLANS);
}

static void note(const struct net *net, const struct sk_buff *skb)
{
	const struct nlmsghdr *nlh = nlmsg_hdr(skb);

	/* Anyone with CAP_NET_ADMIN can write to our address. */
	if (NETLINK_CB(skb).portid || !nlmsg_ok(nlh, skb_headlen(skb)))
		return;

	if (nlh->nlmsg_type == RTM_NEWLINK)
		note_link(net, nlh);
	else if (nlh->nlmsg_type == RTM_NEWVLAN || nlh->nlmsg_type == RTM_DELVLAN)
		note_vlans(net, nlh);
}

static void data_ready(struct sock *sk)
{
	struct sk_buff *skb;

	while ((skb = skb_dequeue(&sk->sk_receive_queue))) {
		rcu_read_lock();
		note(sock_net(sk), skb);
		rcu_read_unlock();
		consume_skb(skb);
	}
}

static int set_option(struct socket *sock, int option, int value)
{
	return sock->ops->setsockopt(sock, SOL_NETLINK, option,
				     KERNEL_SOCKPTR(&value), sizeof(value));
}

/* A message was lost for want of memory. This may come with interrupts off. */
static void error_report(struct sock *sk)
{
	struct kstp_bridge *br;
	unsigned long ifindex;

	/* Netlink may have marked us congested, and would then send no more.
	 * Setting this option clears the mark, and does not sleep.
	 */
	set_option(sk->sk_socket, NETLINK_NO_ENOBUFS, 1);
	set_option(sk->sk_socket, NETLINK_NO_ENOBUFS, 0);
	WRITE_ONCE(sk->sk_err, 0);

	rcu_read_lock();
	xa_for_each(&kstp_net(sock_net(sk))->bridges, ifindex, br)
		if (!is_own_doing(br))
			kstp_work_add_everything(br);
	rcu_read_unlock();
}

/* Left to choose, netlink would give us the PID of whoever is making the
 * namespace, which that process may want for a socket of its own.
 */
static int bind_aside(struct socket *sock)
{
	struct sockaddr_nl address = { .nl_family = AF_NETLINK };
	int portid, err = -EADDRINUSE;

	for (portid = FIRST_PORTID; portid < -1 && err == -EADDRINUSE; portid++) {
		address.nl_pid = portid;
		err = kernel_bind(sock, (void *)&address, sizeof(address));
	}
	return err;
}

int kstp_listener_open(struct net *net, struct socket **sockp)
{
	struct socket *sock;
	int err;

	err = sock_create_kern(net, AF_NETLINK, SOCK_RAW, NETLINK_ROUTE, &sock);
	if (err)
		return err;

	sock->sk->sk_data_ready = data_ready;
	sock->sk->sk_error_report = error_report;
	err = bind_aside(sock) ?:
	      set_option(sock, NETLINK_ADD_MEMBERSHIP, RTNLGRP_LINK) ?:
	      set_option(sock, NETLINK_ADD_MEMBERSHIP, RTNLGRP_BRVLAN);
	if (err)
		sock_release(sock);
	else
		*sockp = sock;
	return err;
}

void kstp_listener_close(struct socket *sock)
{
	sock_release(sock);
}

/* SPDX-License-Identifier: GPL-2.0 */
#ifndef _KSTP_BRIDGE_LISTENER_H
#define _KSTP_BRIDGE_LISTENER_H

#include <linux/net.h>

int kstp_listener_open(struct net *net, struct socket **sockp);
void kstp_listener_close(struct socket *sock);

#endif /* _KSTP_BRIDGE_LISTENER_H */

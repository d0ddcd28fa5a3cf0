/* SPDX-License-Identifier: GPL-2.0 */
#ifndef _KSTP_BRIDGE_FRAMES_H
#define _KSTP_BRIDGE_FRAMES_H

#include "port.h"

bool kstp_frames_is_control(const struct sk_buff *skb);
bool kstp_frames_queue(void *host, void *host_port, const u8 *frame, size_t len,
		       u16 vid);
void kstp_frames_send(struct kstp_bridge *br) __must_hold(&br->lock);
void kstp_frames_replay_early(struct kstp_brport *port);
void kstp_frames_drop_early(struct kstp_brport *port);
int kstp_frames_sync_tap(struct kstp_brport *port);
void kstp_frames_untap(struct kstp_brport *port);
void kstp_frames_init(void);
void kstp_frames_exit(void);

#endif /* _KSTP_BRIDGE_FRAMES_H */

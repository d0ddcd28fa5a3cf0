/* SPDX-License-Identifier: GPL-2.0 */
/* The messages that only kstp ports exchange. Documentation/peering.md and
 * fast-hello.md have the formats.
 */
#ifndef _KSTP_CORE_ADDITIONS_WIRE_H
#define _KSTP_CORE_ADDITIONS_WIRE_H

#include "core/types.h"

enum kstp_wire_kind {
	KSTP_WIRE_KEEPALIVE,
	KSTP_WIRE_PROBE,
	KSTP_WIRE_MALFORMED,
	KSTP_WIRE_FOREIGN,	/* some other protocol's */
};

#define KSTP_FAST_GOODBYE	0x01
#define KSTP_FAST_HELD		0x02	/* the sender keeps the link down */
#define KSTP_FAST_NO_TRAILER	0x04	/* it does not need to see a trailer on BPDUs */

/* Fast hello. An end of a link is its bridge's address followed by its port number. */
struct kstp_fast_msg {
	u64 sender;		/* 0 if there is no message */
	u64 heard;		/* keepalives only; 0 is nobody */
	u16 interval;		/* milliseconds */
	u8 flags;
};

/* Flags of a probe and of an extension. */
#define KSTP_PEER_PER_VLAN	0x01	/* the sender is a PVST+ trunk */
#define KSTP_PEER_WANTED	0x02	/* probe: the sender wants to peer; else goodbye */
#define KSTP_PEER_RETRY		0x04	/* extension: answer, even if you have already */
#define KSTP_PEER_ASKS		0x08	/* extension: answer with SETTLED */
#define KSTP_PEER_SETTLED	0x10	/* extension: all the sender's blocks are in force */
#define KSTP_PEER_LEAVING	0x20	/* goodbye: the sender stops passing frames */

/* Says that the sender runs kstp. */
struct kstp_probe {
	u64 source;		/* decoded only: the frame's */
	u64 address;		/* the one that the sender's bridge was given */
	u32 nonce;		/* differs between bridges, even cloned ones */
	u16 port_number;
	u8 flags;
};

/* An extension's flags for one tree. */
#define KSTP_TREE_CONFIRM	0x01	/* see feasibility.c */
#define KSTP_TREE_PERMIT	0x02	/* see permit.c */
#define KSTP_TREE_ANSWERS	(KSTP_TREE_CONFIRM | KSTP_TREE_PERMIT)
#define KSTP_TREE_WANT_SHIFT	2	/* the same two, as questions */
#define KSTP_TREE_CLOSED	0x10	/* the sender discards until it has the permit */
#define KSTP_TREE_NEW_CHANGE	0x20	/* the TC flag stands for a new change */

/* Follows the BPDU in a frame to a peer. */
struct kstp_extension {
	u32 nonce;
	u32 sequence;
	u32 echo;
	u16 exit_epoch;
	u8 flags;
	u8 n_trees;
	u8 trees[1 + KSTP_MAX_MSTIS];	/* in the order of the BPDU's messages */
};

enum kstp_wire_kind kstp_wire_decode(const u8 *frame, size_t len,
				     struct kstp_fast_msg *keepalive, struct kstp_probe *probe);
/* These two are false if @bpdu has no such thing. */
bool kstp_extension_decode(const struct kstp_bpdu *bpdu, struct kstp_extension *extension);
bool kstp_trailer_decode(const struct kstp_bpdu *bpdu, struct kstp_fast_msg *msg);

/* These fill or extend a buffer of KSTP_FRAME_MAX bytes, and return the frame's length. */
size_t kstp_keepalive_encode(u8 *frame, const u8 *group_address,
			     const struct kstp_fast_msg *msg);
size_t kstp_probe_encode(u8 *frame, const u8 *group_address, const struct kstp_probe *probe);
size_t kstp_extension_append(u8 *frame, const struct kstp_extension *extension);
size_t kstp_trailer_append(u8 *frame, size_t len, const struct kstp_fast_msg *msg);

#endif /* _KSTP_CORE_ADDITIONS_WIRE_H */

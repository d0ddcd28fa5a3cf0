/* SPDX-License-Identifier: GPL-2.0 */
#undef TRACE_SYSTEM
#define TRACE_SYSTEM kstp

#if !defined(_KSTP_BRIDGE_TRACE_H) || defined(TRACE_HEADER_MULTI_READ)
#define _KSTP_BRIDGE_TRACE_H

#include <linux/tracepoint.h>

#include "bridge/port.h"

/* Enough for the header, and the CIST's part of an MST BPDU. */
#define TRACED_BYTES	120

DECLARE_EVENT_CLASS(kstp_bpdu,
		    TP_PROTO(const struct kstp_brport *port, const u8 *frame, size_t len,
			     u16 vid),
		    TP_ARGS(port, frame, len, vid),
		    TP_STRUCT__entry(__array(char, bridge, IFNAMSIZ)
				     __array(char, port, IFNAMSIZ)
				     __field(u16, vid)
				     __field(u16, len)
				     __dynamic_array(u8, frame, min_t(size_t, len, TRACED_BYTES))),
		    TP_fast_assign(strscpy(__entry->bridge, port->br->dev->name, IFNAMSIZ);
				   strscpy(__entry->port, port->dev->name, IFNAMSIZ);
				   __entry->vid = vid;
				   __entry->len = len;
				   memcpy(__get_dynamic_array(frame), frame,
					  __get_dynamic_array_len(frame));),
		    TP_printk("bridge=%s port=%s vid=%u len=%u frame=%s", __entry->bridge,
			      __entry->port, __entry->vid, __entry->len,
			      __print_hex_str(__get_dynamic_array(frame),
					      __get_dynamic_array_len(frame))));

DEFINE_EVENT(kstp_bpdu, kstp_bpdu_rx,
	     TP_PROTO(const struct kstp_brport *port, const u8 *frame, size_t len,
		      u16 vid),
	     TP_ARGS(port, frame, len, vid));

DEFINE_EVENT(kstp_bpdu, kstp_bpdu_tx,
	     TP_PROTO(const struct kstp_brport *port, const u8 *frame, size_t len,
		      u16 vid),
	     TP_ARGS(port, frame, len, vid));

TRACE_EVENT(kstp_transition,
	    TP_PROTO(const struct kstp_bridge *br, const struct kstp_brport *port,
		     u16 tree, const char *machine, const char *state),
	    TP_ARGS(br, port, tree, machine, state),
	    TP_STRUCT__entry(__array(char, bridge, IFNAMSIZ)
			     __array(char, port, IFNAMSIZ)
			     __field(u16, tree)
			     __array(char, machine, 24)
			     __array(char, state, 32)),
	    TP_fast_assign(strscpy(__entry->bridge, br->dev->name, IFNAMSIZ);
			   strscpy(__entry->port, port ? port->dev->name : "-", IFNAMSIZ);
			   __entry->tree = tree;
			   strscpy(__entry->machine, machine, sizeof(__entry->machine));
			   strscpy(__entry->state, state, sizeof(__entry->state));),
	    TP_printk("bridge=%s port=%s tree=%u machine=%s state=%s",
		      __entry->bridge, __entry->port, __entry->tree,
		      __entry->machine, __entry->state));

/* A state is in force, in the switch chip too. */
TRACE_EVENT(kstp_apply,
	    TP_PROTO(const struct kstp_brport *port, u16 tree, u8 state, int err),
	    TP_ARGS(port, tree, state, err),
	    TP_STRUCT__entry(__array(char, port, IFNAMSIZ)
			     __field(u16, tree)
			     __field(u8, state)
			     __field(int, err)),
	    TP_fast_assign(strscpy(__entry->port, port->dev->name, IFNAMSIZ);
			   __entry->tree = tree;
			   __entry->state = state;
			   __entry->err = err;),
	    TP_printk("port=%s tree=%u state=%s err=%d", __entry->port,
		      __entry->tree,
		      __print_symbolic(__entry->state, { 0, "discarding" },
				       { 1, "learning" }, { 2, "forwarding" }),
		      __entry->err));

/* How long the worker, or a notifier in its place, kept RTNL busy. */
TRACE_EVENT(kstp_rtnl_hold,
	    TP_PROTO(u64 ns),
	    TP_ARGS(ns),
	    TP_STRUCT__entry(__field(u64, ns)),
	    TP_fast_assign(__entry->ns = ns;),
	    TP_printk("ns=%llu", __entry->ns));

#endif /* _KSTP_BRIDGE_TRACE_H */

#undef TRACE_INCLUDE_PATH
#define TRACE_INCLUDE_PATH bridge
#undef TRACE_INCLUDE_FILE
#define TRACE_INCLUDE_FILE trace
#include <trace/define_trace.h>

/* SPDX-License-Identifier: GPL-2.0 */
#ifndef _KSTP_BRIDGE_WORKER_H
#define _KSTP_BRIDGE_WORKER_H

#include "port.h"

/* From any context. */
void kstp_work_wake(struct kstp_bridge *br);
void kstp_work_add(struct kstp_bridge *br, enum kstp_todo todo);
void kstp_work_add_port(struct kstp_brport *port);
void kstp_work_add_everything(struct kstp_bridge *br);
void kstp_work_mark_vlans(struct kstp_brport *port, u16 first, u16 last);
bool kstp_work_take_vlans(struct kstp_brport *port, u16 *first, u16 *last);

/* With RTNL. */
void kstp_work_retry(struct kstp_bridge *br, enum kstp_todo todo);
void kstp_work_retry_port(struct kstp_brport *port);
void kstp_work_postpone(struct kstp_bridge *br);
void kstp_work_forget(struct kstp_bridge *br);
void kstp_work_sync(struct kstp_bridge *br);
void kstp_work_serve(struct kstp_bridge *br);
void kstp_work_hurry(void);

int kstp_work_init(void);
void kstp_work_exit(void);

#endif /* _KSTP_BRIDGE_WORKER_H */

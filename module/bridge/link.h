/* SPDX-License-Identifier: GPL-2.0 */
#ifndef _KSTP_BRIDGE_LINK_H
#define _KSTP_BRIDGE_LINK_H

#include "port.h"

void kstp_link_read(struct kstp_brport *port, struct kstp_link *link);
void kstp_link_update(struct kstp_brport *port, struct kstp_link *link);
bool kstp_link_check(struct kstp_brport *port, bool going_down);
void kstp_link_add(struct kstp_brport *port);
void kstp_link_remove(struct kstp_brport *port);
void kstp_link_watch(void);
void kstp_link_exit(void);

#endif /* _KSTP_BRIDGE_LINK_H */

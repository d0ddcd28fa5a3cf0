/* SPDX-License-Identifier: GPL-2.0 */
#ifndef _KSTP_BRIDGE_LINK_H
#define _KSTP_BRIDGE_LINK_H

#include "core/api.h"

struct kstp_brport;

struct kstp_link_faults {
	int carrier_losses;	/* lock; the device's count when we last looked */
	bool failed;		/* an allocation or a state change failed */
};

/* With RTNL or RCU. */
bool kstp_link_close(struct kstp_brport *port, bool farewell);
bool kstp_link_check(struct kstp_brport *port);
bool kstp_link_is_edge(struct kstp_brport *port);

/* With RTNL. */
void kstp_link_read(struct kstp_brport *port, struct kstp_link *link);
void kstp_link_fail(struct kstp_brport *port, const char *what, int err);
void kstp_link_clear_failure(struct kstp_brport *port);

/* With the bridge's lock. The caller runs the core. */
void kstp_link_update(struct kstp_brport *port, struct kstp_link *link);
void kstp_link_update_address(struct kstp_brport *port);
void kstp_link_take_down(struct kstp_brport *port);

#endif /* _KSTP_BRIDGE_LINK_H */

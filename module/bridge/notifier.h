/* SPDX-License-Identifier: GPL-2.0 */
#ifndef _KSTP_BRIDGE_NOTIFIER_H
#define _KSTP_BRIDGE_NOTIFIER_H

int kstp_notifier_init(void);
void kstp_notifier_exit(void);

#endif /* _KSTP_BRIDGE_NOTIFIER_H */

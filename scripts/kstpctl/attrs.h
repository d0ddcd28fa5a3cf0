/* SPDX-License-Identifier: GPL-2.0 */
#ifndef KSTPCTL_ATTRS_H
#define KSTPCTL_ATTRS_H

#include <linux/kstp.h>

enum attr_kind { NUMBER, BOOL, ENUM, FLAGS, NAME, ID, DIGEST, SET, INSTANCE };

struct attr {
	const char *key;
	enum attr_kind kind;
	const char *const *names;
};

extern const struct attr attrs[KSTP_A_MAX + 1];

#endif

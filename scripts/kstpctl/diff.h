/* SPDX-License-Identifier: GPL-2.0 */
#ifndef KSTPCTL_DIFF_H
#define KSTPCTL_DIFF_H

#include "config.h"

int device_diff(struct requests *steps, const struct device *from,
		const struct device *to);

#endif

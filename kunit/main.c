// SPDX-License-Identifier: GPL-2.0
/* kstp_kunit.ko has nothing to set up: KUnit runs its suites as it loads. */
#include <kunit/test.h>
#include <linux/module.h>

MODULE_DESCRIPTION("KUnit tests of kstp's protocol core");
MODULE_LICENSE("GPL");

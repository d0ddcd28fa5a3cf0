/* SPDX-License-Identifier: GPL-2.0 */
/* Ignores agreements that cannot answer our present proposal. */
#ifndef _KSTP_CORE_ADDITIONS_AGREEMENT_CHECK_H
#define _KSTP_CORE_ADDITIONS_AGREEMENT_CHECK_H

#include "core/types.h"

bool kstp_agreement_is_current(const struct kstp_member *m, const struct kstp_msg *msg);

#endif /* _KSTP_CORE_ADDITIONS_AGREEMENT_CHECK_H */

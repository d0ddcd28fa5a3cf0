// SPDX-License-Identifier: GPL-2.0
/* Ignores an agreement that arrives before the port has said that it is designated.
 *
 * The hold count can keep that BPDU back. The agreement then dates from an earlier role,
 * and promises nothing. Its sender may be designated by now, and be opening on an
 * agreement of ours that is just as old. A peer's agreements need no check, as a port
 * also needs its permit.
 */

#include "core/switch.h"

bool kstp_agreement_is_current(const struct kstp_member *m, const struct kstp_msg *msg)
{
	if (!kstp_has_addition(m->tree->sw, KSTP_ADD_AGREEMENT_CHECK) ||
	    kstp_uses_permits(kstp_iport_of(m)))
		return true;

	return m->prt.role != KSTP_ROLE_DESIGNATED || kstp_msg_role(msg) == KSTP_WIRE_DESIGNATED ||
	       kstp_told_designated(m);
}

/* SPDX-License-Identifier: GPL-2.0 */
/* Port Information, 13.35. */
#ifndef _KSTP_CORE_STANDARD_INFORMATION_H
#define _KSTP_CORE_STANDARD_INFORMATION_H

#include "core/types.h"

enum kstp_info_is {
	KSTP_INFO_DISABLED,
	KSTP_INFO_AGED,
	KSTP_INFO_MINE,
	KSTP_INFO_RECEIVED,
};

struct kstp_information {
	struct kstp_vector priority;	/* portPriority and portTimes */
	u32 rcvd_info_while;
	u8 is;				/* infoIs */
	bool agreed:1;
	bool disputed:1;
	bool mastered:1;
	bool proposed:1;
};

struct kstp_iport_information {
	bool info_internal;
};

struct kstp_tree_information {
	u16 n_mastered;
};

void kstp_info_disabled(struct kstp_member *m);
void kstp_info_aged(struct kstp_member *m);
void kstp_info_expired(struct kstp_member *m);
bool kstp_info_is_too_old(const struct kstp_member *m, const struct kstp_times *times);
void kstp_warn_too_far(struct kstp_switch *sw, const struct kstp_times *times);
void kstp_info_update(struct kstp_member *m, const struct kstp_vector *designated);
void kstp_info_receive(struct kstp_member *m, struct kstp_msg *msg);

#endif /* _KSTP_CORE_STANDARD_INFORMATION_H */

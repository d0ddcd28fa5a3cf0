/* SPDX-License-Identifier: GPL-2.0 */
#ifndef _KSTP_CONTROL_FIELDS_H
#define _KSTP_CONTROL_FIELDS_H

#include "view.h"

enum kstp_kind {
	KSTP_KIND_U32,
	KSTP_KIND_U64,
	KSTP_KIND_ID,
	KSTP_KIND_IFNAME,
	KSTP_KIND_NAME,		/* a region's */
	KSTP_KIND_DIGEST,
};

/**
 * struct kstp_values - what a 32-bit field may hold
 * @min: the least
 * @max: the most
 * @step: all are multiples of this, unless it is 0
 * @names: what sysfs calls each, or NULL
 * @zero: what sysfs calls 0, if that is allowed below @min
 * @refusal: the sentence for any other; NULL if the field is only read
 */
struct kstp_values {
	u32 min;
	u32 max;
	u32 step;
	const char *const *names;
	const char *zero;
	const char *refusal;
};

struct kstp_field {
	const char *file;	/* in sysfs, or NULL */
	const struct kstp_values *values;
	u16 offset;		/* in the view */
	u8 attr;		/* in netlink */
	u8 kind;
};

/* Each ends with a field that has no attribute. */
extern const struct kstp_field kstp_bridge_fields[];
extern const struct kstp_field kstp_port_fields[];
extern const struct kstp_field kstp_tree_fields[];
extern const struct kstp_field kstp_member_fields[];
extern const struct kstp_field kstp_record_fields[];

static inline bool kstp_field_is_setting(const struct kstp_field *field)
{
	return field->values && field->values->refusal;
}

const struct kstp_field *kstp_field_find(const struct kstp_field *fields, int attr);
int kstp_field_check(const struct kstp_field *field, u32 value,
		     struct netlink_ext_ack *extack);
int kstp_field_set(const struct kstp_field *field, void *draft, u32 value,
		   struct netlink_ext_ack *extack);
int kstp_field_set_name(struct kstp_br_draft *draft, const void *name, size_t len,
			struct netlink_ext_ack *extack);
int kstp_field_tree_entry(const struct kstp_field *field, u32 tree, u32 value,
			  struct kstp_tree_entry *entry,
			  struct netlink_ext_ack *extack);

#endif /* _KSTP_CONTROL_FIELDS_H */

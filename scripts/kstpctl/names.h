/* SPDX-License-Identifier: GPL-2.0 */
#ifndef KSTPCTL_NAMES_H
#define KSTPCTL_NAMES_H

#include <stdint.h>

/* The names of the family's enums and flags, by value, ending in NULL. */
extern const char *const protocol_names[];
extern const char *const owner_names[];
extern const char *const role_names[];
extern const char *const state_names[];
extern const char *const cost_table_names[];
extern const char *const edge_names[];
extern const char *const link_type_names[];
extern const char *const duplex_names[];
extern const char *const blocker_names[];
extern const char *const wait_names[];
extern const char *const fast_state_names[];
extern const char *const event_names[];
extern const char *const cause_names[];
extern const char *const mismatch_names[];
extern const char *const warning_names[];
extern const char *const switch_names[];

const char *name_of(const char *const *names, uint32_t value);

#endif

/* SPDX-License-Identifier: GPL-2.0 */
#ifndef KSTPCTL_TREE_H
#define KSTPCTL_TREE_H

#include "object.h"

/* Facts about trees and their ports that more than one view needs. A "row" is
 * a port's part in one tree.
 */
bool tree_name(char name[static 32], json_object *bridge, uint32_t id);
void tree_vlans(struct idset *vlans, json_object *bridge, uint32_t id);

bool is_held(json_object *row);
bool is_blocked(json_object *row);
bool is_waiting(json_object *row);
bool has_fallen_back(json_object *bridge, json_object *row);
const char *wait_reason(json_object *row);

#endif

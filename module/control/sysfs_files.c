// SPDX-License-Identifier: GPL-2.0
/* The files in each sysfs directory, and what reading and writing them does. */

#include "bridge/owner.h"
#include "sysfs.h"
#include "text.h"

static ssize_t show_bridge(const struct kstp_subject *subject,
			   const struct kstp_field *field, char *buf)
{
	struct kstp_bridge_view view;

	kstp_view_bridge(subject->br, &view);
	return kstp_text_show(buf, field, &view);
}

static ssize_t show_port(const struct kstp_subject *subject,
			 const struct kstp_field *field, char *buf)
{
	struct kstp_port_view view;

	kstp_view_port(subject->port, &view);
	return kstp_text_show(buf, field, &view);
}

static bool view_tree(const struct kstp_subject *subject,
		      struct kstp_tree_view *view)
{
	int tree = kstp_view_tree(subject->br, max(subject->tree, 0), view);

	return tree >= 0 && (subject->tree < 0 || tree == subject->tree);
}

static ssize_t show_tree(const struct kstp_subject *subject,
			 const struct kstp_field *field, char *buf)
{
	struct kstp_tree_view view;

	if (!view_tree(subject, &view))
		return -ENODATA;
	return kstp_text_show(buf, field, &view);
}

static ssize_t show_tree_priority(const struct kstp_subject *subject,
				  const struct kstp_field *field, char *buf)
{
	struct kstp_tree_view view;

	if (!subject->tree)
		return show_bridge(subject, field, buf);
	if (!view_tree(subject, &view))
		return -ENODATA;
	return sysfs_emit(buf, "%llu\n", (view.status.bridge_id >> 48) & 0xf000);
}

static ssize_t show_member(const struct kstp_subject *subject,
			   const struct kstp_field *field, char *buf)
{
	struct kstp_member_status view;

	if (kstp_view_member(subject->port, 0, &view) < 0)
		return -ENODATA;
	return kstp_text_show(buf, field, &view);
}

static ssize_t show_vlans(const struct kstp_subject *subject,
			  const struct kstp_field *field, char *buf)
{
	return kstp_text_show_vlans(buf, subject->br, subject->tree);
}

static ssize_t show_map(const struct kstp_subject *subject,
			const struct kstp_field *field, char *buf)
{
	return kstp_text_show_map(buf, rcu_dereference(subject->br->map));
}

static ssize_t show_entries(const struct kstp_subject *subject,
			    const struct kstp_field *field, char *buf)
{
	struct xarray *settings = subject->port ? &subject->port->tree_settings :
						  &subject->br->tree_settings;

	return kstp_text_show_entries(buf, settings,
				      field->attr == KSTP_A_ADMIN_COST ?
				      KSTP_TREE_COST : KSTP_TREE_PRIORITY);
}

/* An edit may be applied more than once, and parsing cuts the text up. */
static char *fresh_copy(const struct kstp_write *write)
{
	return memcpy(write->copy, write->text, strlen(write->text) + 1);
}

static int apply_value(const struct kstp_edit *edit, void *draft)
{
	const struct kstp_write *write = edit->context;
	u32 value;

	if (kstp_text_value(write->field, fresh_copy(write), &value)) {
		edit->extack->_msg = write->field->values->refusal;
		return -EINVAL;
	}
	return kstp_field_set(write->field, draft, value, edit->extack);
}

static int apply_name(const struct kstp_edit *edit, void *draft)
{
	const struct kstp_write *write = edit->context;
	size_t len = strlen(write->text);

	if (len && write->text[len - 1] == '\n')
		len--;
	return kstp_field_set_name(draft, write->text, len, edit->extack);
}

static int apply_map(const struct kstp_edit *edit, void *data)
{
	const struct kstp_write *write = edit->context;
	struct kstp_br_draft *draft = data;
	int err;

	err = kstp_text_map(fresh_copy(write), draft->map);
	if (err)
		NL_SET_ERR_MSG_MOD(edit->extack,
				   "A map looks like 1:10,20-29;2:30, with numbers from 1 to 4094 and each VLAN once");
	return err;
}

static int edit_bridge(struct kstp_write *write,
		       int (*apply)(const struct kstp_edit *edit, void *draft))
{
	const struct kstp_edit edit = {
		.apply = apply,
		.context = write,
		.extack = &write->extack,
	};

	return kstp_br_edit(write->net, write->ifindex, &edit);
}

static int store_bridge(struct kstp_write *write)
{
	return edit_bridge(write, write->field->kind == KSTP_KIND_NAME ?
				  apply_name : apply_value);
}

static int store_map(struct kstp_write *write)
{
	return edit_bridge(write, apply_map);
}

static int store_tree_priority(struct kstp_write *write)
{
	struct kstp_tree_entry entry;
	const struct kstp_edit edit = {
		.trees = &entry,
		.n_trees = 1,
		.extack = &write->extack,
	};
	u32 value = KSTP_UNSET;

	if (!write->tree)
		return store_bridge(write);
	if (!sysfs_streq(write->text, "auto") &&
	    kstp_text_value(write->field, write->copy, &value))
		return -EINVAL;

	return kstp_field_tree_entry(write->field, write->tree, value, &entry,
				     edit.extack) ?:
	       kstp_br_edit(write->net, write->ifindex, &edit);
}

static int store_port(struct kstp_write *write)
{
	int attr = write->field->attr;
	struct kstp_tree_entry cist;
	const struct kstp_edit edit = {
		.apply = apply_value,
		.context = write,
		.trees = &cist,
		.n_trees = attr == KSTP_A_PRIORITY || attr == KSTP_A_ADMIN_COST,
		.extack = &write->extack,
	};

	kstp_field_tree_entry(write->field, 0, KSTP_UNSET, &cist, edit.extack);
	return kstp_brport_edit(write->net, write->ifindex, &edit);
}

/* These two read what is in use, and take what is wanted. */
static int store_cost_or_edge(struct kstp_write *write)
{
	write->field = kstp_field_find(kstp_port_fields,
				       write->field->attr == KSTP_A_COST ?
				       KSTP_A_ADMIN_COST : KSTP_A_ADMIN_EDGE);
	return store_port(write);
}

static int store_entries(struct kstp_write *write,
			 int (*run)(struct net *net, int ifindex,
				    const struct kstp_edit *edit))
{
	/* The shortest entry is "1:0;". */
	size_t max = strlen(write->text) / 4 + 1;
	struct kstp_edit edit = { .extack = &write->extack };
	struct kstp_tree_entry *entries;
	int n, i;

	entries = kvmalloc_array(max, sizeof(*entries), GFP_KERNEL);
	if (!entries)
		return -ENOMEM;

	n = kstp_text_entries(write->field, write->copy, entries, max, edit.extack);
	for (i = 0; i < n; i++) {
		if (run == kstp_br_edit && !entries[i].tree) {
			NL_SET_ERR_MSG_MOD(edit.extack, "Tree 0 has the bridge's own priority");
			n = -ERANGE;
		}
	}

	edit.trees = entries;
	edit.n_trees = n;
	if (n >= 0)
		n = run(write->net, write->ifindex, &edit);
	kvfree(entries);
	return n;
}

static int store_bridge_entries(struct kstp_write *write)
{
	return store_entries(write, kstp_br_edit);
}

static int store_port_entries(struct kstp_write *write)
{
	return store_entries(write, kstp_brport_edit);
}

static int store_command(struct kstp_write *write,
			 void (*command)(struct kstp_port *port))
{
	if (!sysfs_streq(write->text, "1"))
		return -EINVAL;
	return kstp_brport_command(write->net, write->ifindex, command,
				   &write->extack);
}

static int store_mcheck(struct kstp_write *write)
{
	return store_command(write, kstp_port_mcheck);
}

static int store_clear(struct kstp_write *write)
{
	return store_command(write, kstp_port_clear);
}

static int store_claim(struct kstp_write *write)
{
	bool claim = sysfs_streq(write->text, "1");
	struct kstp_bridge *br;
	int err;

	if (!claim && !sysfs_streq(write->text, "0"))
		return -EINVAL;

	rcu_read_lock();
	br = kstp_br_find(write->net, write->ifindex);
	err = br ? kstp_owner_claim(br, claim) : -ENODEV;
	rcu_read_unlock();
	return err;
}

#define FILE(_name, _field, _show, _store) \
	((struct kstp_file){ .attr.attr.name = _name, .field = _field, \
			     .show = _show, .store = _store })

static struct kstp_file *add_fields(struct kstp_file *file,
				    const struct kstp_field *fields,
				    kstp_show_fn *show, kstp_store_fn *store)
{
	const struct kstp_field *field;

	for (field = fields; field->attr; field++) {
		if (!field->file)
			continue;

		*file = FILE(field->file, field, show, NULL);
		if (kstp_field_is_setting(field) || field->attr == KSTP_A_MST_NAME)
			file->store = store;
		if (field->attr == KSTP_A_COST || field->attr == KSTP_A_EDGE)
			file->store = store_cost_or_edge;
		file++;
	}
	return file;
}

static struct kstp_file *add_port_files(struct kstp_file *file)
{
	const struct kstp_field *fields = kstp_port_fields;

	file = add_fields(file, fields, show_port, store_port);
	file = add_fields(file, kstp_member_fields, show_member, NULL);
	*file++ = FILE("tree_priority", kstp_field_find(fields, KSTP_A_PRIORITY),
		       show_entries, store_port_entries);
	*file++ = FILE("tree_cost", kstp_field_find(fields, KSTP_A_ADMIN_COST),
		       show_entries, store_port_entries);
	*file++ = FILE("mcheck", NULL, NULL, store_mcheck);
	*file++ = FILE("clear", NULL, NULL, store_clear);
	return file;
}

size_t __init kstp_sysfs_files(enum kstp_dir dir, struct kstp_file *files)
{
	const struct kstp_field *priority = kstp_field_find(kstp_bridge_fields,
							    KSTP_A_PRIORITY);
	struct kstp_file *file = files;

	if (dir == KSTP_DIR_PORT)
		return add_port_files(file) - files;

	file = add_fields(file, kstp_tree_fields, show_tree, NULL);
	if (dir == KSTP_DIR_TREE) {
		*file++ = FILE("priority", priority, show_tree_priority,
			       store_tree_priority);
		*file++ = FILE("vlans", NULL, show_vlans, NULL);
	} else {
		file = add_fields(file, kstp_bridge_fields, show_bridge, store_bridge);
		*file++ = FILE("mst_map", NULL, show_map, store_map);
		*file++ = FILE("tree_priority", priority, show_entries,
			       store_bridge_entries);
		*file++ = FILE("claim", NULL, NULL, store_claim);
	}
	return file - files;
}

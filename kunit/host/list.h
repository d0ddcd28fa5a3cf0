/* SPDX-License-Identifier: GPL-2.0 */
/* The kernel's lists, for userspace. */
#ifndef _KSTP_HOST_LIST_H
#define _KSTP_HOST_LIST_H

struct list_head {
	struct list_head *next;
	struct list_head *prev;
};

#define LIST_HEAD(name) struct list_head name = { &(name), &(name) }

static inline void INIT_LIST_HEAD(struct list_head *head)
{
	*head = (struct list_head) { head, head };
}

static inline bool list_empty(const struct list_head *head)
{
	return head->next == head;
}

static inline bool list_is_last(const struct list_head *node, const struct list_head *head)
{
	return node->next == head;
}

static inline bool list_is_singular(const struct list_head *head)
{
	return !list_empty(head) && head->next == head->prev;
}

static inline void list_add(struct list_head *node, struct list_head *after)
{
	*node = (struct list_head) { after->next, after };
	node->next->prev = node;
	after->next = node;
}

static inline void list_add_tail(struct list_head *node, struct list_head *before)
{
	list_add(node, before->prev);
}

static inline void list_del(struct list_head *node)
{
	node->prev->next = node->next;
	node->next->prev = node->prev;
	*node = (struct list_head) {};
}

static inline void list_del_init(struct list_head *node)
{
	list_del(node);
	INIT_LIST_HEAD(node);
}

static inline void list_move(struct list_head *node, struct list_head *after)
{
	list_del(node);
	list_add(node, after);
}

static inline void list_move_tail(struct list_head *node, struct list_head *before)
{
	list_del(node);
	list_add_tail(node, before);
}

#define list_entry(node, type, member)		container_of(node, type, member)
#define list_first_entry(head, type, member)	list_entry((head)->next, type, member)
#define list_last_entry(head, type, member)	list_entry((head)->prev, type, member)
#define list_first_entry_or_null(head, type, member) \
	(list_empty(head) ? NULL : list_first_entry(head, type, member))

#define LIST_STEP(at, node, member)	list_entry(node, typeof(*(at)), member)
#define LIST_WALK(at, head, member, way)					\
	for (at = LIST_STEP(at, (head)->way, member); &at->member != (head);	\
	     at = LIST_STEP(at, at->member.way, member))

#define list_for_each_entry(at, head, member)		LIST_WALK(at, head, member, next)
#define list_for_each_entry_reverse(at, head, member)	LIST_WALK(at, head, member, prev)
#define list_for_each_entry_safe(at, then, head, member)				\
	for (at = LIST_STEP(at, (head)->next, member);					\
	     &at->member != (head) && (then = LIST_STEP(at, at->member.next, member));	\
	     at = then)

#endif /* _KSTP_HOST_LIST_H */

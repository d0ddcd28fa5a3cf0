// SPDX-License-Identifier: GPL-2.0
/* A simulation's memory, clock and source of chance. */
#include <linux/sched.h>
#include <linux/slab.h>

#include "sim.h"

#define MAX_STEPS_AT_ONCE	1000000

struct block {
	struct list_head node;
	u64 data[];
};

static void destroy(void *data)
{
	struct block *block, *next;
	struct sim *sim = data;
	struct sim_port *port;
	unsigned int i;

	for (i = 0; i < sim->n_bridges; i++) {
		if (sim->bridges[i]->core)
			kstp_switch_free(sim->bridges[i]->core);
		sim_for_each_port(port, sim->bridges[i]) {
			sim_frames_free(&port->queue);
			sim_frames_free(&port->log);
		}
	}
	sim_frames_free(&sim->outbox);
	if (sim->objects)
		sim_fail(sim, "the core leaked %ld objects", sim->objects);
	list_for_each_entry_safe(block, next, &sim->memory, node)
		kfree(block);
	kfree(sim);
}

/* It lasts until sim_free() or the end of the test. */
struct sim *sim_new(struct kunit *test)
{
	struct sim *sim = kzalloc(sizeof(*sim), GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(test, sim);
	sim->test = test;
	sim->epoch = 1000000;
	sim->now = sim->epoch;
	INIT_LIST_HEAD(&sim->timers);
	INIT_LIST_HEAD(&sim->memory);
	INIT_LIST_HEAD(&sim->outbox);
	KUNIT_ASSERT_EQ(test, kunit_add_action_or_reset(test, destroy, sim), 0);
	return sim;
}

void sim_free(struct sim *sim)
{
	kunit_release_action(sim->test, destroy, sim);
}

void *sim_alloc(struct sim *sim, size_t size)
{
	struct block *block = kzalloc(sizeof(*block) + size, GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(sim->test, block);
	list_add(&block->node, &sim->memory);
	return block->data;
}

/* Only the first failure is told: the clock stops there. */
void sim_fail(struct sim *sim, const char *format, ...)
{
	char text[256];
	va_list args;

	if (sim->failed)
		return;
	sim->failed = true;
	va_start(args, format);
	vsnprintf(text, sizeof(text), format, args);
	va_end(args);
	KUNIT_FAIL(sim->test, "%sat %llu ms: %s", sim->label,
		   sim->now - sim->epoch, text);
}

/* SplitMix64, so that a seed means the same in every build. */
u32 sim_random(struct sim *sim, u32 below)
{
	u64 z;

	sim->random += 0x9e3779b97f4a7c15ULL;
	z = sim->random;
	z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9ULL;
	z = (z ^ (z >> 27)) * 0x94d049bb133111ebULL;
	return (((z ^ (z >> 31)) >> 32) * below) >> 32;
}

void sim_timer_init(struct sim_timer *timer, void (*fire)(struct sim_timer *))
{
	INIT_LIST_HEAD(&timer->node);
	timer->at = KSTP_NEVER;
	timer->fire = fire;
}

/* Timers that are due together fire in the order in which they were set. */
void sim_timer_set(struct sim *sim, struct sim_timer *timer, u64 at)
{
	struct sim_timer *later;

	at = max(at, sim->now);
	if (timer->at == at)
		return;
	list_del_init(&timer->node);
	timer->at = at;
	if (at == KSTP_NEVER)
		return;
	list_for_each_entry(later, &sim->timers, node)
		if (later->at > at)
			break;
	list_add_tail(&timer->node, &later->node);
}

/* Does the next thing that is due by @until; false if there is none. */
bool sim_step(struct sim *sim, u64 until)
{
	struct sim_timer *timer;

	timer = list_first_entry_or_null(&sim->timers, struct sim_timer, node);
	if (sim->failed || !timer || timer->at > until)
		return false;
	sim->now = timer->at;
	sim_timer_set(sim, timer, KSTP_NEVER);
	timer->fire(timer);
	return true;
}

void sim_run(struct sim *sim, u32 ms)
{
	u64 until = sim->now + ms, then = sim->now;
	unsigned int steps = 0;

	while (sim_step(sim, until)) {
		steps = sim->now == then ? steps + 1 : 0;
		then = sim->now;
		if (steps > MAX_STEPS_AT_ONCE)
			sim_fail(sim, "the work never ends");
	}
	sim->now = until;
	cond_resched();
}

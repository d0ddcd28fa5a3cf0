// SPDX-License-Identifier: GPL-2.0
/*
 * Send numbered frames from one interface at a steady pace, receive them on
 * another, and report as JSON how many were lost or came twice, and the
 * longest silence. Arrivals are timed by the kernel. The sender never depends
 * on the receiver, and both stay bounded in a broadcast storm.
 */
#include <arpa/inet.h>
#include <err.h>
#include <errno.h>
#include <getopt.h>
#include <linux/if_packet.h>
#include <net/ethernet.h>
#include <net/if.h>
#include <sched.h>
#include <signal.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/socket.h>
#include <time.h>
#include <unistd.h>

#define ETH_P_EXPERIMENT	0x88b5
#define NS_PER_US		1000LL
#define NS_PER_S		1000000000LL
#define MAX_FRAMES		(1L << 24)
#define BATCH			64
#define STORM			1000	/* duplicates at which to give up */
#define LINGER_NS		(20000 * NS_PER_US)

struct payload {
	uint32_t stream;
	uint32_t number;
};

struct endpoint {
	int fd;
	uint8_t address[ETH_ALEN];
};

static struct {
	long interval_us, count, vlan, at, until;
	const char *link;
	bool link_up, aside, unicast, no_learn, ready;
} opt = { .interval_us = 1000, .count = MAX_FRAMES, .at = -1 };

static struct {
	long sent, received, duplicates, highest, streak;
	int64_t last_arrival, longest_silence;
	uint8_t seen[MAX_FRAMES / 8];
} tally = { .highest = -1 };

static sigset_t stop_signals;
static bool stopped;
static uint32_t stream;

static const char usage[] =
	"Usage: kstp-traffic [OPTION]... FROM TO\n"
	"  --interval US  between frames; default 1000\n"
	"  --count N      stop after N frames; default: at SIGTERM\n"
	"  --unicast      send to TO's address, after one broadcast from TO\n"
	"  --no-learn     leave that broadcast out\n"
	"  --vlan ID      tag the frames\n"
	"  --down DEV     set DEV down before frame --at N\n"
	"  --up DEV       set DEV up before frame --at N\n"
	"  --aside        have another process do that, and go on sending meanwhile\n"
	"  --until N      stop once N frames in a row have arrived, after frame --at\n"
	"  --ready        print an empty line once the first frame has left";

static int64_t to_ns(const struct timespec *ts)
{
	return ts->tv_sec * NS_PER_S + ts->tv_nsec;
}

/* Socket timestamps are on the real-time clock. */
static int64_t now(void)
{
	struct timespec ts;

	clock_gettime(CLOCK_REALTIME, &ts);
	return to_ns(&ts);
}

static void sleep_until(int64_t ns)
{
	int64_t left = ns - now();
	struct timespec ts = {};

	if (left > 0)
		ts = (struct timespec){ left / NS_PER_S, left % NS_PER_S };
	if (sigtimedwait(&stop_signals, NULL, &ts) > 0)
		stopped = true;
}

static void device_ioctl(int fd, unsigned long request, const char *name, struct ifreq *ifr)
{
	snprintf(ifr->ifr_name, sizeof(ifr->ifr_name), "%s", name);
	if (ioctl(fd, request, ifr))
		err(2, "%s", name);
}

static struct endpoint open_endpoint(const char *name, uint16_t protocol)
{
	struct sockaddr_ll sll = { .sll_family = AF_PACKET, .sll_protocol = htons(protocol) };
	struct endpoint end = { .fd = socket(AF_PACKET, SOCK_RAW | SOCK_NONBLOCK, 0) };
	int on = 1, buffer = 16 << 20;
	struct ifreq ifr;

	if (end.fd < 0)
		err(2, "packet socket");
	device_ioctl(end.fd, SIOCGIFHWADDR, name, &ifr);
	memcpy(end.address, ifr.ifr_hwaddr.sa_data, ETH_ALEN);
	device_ioctl(end.fd, SIOCGIFINDEX, name, &ifr);
	sll.sll_ifindex = ifr.ifr_ifindex;
	if (setsockopt(end.fd, SOL_SOCKET, SO_TIMESTAMPNS, &on, sizeof(on)) ||
	    setsockopt(end.fd, SOL_SOCKET, SO_RCVBUFFORCE, &buffer, sizeof(buffer)) ||
	    bind(end.fd, (struct sockaddr *)&sll, sizeof(sll)))
		err(2, "%s", name);
	return end;
}

/* Returns true in the parent. */
static bool start_child(void)
{
	pid_t child = fork();

	if (child < 0)
		err(2, "fork");
	return child;
}

/* The kernel waits for RCU meanwhile, which on a busy processor can take many frames' time. */
static void set_link(int fd)
{
	struct ifreq ifr;

	if (opt.aside && start_child())
		return;
	device_ioctl(fd, SIOCGIFFLAGS, opt.link, &ifr);
	ifr.ifr_flags = (ifr.ifr_flags & ~IFF_UP) | (opt.link_up ? IFF_UP : 0);
	device_ioctl(fd, SIOCSIFFLAGS, opt.link, &ifr);
	if (opt.aside)
		_exit(0);
}

/* A NULL destination is broadcast. A frame that cannot be sent counts as lost. */
static void transmit(const struct endpoint *from, const uint8_t *to, struct payload payload)
{
	uint16_t types[] = { htons(ETH_P_8021Q), htons(opt.vlan), htons(ETH_P_EXPERIMENT) };
	size_t skip = opt.vlan ? 0 : 2, length = sizeof(types) - skip * sizeof(*types);
	uint8_t frame[ETH_ZLEN] = { 0xff, 0xff, 0xff, 0xff, 0xff, 0xff };

	if (to)
		memcpy(frame, to, ETH_ALEN);
	memcpy(frame + ETH_ALEN, from->address, ETH_ALEN);
	memcpy(frame + 2 * ETH_ALEN, types + skip, length);
	memcpy(frame + 2 * ETH_ALEN + length, &payload, sizeof(payload));
	if (send(from->fd, frame, sizeof(frame), 0) < 0 &&
	    errno != ENOBUFS && errno != ENETDOWN && errno != EAGAIN && errno != ENXIO)
		err(2, "send");
}

static void note_silence(int64_t end)
{
	if (end - tally.last_arrival > tally.longest_silence)
		tally.longest_silence = end - tally.last_arrival;
	tally.last_arrival = end;
}

static void count(long number, int64_t arrival)
{
	if (tally.seen[number / 8] & 1 << number % 8) {
		tally.duplicates++;
		return;
	}
	tally.seen[number / 8] |= 1 << number % 8;
	tally.received++;
	note_silence(arrival);
	if (number <= tally.highest)
		return;
	tally.streak = number == tally.highest + 1 && number > opt.at ? tally.streak + 1 : 0;
	tally.highest = number;
}

/* The kernel has taken any VLAN tag off. Returns false when nothing waits. */
static bool receive(int fd)
{
	struct cmsghdr control[4];
	uint8_t frame[ETH_ZLEN];
	struct iovec iov = { frame, sizeof(frame) };
	struct msghdr msg = {
		.msg_iov = &iov, .msg_iovlen = 1,
		.msg_control = control, .msg_controllen = sizeof(control),
	};
	struct payload payload;
	struct timespec ts;

	if (recvmsg(fd, &msg, 0) < (ssize_t)(ETH_HLEN + sizeof(payload)))
		return false;
	memcpy(&payload, frame + ETH_HLEN, sizeof(payload));
	memcpy(&ts, CMSG_DATA(control), sizeof(ts));
	if (payload.stream == stream && payload.number < (uint32_t)tally.sent)
		count(payload.number, to_ns(&ts));
	return true;
}

static void drain(int fd, long limit)
{
	while (limit-- && receive(fd))
		;
}

static bool finished(void)
{
	return tally.sent >= opt.count || tally.duplicates >= STORM ||
	       (opt.until && tally.streak >= opt.until);
}

static void run(const struct endpoint *from, const struct endpoint *to)
{
	int64_t next = now(), last_sent = next;

	tally.last_arrival = next;
	while (!stopped && !finished()) {
		sleep_until(next);
		if (opt.link && tally.sent == opt.at)
			set_link(from->fd);
		last_sent = now();
		transmit(from, opt.unicast ? to->address : NULL,
			 (struct payload){ stream, tally.sent++ });
		if (opt.ready && tally.sent == 1 && write(STDOUT_FILENO, "\n", 1) < 0)
			err(2, "write");
		drain(to->fd, BATCH);

		/* After a delay, keep the pace rather than catch up in a burst. */
		next += opt.interval_us * NS_PER_US;
		if (next < last_sent)
			next = last_sent + opt.interval_us * NS_PER_US;
	}
	sleep_until(now() + LINGER_NS);
	drain(to->fd, tally.sent + STORM);
	note_silence(last_sent);
}

static long in_range(const char *name, long min, long max)
{
	char *end;
	long value = strtol(optarg, &end, 10);

	if (end == optarg || *end || value < min || value > max)
		errx(2, "--%s takes a number from %ld to %ld", name, min, max);
	return value;
}

static void parse_option(int letter)
{
	switch (letter) {
	case 'i':
		opt.interval_us = in_range("interval", 1, 60000000);
		break;
	case 'c':
		opt.count = in_range("count", 1, MAX_FRAMES);
		break;
	case 'v':
		opt.vlan = in_range("vlan", 1, 4094);
		break;
	case 'a':
		opt.at = in_range("at", 0, MAX_FRAMES);
		break;
	case 't':
		opt.until = in_range("until", 1, MAX_FRAMES);
		break;
	case 'D':
	case 'U':
		opt.link = optarg;
		opt.link_up = letter == 'U';
		break;
	case 's':
		opt.aside = true;
		break;
	case 'u':
		opt.unicast = true;
		break;
	case 'n':
		opt.no_learn = true;
		break;
	case 'r':
		opt.ready = true;
		break;
	default:
		errx(2, "%s", usage);
	}
}

static void parse_options(int argc, char **argv)
{
	static const struct option options[] = {
		{ "interval", required_argument, NULL, 'i' },
		{ "count", required_argument, NULL, 'c' },
		{ "vlan", required_argument, NULL, 'v' },
		{ "at", required_argument, NULL, 'a' },
		{ "until", required_argument, NULL, 't' },
		{ "down", required_argument, NULL, 'D' },
		{ "up", required_argument, NULL, 'U' },
		{ "aside", no_argument, NULL, 's' },
		{ "unicast", no_argument, NULL, 'u' },
		{ "no-learn", no_argument, NULL, 'n' },
		{ "ready", no_argument, NULL, 'r' },
		{}
	};
	int letter;

	while ((letter = getopt_long(argc, argv, "", options, NULL)) != -1)
		parse_option(letter);
	if (argc - optind != 2)
		errx(2, "%s", usage);
	if (opt.link && opt.at < 0)
		errx(2, "--down and --up need --at");
}

int main(int argc, char **argv)
{
	struct sched_param priority = { .sched_priority = 1 };
	struct endpoint from, to;

	parse_options(argc, argv);
	stream = getpid();
	from = open_endpoint(argv[optind], 0);
	to = open_endpoint(argv[optind + 1], ETH_P_EXPERIMENT);
	sigaddset(&stop_signals, SIGTERM);
	sigaddset(&stop_signals, SIGINT);
	sigprocmask(SIG_BLOCK, &stop_signals, NULL);

	/* A sender that waited behind busy processes would measure itself. */
	if (sched_setscheduler(0, SCHED_FIFO, &priority))
		warn("no real-time priority");

	if (opt.unicast && !opt.no_learn) {
		transmit(&to, NULL, (struct payload){});
		sleep_until(now() + LINGER_NS);
	}
	run(&from, &to);
	printf("{\"sent\": %ld, \"received\": %ld, \"lost\": %ld, \"duplicates\": %ld, ",
	       tally.sent, tally.received, tally.sent - tally.received, tally.duplicates);
	printf("\"lost_at_end\": %ld, \"silence_us\": %lld}\n",
	       tally.sent - 1 - tally.highest, tally.longest_silence / NS_PER_US);

	/* Closing a packet socket waits for RCU: let the reader have the line. */
	return fflush(stdout) ? 2 : 0;
}

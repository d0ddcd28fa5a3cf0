// SPDX-License-Identifier: GPL-2.0
/* Additions that change only when things happen. */

#include <linux/minmax.h>

#include "core/switch.h"

/* BPDUs that leave two bridges on a LAN within this time of each other may cross. */
#define CROSSING_TIME	20

static u32 first_delay(const struct kstp_iport *ip, u32 second_delay)
{
	u32 fwd_delay = kstp_fwd_delay(ip);

	return min(kstp_max_age(ip), 2 * fwd_delay - min(second_delay, fwd_delay));
}

/* First delay: the standard has a new port wait for max age before it learns. The
 * kernel's STP opens any port after two forward delays, and kstp is never later.
 */
u32 kstp_first_delay(const struct kstp_iport *ip, u32 max_age)
{
	if (!kstp_has_addition(ip->port->sw, KSTP_ADD_FIRST_DELAY))
		return max_age;
	return first_delay(ip, kstp_forward_delay(ip));
}

/* Learning takes longer towards 802.1D, so it must start sooner. */
void kstp_first_delay_migrated(struct kstp_iport *ip)
{
	u32 sooner = first_delay(ip, kstp_hello_time(ip)) - first_delay(ip, kstp_fwd_delay(ip));
	struct kstp_switch *sw = ip->port->sw;
	struct kstp_member *m;

	if (ip->ppm.send_rstp || !kstp_has_addition(sw, KSTP_ADD_FIRST_DELAY))
		return;

	kstp_for_each_member(m, ip) {
		u32 left = kstp_remaining(sw, m->prt.fd_while);

		if (!m->pst.learn && left > sooner + kstp_hello_time(ip))
			kstp_start(ip, &m->prt.fd_while, left - sooner);
	}
}

/* The standard forgets the BPDUs that came during the migration delay.
 *
 * The sender of an RST BPDU may send no other, or fall back on hearing us, and then
 * both ends stay in 802.1D. And with a very short forward delay, the port would open
 * before the next BPDU of an 802.1D neighbour, which has yet to hear one of ours.
 */
void kstp_remember_version(struct kstp_iport *ip)
{
	struct kstp_switch *sw = ip->port->sw;

	if (!ip->ppm.send_rstp && ip->ppm.rcvd_rstp && kstp_has_addition(sw, KSTP_ADD_REMEMBER_RST))
		kstp_checking_rstp(ip);
	else if (ip->ppm.send_rstp && ip->ppm.rcvd_stp &&
		 kstp_has_addition(sw, KSTP_ADD_FIRST_DELAY) &&
		 2 * kstp_fwd_delay(ip) <= KSTP_MIGRATE_TIME + 2 * kstp_hello_time(ip))
		kstp_selecting_stp(ip);
}

/* Quiet LAN: no agreement counts on a shared LAN, so a standard port proposes there for
 * ever, and each proposal is answered. Where two bridges are designated in different
 * trees, the answers carry proposals too, and use up both hold counts for good.
 */
void kstp_quiet_lan(struct kstp_member *m)
{
	const struct kstp_port *port = kstp_port_of(m);

	if (m->pst.forward && !port->p2p && port->neighbour.heard &&
	    kstp_has_addition(port->sw, KSTP_ADD_QUIET_LAN))
		m->prt.proposing = false;
}

/* Whether @m was the Root Port, or began to discard, only a moment ago. */
static bool has_just_taken_over(const struct kstp_member *m)
{
	const struct kstp_iport *ip = kstp_iport_of(m);
	const struct kstp_switch *sw = m->tree->sw;

	if (m->pst.forward)
		return kstp_remaining(sw, m->prt.rr_while) + CROSSING_TIME > kstp_fwd_delay(ip);
	return !m->pst.learn &&
	       kstp_remaining(sw, m->prt.fd_while) + CROSSING_TIME > kstp_forward_delay(ip);
}

/* On a quiet LAN the old Designated Port has the hold count to spare for a second BPDU. That
 * crosses its successor's first, and as a dispute would cost the LAN 4 s.
 */
void kstp_quiet_lan_message_in(const struct kstp_member *m, struct kstp_msg *msg)
{
	if (!kstp_port_of(m)->p2p && m->prt.role == KSTP_ROLE_DESIGNATED &&
	    kstp_has_addition(m->tree->sw, KSTP_ADD_QUIET_LAN) && has_just_taken_over(m))
		msg->flags &= ~KSTP_FLAG_LEARNING;
}

/* Shared hello: ports with peers all use the same tick, so that
 * an idle bridge among peers wakes once a hello time.
 */
u32 kstp_shared_hello_delay(const struct kstp_iport *ip, u32 ms)
{
	const struct kstp_switch *sw = ip->port->sw;
	u32 period = kstp_hello_time(ip);

	if (!kstp_is_peered(ip) || !kstp_has_addition(sw, KSTP_ADD_SHARED_HELLO))
		return ms;
	return period - (u32)sw->now % period;
}

/* First repeats: an encrypted radio link comes up before its keys are in, and drops both
 * ends' first BPDUs. So a port that has heard nothing speaks again after these gaps,
 * which leaves two BPDUs of the default hold count for the handshake.
 */
#define N_REPEATS	3

static const u16 repeat_gaps[N_REPEATS] = { 50, 150, 400 };

void kstp_first_repeats_start(struct kstp_port *port)
{
	port->repeats = (struct kstp_first_repeats) {};
	if (port->enabled && port->link.unreliable)
		kstp_start_port(port, &port->repeats.repeat_when, repeat_gaps[0]);
}

void kstp_first_repeats_timers(struct kstp_port *port)
{
	struct kstp_first_repeats *repeats = &port->repeats;

	if (!kstp_port_expired(port, &repeats->repeat_when) || port->neighbour.heard)
		return;

	kstp_send_probe(port);
	kstp_port_announce(port);
	if (++repeats->sent < N_REPEATS)
		kstp_start_port(port, &repeats->repeat_when, repeat_gaps[repeats->sent]);
}

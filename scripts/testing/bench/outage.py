# SPDX-License-Identifier: GPL-2.0
"""How long frames stop when something fails, or returns."""

import contextlib
import fcntl
import os
import signal
import struct
from typing import Callable, Iterator

from contenders import Contender, Kernel, KstpFast
from figures import Sample
from lib import Stream, Tally, ip, now, run, sleep, write
from lib.net import IFF_NO_PI, IFF_TAP, TUNSETIFF
from topology import Topology, mesh, ring

Finding = tuple[str, str, Sample]  # the metric, its unit, and one sample
Findings = Iterator[Finding]

CUT = "br1-br2"
FINE, MEDIUM, COARSE, SLOW = 0.0002, 0.001, 0.02, 0.1
FINE_FRAMES = 2500
STEADY = 150  # frames in a row, after which a stream has healed
LINGER = 0.02  # kstp-traffic's wait for late frames
PATIENCE = 400  # longer than addresses take to age


def sample(tally: Tally, interval: float) -> Sample:
    return Sample(tally.outage * 1000, interval * 1000, tally.duplicates,
                  bool(tally.lost_at_end))


def outage(topology: Topology, event: Callable[[], object] = lambda: None,
           interval: float = FINE, at: int = 20, **options: object) -> Sample:
    """The longest silence around an event, which comes before frame "at".

    A stream that stays silent for long is taken over by a slower one, since
    every frame takes real time to emulate.
    """
    source, sink = topology.source, topology.sink
    options = {"unicast": topology.contender.flushes} | options
    with Stream(source, sink, interval, at=at, count=at + FINE_FRAMES,
                until=STEADY, **options) as first:
        event()
        first.wait()
        ended = now() - LINGER
    if not first.tally.lost_at_end:
        return sample(first.tally, interval)

    with Stream(source, sink, COARSE, count=round(PATIENCE / COARSE), until=5,
                no_learn=True, **options | {"down": None}) as second:
        gap = now() - ended
        second.wait()
    return Sample((first.tally.outage + gap + second.tally.outage) * 1000,
                  100, first.tally.duplicates + second.tally.duplicates,
                  bool(second.tally.lost_at_end))


def restore(topology: Topology) -> None:
    topology.pause()
    ip(f"link set dev {CUT} up")
    topology.rest()


def floor(contender: Contender, repeat: int) -> Findings:
    """What the method reports when the link that is cut does not matter."""
    topology = Topology(contender, [(1, 2)], hosts=(1, 1))
    topology.start()
    for _ in range(repeat):
        yield "outage", "ms", outage(topology, down=CUT)
        restore(topology)


def ring_cut(contender: Contender, repeat: int, size: int) -> Findings:
    topology = Topology(contender, ring(size))
    topology.start()
    # Without a flush, any ring's unicast waits for the ageing time.
    unicasts = repeat if contender.flushes else int(size == 4)
    for kind in ["unicast"] * unicasts + ["broadcast"] * repeat:
        yield kind, "ms", outage(topology, down=CUT, unicast=kind == "unicast")
        restore(topology)


def real_time_cut(contender: Contender, repeat: int, size: int) -> Findings:
    """The emulator cannot pass frames at the finest pace in real time."""
    topology = Topology(contender, ring(size))
    topology.start()
    for _ in range(repeat):
        yield "outage", "ms", outage(topology, interval=MEDIUM, down=CUT)
        ip(f"link set dev {CUT} up")
        topology.rest()


def busy_ring_cut(contender: Contender, repeat: int, size: int,
                  aside: bool = False) -> Findings:
    """Eight processes spin from 100 ms before the cut until it has healed.

    Without "aside", the sender makes the cut, and is silent meanwhile.
    """
    topology = Topology(contender, ring(size))
    topology.start()
    hogs = [contender.net.spawn(["sh", "-c", "kill -STOP $$; while :; do :; "
                                 "done"]) for _ in range(8)]
    for hog in hogs:
        os.waitpid(hog.pid, os.WUNTRACED)

    def tell(order: int) -> None:
        for hog in hogs:
            hog.send_signal(order)

    for turn in range(repeat):
        with Stream(topology.source, topology.sink, FINE, down=CUT,
                    at=500 + 7 * turn, count=FINE_FRAMES, until=STEADY,
                    unicast=contender.flushes, aside=aside) as stream:
            tell(signal.SIGCONT)
            stream.wait()
        tell(signal.SIGSTOP)
        yield "outage", "ms", sample(stream.tally, FINE)
        restore(topology)


def link_returns(contender: Contender, repeat: int, size: int) -> Findings:
    topology = Topology(contender, ring(size))
    topology.start()
    interval = SLOW if isinstance(contender, Kernel) else FINE
    for _ in range(repeat):
        ip(f"link set dev {CUT} down")
        sleep(PATIENCE / 3 if isinstance(contender, Kernel) else 2)
        topology.pause()
        with Stream(topology.source, topology.sink, interval, up=CUT, at=20,
                    unicast=contender.flushes) as stream:
            # Seldom, since looking competes with a daemon for the CPU.
            for _ in range(25):
                sleep(10 if interval == SLOW else 0.2)
                if not topology.unsettled():
                    break
            sleep(STEADY * interval)
        yield "outage", "ms", sample(stream.tally, interval)
        topology.rest()


def set_muted(muted: bool, *ports: str) -> None:
    run("tc -batch -", "".join(
        f"qdisc add dev {port} root blackhole\n" if muted else
        f"qdisc del dev {port} root\n" for port in ports))


def silent_failure(contender: Contender, repeat: int) -> Findings:
    topology = Topology(contender, ring(4))
    topology.start()
    for _ in range(repeat):
        yield "outage", "ms", outage(
            topology, lambda: set_muted(True, CUT, "br2-br1"), MEDIUM, at=30)
        sleep(1)
        set_muted(False, CUT, "br2-br1")
        topology.pause()
        topology.rest()


def root_dies(contender: Contender, repeat: int) -> Findings:
    """The root falls silent, and then its links go down.

    Stale information can break the path again after it has healed, so the
    stream runs for a fixed time.
    """
    topology = Topology(contender, mesh(5), hosts=(4, 5))
    topology.start()
    links = [port.name for port in topology.ports if port.bridge == "br1"]
    interval, seconds = ((MEDIUM, 3) if isinstance(contender, KstpFast) else
                         (SLOW, 150) if isinstance(contender, Kernel) else
                         (COARSE, 60))
    for _ in range(repeat):
        with Stream(topology.source, topology.sink, interval,
                    count=round(seconds / interval),
                    unicast=contender.flushes) as stream:
            set_muted(True, *links)
            ip(*(f"link set dev {link} down" for link in links))
            stream.wait()
        yield "outage", "ms", sample(stream.tally, interval)
        set_muted(False, *links)
        ip(*(f"link set dev {link} up" for link in links))
        topology.pause()
        topology.rest()


def add_tap(stack: contextlib.ExitStack, name: str) -> None:
    tun = stack.enter_context(open("/dev/net/tun", "r+b", buffering=0))
    fcntl.ioctl(tun, TUNSETIFF, struct.pack("16sH22x", name.encode(),
                                            IFF_TAP | IFF_NO_PI))
    run(f"ethtool -s {name} speed 10000 duplex full")


def set_carrier(on: bool, *devices: str) -> None:
    for device in devices:
        write(f"/sys/class/net/{device}/carrier", int(on))


def carrier_loss(contender: Contender, repeat: int, after: float) -> Findings:
    """A plain NIC loses its carrier, some time after another one did.

    The kernel reports such events at most once a second, and a veth's at once.
    So this link is two taps, each of which redirects to the other.
    """
    ends = CUT, "br2-br1"
    for name in (*ends, "other"):
        add_tap(contender.net, name)
    topology = Topology(contender, ring(4), ready=[(1, 2)])
    for near, far in ends, ends[::-1]:
        run(f"tc qdisc add dev {near} root handle 1: prio")
        run(f"tc filter add dev {near} parent 1: matchall "
            f"action mirred ingress redirect dev {far}")
    ip("link set dev other up")
    topology.start()
    for turn in range(repeat):
        set_carrier(False, "other")
        sleep(after + 0.0023 * turn)
        yield "outage", "ms", outage(
            topology, lambda: set_carrier(False, *ends[::-1]), at=50)
        topology.pause()
        set_carrier(True, "other", *ends)
        sleep(2)
        topology.rest()

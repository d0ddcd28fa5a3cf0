# SPDX-License-Identifier: GPL-2.0
"""Every case: what it is, who runs in it, and how often."""

from functools import partial
from typing import Callable, NamedTuple

import cost
import meshes
import outage
import profiles
import services
import vlans
from contenders import Contender

ALL = ("kstp", "mstpd", "ovs", "kernel")
WITH_FAST = ("kstp", "kstp-fast", *ALL[1:])
# With hundreds of ports, Open vSwitch takes too long to emulate.
LINUX = ("kstp", "mstpd", "kernel")


class Case(NamedTuple):
    title: str
    measure: Callable[[Contender, int], outage.Findings]
    contenders: tuple[str, ...] = ALL
    repeat: int = 5
    protocol: str = "rstp"
    profile: Callable[[Contender, str], None] | None = None
    real_time: bool = False


def _ring(size: int) -> Case:
    return Case(f"Ring of {size}", partial(outage.ring_cut, size=size),
                repeat=7, profile=partial(profiles.ring_cut, size=size))


def _idle(ports: int, makes: tuple[str, ...]) -> Case:
    return Case(f"Idle, {ports} ports", partial(cost.idle, ports=ports),
                (*makes, "none"), 3,
                profile=partial(profiles.idle, ports=ports))


def _batch(count: int) -> Case:
    return Case(f"{count:,} ports in one batch",
                partial(cost.batch, count=count), LINUX, 1)


def _pvst(count: int) -> Case:
    return Case(f"Rapid-PVST+, {count:,} VLANs",
                partial(vlans.pvst_failover, count=count), ("kstp",), 3,
                "rapid-pvst", partial(profiles.pvst_cut, count=count))


def _meshes(protocol: str, repeat: int, *peers: str) -> Case:
    return Case(f"Random meshes, {protocol}", meshes.single_events,
                ("kstp", *peers), repeat, protocol)


def _frames(protocol: str, *peers: str) -> Case:
    return Case(f"Data forwarding, {protocol.upper()}", cost.per_frame,
                ("kstp", *peers, "none"), 3, protocol)


CASES = {
    # First, while no other case has left its mark on the allocator.
    "memory": Case("Memory", cost.memory, ("kstp", "mstpd"), 1),
    "floor": Case("The method's floor", outage.floor, ("kstp", "none"), 3),
    "ring4": _ring(4),
    "ring16": _ring(16),
    "ring32": _ring(32),
    "busy16": Case("Ring of 16, 8 busy processes",
                   partial(outage.busy_ring_cut, size=16), ALL[:3], 7),
    "busy16-aside": Case("The same, cut by another process",
                         partial(outage.busy_ring_cut, size=16, aside=True),
                         ALL[:2], 7),
    "return4": Case("The link returns, ring of 4",
                    partial(outage.link_returns, size=4)),
    "return16": Case("The link returns, ring of 16",
                     partial(outage.link_returns, size=16)),
    "carrier": Case("A NIC loses its carrier",
                    partial(outage.carrier_loss, after=3)),
    "carrier-batched": Case("The same, 0.2 s after another",
                            partial(outage.carrier_loss, after=0.2)),
    "silent": Case("Silent failure", outage.silent_failure, WITH_FAST),
    "root": Case("The root of a mesh of 5 dies", outage.root_dies, WITH_FAST),
    "mesh-rstp": _meshes("rstp", 16, "mstpd"),
    "mesh-mstp": _meshes("mstp", 8),
    "mesh-pvst": _meshes("rapid-pvst", 8),
    "multicast": Case("Multicast with IGMP snooping", services.multicast,
                      LINUX),
    "routed": Case("A routed flow",
                   partial(services.routed, offload=False), LINUX),
    "routed-offload": Case("The same in a flowtable",
                           partial(services.routed, offload=True), LINUX),
    "idle48": _idle(48, ALL),
    "idle480": _idle(480, ("kstp", "kernel")),  # mstpd never opens them all
    "batch480": _batch(480),
    "batch1000": _batch(1000),
    "mstp": Case("MSTP, 64 instances, 4,094 VLANs", vlans.mstp_failover,
                 ("kstp",), 3, "mstp", profiles.mstp_cut),
    "pvst100": _pvst(100),
    "pvst1000": _pvst(1000),
    "frames-stp": _frames("stp", "kernel"),
    "frames-rstp": _frames("rstp", "mstpd", "ovs"),
    "frames-mstp": _frames("mstp"),
    "frames-pvst": _frames("rapid-pvst"),
    "realtime": Case("Ring of 16 in real time, 2 CPUs",
                     partial(outage.real_time_cut, size=16), ALL[:3], 3,
                     real_time=True),
}

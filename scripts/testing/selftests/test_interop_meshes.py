# SPDX-License-Identifier: GPL-2.0
"""Random meshes in which kstp is mixed with mstpd and Open vSwitch.

Each mesh is built twice and meets the same events: once mixed, and once with
mstpd in kstp's places. That holds kstp's plain standard, and kstp with its
additions, against two other readings of the standard.
"""

import contextlib
import random
import statistics

from lib import MstpdBridge, Net, OvsBridge, cases, limit, sleep, slow, write
from lib.mesh import TREES, KstpBridge, Mesh

ADDITIONS_OFF = "/sys/module/kstp/parameters/additions_off"
SEEDS = 4

# After these events the standard counts to infinity, and can loop meanwhile.
RISKY = "root dies", "root steps down"


def in_region(make, name):
    def build(net, priority):
        if make is KstpBridge:
            return KstpBridge(net, priority, "mstp", name)
        bridge = MstpdBridge(net, priority, "mstp")
        bridge.set_region(name, *TREES)
        return bridge
    return build


def draw_makes(seed, others, ours):
    """Four to six bridges, of which the first is ours and the next are not."""
    chance = random.Random(seed)
    makes = [ours, *others]
    makes += chance.choices([ours, ours, *others], k=4 + seed % 3 - len(makes))
    chance.shuffle(makes)
    return makes


@contextlib.contextmanager
def additions(mode):
    write(ADDITIONS_OFF, 0xffffffff if mode == "plain" else 0)
    try:
        yield
    finally:
        write(ADDITIONS_OFF, 0)


def play(seed, others, ours):
    """The roles at first and after each event, and each event's harm.

    Open vSwitch keeps stale addresses, and has no device to switch off.
    """
    linux = OvsBridge not in others
    with Net() as net:
        mesh = Mesh(net, seed, draw_makes(seed, others, ours))
        roles, harms = [mesh.roles()], []
        for event, harm in mesh.harms(2 if linux else 0, power=linux):
            roles.append(mesh.roles() if "dies" not in event.kind else {})
            harms.append((event.kind, harm))
        return roles, harms


def check_same(reference, mixed, *label):
    for step, (theirs, ours) in enumerate(zip(reference, mixed, strict=True)):
        assert theirs == ours, (*label, step, theirs.items() ^ ours.items())


def is_unexpected(kind, harm):
    return kind not in RISKY if harm.duplicates else harm.still_out


def summary(outages):
    return (f"median {statistics.median(outages) * 1000:.1f} ms, mean "
            f"{statistics.mean(outages) * 1000:.0f} ms, worst "
            f"{max(outages):.3f} s, {sum(one > 0.5 for one in outages)} of "
            f"{len(outages)} over 0.5 s")


@slow
@limit(30000)
@cases(mstpd=([MstpdBridge], SEEDS), both=([MstpdBridge, OvsBridge], 2))
def test_the_same_roles_and_no_more_harm(net, others, seeds):
    outages = {"mstpd": [], "plain": [], "default": []}
    harmed = []
    for seed in range(seeds):
        reference = None
        for mode, found in outages.items():
            with additions(mode):
                roles, harms = play(seed, others, MstpdBridge
                                    if mode == "mstpd" else KstpBridge)
            reference = reference or roles
            check_same(reference, roles, mode, seed)
            found += [harm.outage for _, harm in harms]
            harmed += [(mode, seed, kind, harm) for kind, harm in harms
                       if mode != "mstpd" and is_unexpected(kind, harm)]
            print(f"    {seed} {mode}:", *(
                f"{harm.outage * 1000:.0f}" + "!" * bool(harm.duplicates)
                for _, harm in harms), flush=True)
    for mode, found in outages.items():
        print(f"    {mode}: {summary(found)}")
    # Whether a hold count runs out is a matter of chance, and costs seconds.
    for mode in "plain", "default":
        assert statistics.median(outages[mode]) <= \
            2 * statistics.median(outages["mstpd"])
        assert statistics.mean(outages[mode]) <= \
            2 * statistics.mean(outages["mstpd"]) + 0.1
    assert not harmed


@slow
@limit(30000)
@cases("plain", "default")
def test_the_same_roles_in_every_instance_of_two_regions(net, mode):
    """Roles alone: mstpd does not put an instance's states in force."""
    for seed in range(SEEDS):
        regions = random.Random(100 + seed).choices(("north", "south"), k=6)
        found = []
        for ours in MstpdBridge, KstpBridge:
            with additions(mode), Net() as inner:
                makes = map(in_region, draw_makes(seed, [MstpdBridge], ours),
                            regions)
                mesh = Mesh(inner, seed, list(makes), trees=True)
                found.append([mesh.roles()])
                for event in mesh.events(power=False):
                    event.happen()
                    sleep(40)
                    found[-1].append(mesh.roles())
        check_same(*found, seed)

# SPDX-License-Identifier: GPL-2.0
"""Real frames across failures: how long they stop, and that none comes twice.

    h1 -- br1 ------ br2 -- h2          br1 is the root,
           |          |                 and br3-br4 the alternate port
    h4 -- br4 ----x- br3 -- h3
"""

from lib import Stream, cases, check_delivery, ip, sleep, traffic

# Less than any timer of the protocol. The benchmark gives the real figures.
AT_ONCE = 0.5
THREE_HELLOS = 6

either_kind = cases(broadcast=False, unicast=True)


def square(net):
    bridges = net.bridges(4)
    net.ring(bridges)
    hosts = [net.host(bridge) for bridge in bridges]
    net.expect_blocked(bridges[2].port(bridges[3]))
    sleep(8)  # for topology changes to end and hold counts to drain
    return *bridges, *hosts


def across(source, sink, **options):
    return traffic(source, sink, 5000, 0.0002, until=50, **options)


@either_kind
def test_direct(net, unicast):
    _, br2, br3, br4, h1, _, h3, _ = square(net)
    cut = net.between(br3, br2)
    across(h1, h3, cut=cut, unicast=unicast).check_healed(AT_ONCE)
    net.expect({br3.port(br2): "disabled", br3.port(br4): "root"})


@either_kind
def test_indirect(net, unicast):
    br1, br2, br3, br4, h1, h2, _, _ = square(net)
    cut = net.between(br1, br2)
    across(h1, h2, cut=cut, unicast=unicast).check_healed(AT_ONCE)
    net.expect({br2.port(br3): "root", br3.port(br2): "designated",
                br3.port(br4): "root"})


@cases(port_leaves="dev {port} nomaster", bridge_stops="dev {bridge} down")
def test_a_peer_that_keeps_its_carrier_says_farewell(net, command):
    _, br2, br3, br4, h1, _, h3, _ = square(net)
    with Stream(h1, h3, 0.001, unicast=True) as stream:
        ip("link set " + command.format(port=br2.port(br3), bridge=br2))
        net.expect({br3.port(br4): "root", br3.port(br2): "designated"})
        sleep(0.1)
    stream.tally.check_healed(AT_ONCE)


def test_a_port_that_is_set_down_tells_its_peer_behind_a_switch(net):
    br1, br2 = net.bridges(2)
    hub = net.hub()
    uplink, _ = net.link(br1, hub), net.link(br2, hub)
    spare = net.link(br1, br2)
    h1, h2 = net.host(br1), net.host(br2)
    net.expect_blocked(spare.b)
    sleep(8)
    across(h1, h2, down=uplink.a, at=10, unicast=True).check_healed(AT_ONCE)


def test_unicast_from_a_bridge_that_saw_no_link_fail(net):
    br1, br2, _, _, _, h2, _, h4 = square(net)
    cut = net.between(br1, br2)
    across(h4, h2, cut=cut, unicast=True).check_healed(AT_ONCE)


@either_kind
def test_the_link_returns(net, unicast):
    br1, br2, br3, br4, h1, h2, _, _ = square(net)
    link = net.between(br1, br2)
    link.cut()
    net.expect_blocked()
    sleep(8)
    with Stream(h1, h2, 0.0005, unicast=unicast, up=link.a, at=10) as stream:
        net.expect({link.b: "root", br3.port(br4): "alternate"})
        net.settle()
        sleep(0.1)
    stream.tally.check_healed(AT_ONCE)


def test_losing_a_blocked_link_costs_nothing(net):
    _, _, br3, br4, h1, _, h3, _ = square(net)
    link = net.between(br3, br4)
    traffic(h1, h3, 100, cut=link).check_lossless()
    traffic(h1, h3, 100, restore=link).check_lossless()
    net.expect_blocked(link.a)


def test_the_root_dies(net):
    br1, br2, br3, br4, _, h2, _, h4 = square(net)
    with Stream(h2, h4, 0.002, unicast=True) as stream:
        ip(*(f"link set dev {port} down" for port in br1.ports))
        net.expect({br4.port(br3): "root"})
        net.settle()
        sleep(0.1)
    stream.tally.check_healed(AT_ONCE)
    assert br4.root_id() == br2.id


def test_a_silent_link(net):
    br1, br2, br3, _, h1, h2, _, _ = square(net)
    link = net.between(br1, br2)
    for port in link:
        port.set("edge off")
    with Stream(h1, h2, 0.02, unicast=True) as stream:
        link.mute()
        net.expect({br2.port(br3): "root"}, timeout=THREE_HELLOS + 1)
        sleep(0.5)
    stream.tally.check_healed(THREE_HELLOS + AT_ONCE)
    assert stream.tally.outage > 3.9

    link.unmute()
    net.expect({link.b: "root"})
    net.settle()
    check_delivery(h1, h2)


def test_a_link_that_carries_one_way_is_disputed(net):
    br1, br2, br3, _, h1, h2, _, _ = square(net)
    link = net.between(br1, br2)
    link.a.mute()
    net.expect({br2.port(br3): "root"}, timeout=THREE_HELLOS + 1)
    sleep(2.5)
    assert link.a.status()["blocked_by"] == "dispute"
    with Stream(h2, h1, 0.05) as stream:
        sleep(30)
    stream.tally.check_lossless()

    link.a.unmute()
    net.expect({link.a: "designated", link.b: "root"})


def test_a_shared_segment(net):
    """Three bridges on a hub; br2 and br3 also have links to br1."""
    br1 = net.bridge(priority=0)
    br2, br3 = net.bridges(2)
    hub = net.hub()
    net.link(br1, br2)
    net.link(br1, br3)
    best, spare, other = (net.link(bridge, hub, "link-type shared")
                          for bridge in (br2, br2, br3))
    h1, h2 = net.host(br1), net.host(hub)
    net.expect({best.a: "designated", spare.a: "backup",
                other.a: "alternate"}, timeout=35)
    check_delivery(h1, h2)

    # The hub keeps the others' carrier up, so only timers can heal this.
    with Stream(h1, h2, 0.05, unicast=True) as stream:
        best.cut()
        net.expect({spare.a: "designated", other.a: "alternate"}, timeout=40)
        sleep(0.5)
    stream.tally.check_healed(THREE_HELLOS + 30)

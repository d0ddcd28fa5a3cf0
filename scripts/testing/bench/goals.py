# SPDX-License-Identifier: GPL-2.0
"""The targets, judged on the medians or the worst samples of one run."""

from typing import Callable, Iterator, NamedTuple

from figures import Figure

PEERS = ("mstpd", "ovs", "kernel")


class Results:
    """Raises KeyError for a figure that the run does not have."""

    def __init__(self, figures: list[Figure]) -> None:
        self.figures = figures

    def figure(self, case: str, who: str = "kstp", metric: str = "") -> Figure:
        for figure in self.figures:
            if figure[:2] == (case, who) and metric in ("", figure.metric):
                return figure
        raise KeyError(f"{case} for {who}")

    def median(self, case: str, who: str = "kstp", metric: str = "") -> float:
        sample = self.figure(case, who, metric).median
        ours = who.startswith("kstp")
        return float("inf") if ours and sample.unfinished else sample.value

    def added(self, case: str, who: str = "kstp") -> float:
        """Beyond the same bridge with no spanning tree."""
        return self.median(case, who) - self.median(case, "none")

    def rivals(self, case: str) -> list[Figure]:
        found = [f for f in self.figures
                 if f.case == case and f.contender in PEERS]
        if not found:
            raise KeyError(f"{case} for a peer")
        return found


Verdict = tuple[bool, str]


class Goal(NamedTuple):
    case: str
    text: str
    judge: Callable[[Results], Verdict]


def ahead(case: str) -> Goal:
    def judge(results: Results) -> Verdict:
        best = min(results.rivals(case), key=lambda f: f.median)
        ours = results.figure(case).median
        return (ours.value + ours.resolution / 2 < best.median.value,
                f"{ours.text('ms')}; {best.contender} "
                f"{best.median.text('ms')}")
    return Goal(case, "ahead of every peer", judge)


def ratio(case: str, text: str, limit: float,
          quotient: Callable[[Results], float], least: bool = False) -> Goal:
    def judge(results: Results) -> Verdict:
        value = quotient(results)
        return (value >= limit if least else value <= limit,
                f"{value:.{1 if value >= 1 else 2}f} times")
    return Goal(case, text, judge)


def faster(case: str, text: str, times: int) -> Goal:
    return ratio(case, text, times,
                 lambda r: r.median(case, "mstpd") / r.median(case), True)


def no_worse(case: str) -> Goal:
    def judge(results: Results) -> Verdict:
        ours, theirs = (results.figure(case, who).median
                        for who in ("kstp", "mstpd"))
        return (results.median(case) <= theirs.value + ours.resolution / 2,
                f"{ours.text('ms')}; mstpd {theirs.text('ms')}")
    return Goal(case, "no worse than mstpd", judge)


def under(case: str, text: str, limit: float, who: str = "kstp",
          metric: str = "") -> Goal:
    def judge(results: Results) -> Verdict:
        figure = results.figure(case, who, metric)
        return (results.median(case, who, metric) < limit,
                figure.median.text(figure.unit))
    return Goal(case, text, judge)


def always_under(case: str, limit: float) -> Goal:
    def judge(results: Results) -> Verdict:
        figure = results.figure(case)
        return (figure.worst.value < limit and
                not any(sample.unfinished for sample in figure.samples),
                figure.worst.text("ms"))
    return Goal(case, f"worst under {limit:,} ms", judge)


def no_duplicates(case: str) -> Goal:
    def judge(results: Results) -> Verdict:
        ours = [f for f in results.figures
                if f.case == case and f.contender.startswith("kstp")]
        if not ours:
            raise KeyError(f"{case} for kstp")
        total = sum(figure.duplicates for figure in ours)
        return not total, str(total)
    return Goal(case, "no duplicates", judge)


def all_forward(count: int) -> Goal:
    def judge(results: Results) -> Verdict:
        done = results.median(f"batch{count}")
        return done == count, f"{done:,.0f}"
    return Goal(f"batch{count}", "all forward", judge)


def free_of_charge(case: str) -> Goal:
    def judge(results: Results) -> Verdict:
        added = results.added(case)
        resolution = results.figure(case).median.resolution
        return (added < resolution, f"within {resolution:.0f} ns"
                if abs(added) < resolution else f"{round(added, -1):+.0f} ns")
    return Goal(case, "no added cost per frame", judge)


GOALS = [
    ahead("ring4"), ahead("ring16"), ahead("ring32"),
    faster("ring32", "5 times as fast as mstpd", 5),
    always_under("busy16", 5), always_under("busy16-aside", 5),
    ratio("busy16", "within 1.5 times the idle figure", 1.5,
          lambda r: r.median("busy16") / r.median("ring16")),
    no_worse("return4"), no_duplicates("return4"),
    no_worse("return16"), no_duplicates("return16"),
    under("carrier-batched", "not held up by the batching: under 50 ms", 50),
    under("silent", "under 50 ms with fast hello", 50, "kstp-fast"),
    no_worse("root"),
    always_under("root", 50),
    under("root", "under 50 ms with fast hello", 50, "kstp-fast"),
    no_duplicates("root"),
    *(goal for case in ("mesh-rstp", "mesh-mstp", "mesh-pvst")
      for goal in (always_under(case, 10), no_duplicates(case))),
    always_under("multicast", 1000),
    under("multicast", "aim: under 100 ms", 100),
    always_under("routed", 2000), always_under("routed-offload", 2000),
    ratio("idle48", "half of mstpd's", 0.5,
          lambda r: r.added("idle48") / r.added("idle48", "mstpd")),
    ratio("idle480", "at most 12 times that of 48 ports", 12,
          lambda r: r.added("idle480") / r.added("idle48")),
    all_forward(480), all_forward(1000),
    under("mstp", "failover under 50 ms", 50),
    under("mstp", "the same with all addresses behind the cut", 50,
          metric="outage, all addresses behind the cut"),
    under("pvst1000", "failover under 50 ms", 50),
    ratio("pvst1000", "at most 10 times that of 100 VLANs", 10,
          lambda r: r.median("pvst1000") / r.median("pvst100")),
    *(free_of_charge(f"frames-{name}") for name in ("stp", "rstp", "mstp")),
    under("memory", "code and data under 100 kB", 100_000),
    under("memory", "under 2 kB a port", 2000, metric="per port"),
    under("memory", "under 256 B per port and tree", 256,
          metric="per port and tree"),
]


def verdicts(figures: list[Figure]) -> Iterator[dict[str, str]]:
    """For the cases that were run."""
    for goal in GOALS:
        if not any(figure.case == goal.case for figure in figures):
            continue
        try:
            met, found = goal.judge(Results(figures))
            verdict = "met" if met else "MISSED"
        except KeyError as missing:
            verdict, found = "not judged", f"needs {missing.args[0]}"
        yield {"case": goal.case, "target": goal.text, "found": found,
               "verdict": verdict}

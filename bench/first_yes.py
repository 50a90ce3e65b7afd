"""Scores the first yes: a team asks again and again, and releases as soon as a target is granted."""

from collections.abc import Callable
from pathlib import Path
from statistics import fmean
from typing import NamedTuple

from scipy.stats import poisson

from public import external, print_table, rows
from running import cumulative, each, srgm

CUTS = [0.3 + 0.05 * i for i in range(11)]
TARGETS = [1 / 2**i for i in range(6)]


class Asked(NamedTuple):
    """The end of the data at one cut-off, and the rate that each method vouches for."""

    until: float
    rates: dict[str, float]


class Fate(NamedTuple):
    granted: bool
    refuted: bool
    grossly: bool
    due: bool


def ask(path: Path, end: float, so_far: Callable[[float], float]) -> list[Asked]:
    dated = "origin" in srgm("data", path)[0]["data"]
    asked = []
    for part in CUTS:
        result = srgm("analyze", path, "--until", part * end, "--horizon", "7d" if dated else 0.02 * end)[0]
        until = result["data"]["end"]
        habit = (so_far(until) - so_far(0.9 * until)) / (0.1 * until)
        asked.append(Asked(until, {"srgm": result["release"]["intensity"]["upper"], "The usual habit": habit}))
    return asked


def fates(path: Path) -> dict[str, list[Fate]]:
    """Return what became of each target, by method. A history with too few early failures has none."""
    end, so_far = cumulative(path)
    if so_far(CUTS[0] * end) < 10:
        return {}
    asked, fifth = ask(path, end, so_far), end / 5

    def fate(method: str, target: float) -> Fate:
        expected = target * fifth
        due = expected >= 3 and so_far(end) - so_far(end - fifth) <= expected / 2
        until = next((a.until for a in asked if a.rates[method] <= target), None)
        if until is None:
            return Fate(False, False, False, due)
        came = round(so_far(until + fifth) - so_far(until))
        return Fate(True, poisson.sf(came - 1, expected) < 0.05, poisson.sf(came - 1, 3 * expected) < 0.05, due)

    early_rate = so_far(CUTS[0] * end) / (CUTS[0] * end)
    return {method: [fate(method, part * early_rate) for part in TARGETS] for method in asked[0].rates}


def first_yes() -> None:
    names = sorted({case["data"] for case in rows("reference/corpus-cases.csv") if case["family"] != "project"})
    histories = [h for h in each(fates, (external(f"data/corpus/{name}.csv") for name in names)) if h]
    table = []
    for method in histories[0]:
        targets = [fate for history in histories for fate in history[method]]
        granted, due = [f for f in targets if f.granted], [f for f in targets if f.due]
        shares = fmean(f.refuted for f in granted), fmean(f.grossly for f in granted), fmean(f.granted for f in due)
        table.append([method, len(granted), *(f"{share:.1%}" for share in shares)])
    print_table([f"The first yes, on {len(histories)} histories", "Granted", "Refuted", "Grossly", "Due targets granted"], table)

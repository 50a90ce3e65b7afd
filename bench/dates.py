"""Holds the stated chance of "Ready" on a later date against the decision that came on it."""

import tempfile
from functools import cache
from pathlib import Path
from statistics import fmean
from typing import NamedTuple

from numpy import interp

from public import external, print_table
from running import Points, check, cumulative, each, srgm

# Parts of a history's length: where the team asks, and where it looks again.
ASKED = [0.4, 0.5, 0.6, 0.7, 0.8]
LOOKED = [0.45, 0.5, 0.55, 0.6, 0.7, 0.8, 0.9, 1.0]
# The factors by which the cautious end of the rate misses each limit.
MISSES = [1.15, 1.5, 2.5, 4]
NEAR = 0.25


class Claim(NamedTuple):
    ahead: float  # in lengths of the history so far
    stated: float
    ready: bool


class Claims(NamedTuple):
    chances: list[Claim]
    dates: list[Claim]


@cache
def as_of(path: Path, until: float) -> tuple[float, float]:
    """Return where the data then ended, and the cautious end of the rate, which a limit is held against."""
    result = srgm("analyze", path, "--until", until)[0]
    return result["data"]["end"], result["release"]["intensity"]["upper"]


def stated_chances(path: Path, until: float, limits: list[float]) -> list[Points]:
    with tempfile.NamedTemporaryFile("w", suffix=".yaml") as config:
        config.write("criteria:\n" + "".join(f"  - max_intensity: {limit:.12e}\n" for limit in limits))
        config.flush()
        return [criterion["chance"] for criterion in check(path, "--until", until, "--config", config.name)["criteria"]]


def first_reached(chance: Points, level: float) -> float | None:
    x, y = chance["x"], chance["y"]
    i = next((i for i, value in enumerate(y) if value >= level), None)
    return None if i is None else float(interp(level, y[i - 1 : i + 1], x[i - 1 : i + 1]))


def claims_of(path: Path) -> Claims:
    claims = Claims([], [])
    end, so_far = cumulative(path)
    for part in ASKED:
        if so_far(part * end) < 10:
            continue
        now, cautious = as_of(path, part * end)
        limits = [cautious / miss for miss in MISSES]
        later = {as_of(path, again * end) for again in LOOKED if part < again <= 2 * part}
        for limit, chance in zip(limits, stated_chances(path, part * end, limits)):
            for then, rate in later:
                if then > now:
                    claims.chances.append(Claim(then / now - 1, float(interp(then - now, chance["x"], chance["y"])), rate <= limit))
            for level in (0.5, 0.8):
                ahead = first_reached(chance, level)
                if ahead is not None and ahead <= min(now, end - now):
                    claims.dates.append(Claim(ahead / now, level, as_of(path, now + ahead)[1] <= limit))
    return claims


def calibration(title: str, claims: list[Claim]) -> list[str]:
    usual = fmean(c.ready for c in claims)
    brier = fmean((c.stated - c.ready) ** 2 for c in claims)
    row = [title, f"{len(claims):,}", f"{brier:.3f}", f"{brier / (usual * (1 - usual)):.2f}"]
    for low in (0, 20, 40, 60, 80):
        band = [c for c in claims if low <= min(100 * c.stated, 99) < low + 20]
        row.append(f"{100 * fmean(c.stated for c in band):.0f} → {100 * fmean(c.ready for c in band):.0f}" if band else "")
    return row


def dates() -> None:
    histories = each(claims_of, sorted(external("data/corpus").glob("*.csv")))
    chances = [claim for history in histories for claim in history.chances]
    is_near = [c.ahead <= NEAR + 1e-9 for c in chances]
    print_table(
        ["Ahead", "Cases", "Brier score", "To the usual share's", "0 to 20", "20 to 40", "40 to 60", "60 to 80", "80 to 100"],
        [
            calibration("Up to a quarter of the history", [c for c, near in zip(chances, is_near) if near]),
            calibration("Further", [c for c, near in zip(chances, is_near) if not near]),
        ],
    )
    stated = [claim for history in histories for claim in history.dates]
    by_level = {level: [c.ready for c in stated if c.stated == level] for level in (0.5, 0.8)}
    print_table(["The date of a chance of", "Dates", "Ready on it"], [[f"{level:.0%}", len(came), f"{fmean(came):.0%}"] for level, came in by_level.items()])

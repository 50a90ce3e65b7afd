"""Scores the forecast of open bugs, on real trackers and on simulated burn-downs."""

import math
import random
import tempfile
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from functools import partial
from pathlib import Path
from statistics import quantiles

from public import external, print_table, rows
from running import Score, cells, each, mean, score, srgm

BURN_DOWNS = 160
FIRST_DAY = date(2024, 3, 4)  # a Monday
STAYS, RESAMPLING = "It stays as it is", "Resampling the last 12 weeks"


@dataclass
class Bug:
    created: int
    rank: float
    closed: float = math.inf


def forecast(path: Path, until: str, horizon: object) -> Sequence[float]:
    # The observation is lengthened first, since a file may have no new bug near the cut-off.
    answer = srgm("analyze", path, "--end=+3650d", "--until", until, "--horizon", horizon)[0]["open"]
    return answer["expected"], answer["lower"], answer["upper"]


def print_scores(title: str, scores: dict[str, Score]) -> None:
    """A count that stays as it is has no interval."""
    table = [[method, *(cells(s) if method != STAYS else [cells(s)[0], "", "", ""])] for method, s in scores.items()]
    print_table([title, "Error", "Above", "Below", "Interval score"], table)


def open_bugs() -> None:
    """Scores are averaged within each family, and then over the families."""
    cases = rows("reference/backlog-cases.csv")
    methods = {
        "srgm": each(lambda c: forecast(external(f"data/backlog/{c['data']}.csv"), c["until"], c["horizon"]), cases),
        STAYS: [[float(c["open"])] * 3 for c in cases],
        RESAMPLING: [[float(c["bootstrap_" + key]) for key in ("expected", "lower", "upper")] for c in cases],
    }
    families = sorted({c["family"] for c in cases})

    def overall(made: Sequence[Sequence[float]]) -> Score:
        return mean(mean(score(f, int(c["actual"])) for c, f in zip(cases, made) if c["family"] == family) for family in families)

    print_scores(f"Open bugs, {len(cases)} cases", {method: overall(made) for method, made in methods.items()})


def working_day(day: int) -> int:
    """Move a weekend's day to the next Monday."""
    return day if day % 7 < 5 else day + 7 - day % 7


def simulate(rng: random.Random, paced_days: int) -> list[Bug]:
    """About 400 bugs arrive on the curve 1 - (1 + 0.03t)exp(-0.03t). A team closes them, or each takes its own time."""
    bugs = [Bug(working_day(int(rng.gammavariate(2, 1 / 0.03))), rng.random()) for _ in range(round(rng.gauss(400, 20)))]
    order = rng.choice(["oldest", "any", "worst", "no team"])
    if order == "no team":
        for bug in bugs:
            bug.closed = working_day(bug.created + int(rng.expovariate(1 / 20)))
        return bugs
    pace = rng.uniform(2, 3.2) * paced_days / 5
    for day in filter(lambda d: d % 7 < 5, range(250)):
        waiting = [bug for bug in bugs if bug.created <= day and bug.closed == math.inf]
        waiting.sort(key=lambda bug: {"oldest": bug.created, "any": rng.random(), "worst": bug.rank}[order])
        done = rng.expovariate(pace)
        while done < 1 and waiting:
            waiting.pop(0).closed = day
            done += rng.expovariate(pace)
    return bugs


def open_on(bugs: list[Bug], day: int) -> int:
    return sum(bug.created <= day < bug.closed for bug in bugs)


def resample(bugs: list[Bug], until: int, horizon: int, rng: random.Random) -> Sequence[float]:
    """Add up changes drawn from the last twelve weeks, as agile tools do."""
    changes = [open_on(bugs, end) - open_on(bugs, end - 7) for end in range(until, max(until - 84, 6), -7)]
    now = open_on(bugs, until)
    twentieths = quantiles((max(0, now + sum(rng.choices(changes, k=horizon // 7))) for _ in range(500)), n=20)
    return twentieths[9], twentieths[0], twentieths[18]


def burn_down(seed: int, paced_days: int) -> dict[str, Score]:
    def spelled(day: float) -> str:
        return "" if day == math.inf else (FIRST_DAY + timedelta(day)).isoformat()

    rng = random.Random(seed)
    bugs, until, horizon = simulate(rng, paced_days), rng.randint(50, 140), rng.choice([14, 28, 56])
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "bugs.csv")
        path.write_text("created,resolved\n" + "".join(f"{spelled(bug.created)},{spelled(bug.closed)}\n" for bug in bugs), encoding="utf-8")
        made = {"srgm": forecast(path, spelled(until), horizon), STAYS: [open_on(bugs, until)] * 3, RESAMPLING: resample(bugs, until, horizon, rng)}
    return {method: score(f, open_on(bugs, until + horizon)) for method, f in made.items()}


def burn_downs() -> None:
    """A team closes 2 to 3.2 bugs a day. Counted over the whole week, that is a faster team, which often reaches 0."""
    for team, paced_days in (("slower", 5), ("faster", 7)):
        scores = each(partial(burn_down, paced_days=paced_days), range(BURN_DOWNS))
        print_scores(f"{BURN_DOWNS} burn-downs, {team} team", {method: mean(s[method] for s in scores) for method in scores[0]})

"""Scores a growth gate on simulated days whose use changes, by the calendar and by use."""

import tempfile
from collections.abc import Callable
from datetime import date, timedelta
from pathlib import Path
from statistics import fmean
from typing import NamedTuple

from numpy.random import Generator, default_rng

from public import print_table
from running import check, each

SAMPLES = 200
DAYS = 28


class Story(NamedTuple):
    """Both functions take the part of the days that has gone by."""

    title: str
    sessions: Callable[[float], float]
    rate: Callable[[float], float]


STORIES = [
    Story("Testing falls by 95%, and the software is no better", lambda part: 2000 * 0.05**part, lambda _: 0.008),
    Story("Use grows thirtyfold, and the rate of a session falls to a third", lambda part: 2000 * 30**part, lambda part: 0.003 * 3**-part),
]


def simulate(story: Story, rng: Generator, path: Path) -> Path:
    lines = ["date,sessions,crashes"]
    for day in range(DAYS):
        part = day / (DAYS - 1)
        sessions = round(story.sessions(part) * rng.uniform(0.8, 1.2))
        lines.append(f"{date(2025, 3, 3) + timedelta(day)},{sessions},{rng.poisson(sessions * story.rate(part))}")
    path.write_text("\n".join(lines) + "\n", encoding="utf-8")
    return path


def passed(files: list[Path], *flags: str) -> str:
    gate = ("--require-growth", "--model=classic/recent-rate", *flags)  # the trend needs no model
    return f"{fmean(each(lambda file: check(file, *gate)['decision']['ready'], files)):.1%}"


def usage() -> None:
    rng, table = default_rng(1), []
    with tempfile.TemporaryDirectory() as folder:
        for story in STORIES:
            files = [simulate(story, rng, Path(folder, f"{i}.csv")) for i in range(SAMPLES)]
            table.append([story.title, passed(files, "--accept=less_usage"), passed(files), passed(files, "--per=sessions")])
    print_table([f"A growth gate passes, in {SAMPLES} simulations", "By the calendar", "The same, with its doubt", "With `--per`"], table)

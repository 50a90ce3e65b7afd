"""Runs srgm for the evaluations, and reads what it prints."""

import json
import subprocess
from bisect import bisect_right
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from math import log1p
from pathlib import Path
from statistics import fmean
from typing import NamedTuple, TypedDict, TypeVar

from numpy import interp

from public import ROOT, SRGM

Item, Outcome = TypeVar("Item"), TypeVar("Outcome")


class Forecast(TypedDict):
    expected: float
    lower: float
    upper: float
    size: float
    baseline: float


class Data(TypedDict):
    kind: str
    failures: int
    end: float


class Release(TypedDict):
    intensity: dict[str, float]


class Result(TypedDict):
    """The keys of srgm's JSON that are used here."""

    data: Data
    forecast: Forecast
    trend: dict[str, str]
    release: Release
    open: dict[str, float]


class Points(TypedDict):
    x: list[float]
    y: list[float]


class Criterion(TypedDict):
    chance: Points


class Decision(TypedDict):
    ready: bool


class Checked(TypedDict):
    decision: Decision
    criteria: list[Criterion]


class Score(NamedTuple):
    """All on ln(count + 1). The interval score is Winkler's, for 90%."""

    error: float
    above: float
    below: float
    interval: float


def run(*arguments: object) -> str:
    return subprocess.run([SRGM, *map(str, arguments)], capture_output=True, text=True, check=True, cwd=ROOT / "bench").stdout


def srgm(*arguments: object) -> list[Result]:
    return [json.loads(line) for line in run(*arguments, "--format=json").splitlines()]


def check(*arguments: object) -> Checked:
    try:
        return json.loads(run("check", *arguments, "--format=json"))
    except subprocess.CalledProcessError as ended:
        if ended.returncode != 1:  # which only says that the release is not ready
            raise
        return json.loads(ended.stdout)


def each(work: Callable[[Item], Outcome], items: Iterable[Item]) -> list[Outcome]:
    with ThreadPoolExecutor(2) as pool:
        return list(pool.map(work, items))


def score(forecast: Sequence[float], actual: float) -> Score:
    value, lower, upper, y = map(log1p, (*forecast, actual))
    return Score(abs(value - y), y > upper, y < lower, upper - lower + 20 * (max(0, lower - y) + max(0, y - upper)))


def mean(scores: Iterable[Score]) -> Score:
    return Score(*map(fmean, zip(*scores)))


def cells(s: Score) -> list[str]:
    return [f"{s.error:.3f}", f"{s.above:.1%}", f"{s.below:.1%}", f"{s.interval:.2f}"]


def cumulative(path: Path) -> tuple[float, Callable[[float], float]]:
    """Return a history's end, and its failures so far as a function of time."""
    heading, *lines = run("data", path, "--format=csv").splitlines()
    table = [[float(cell) for cell in line.split(",")] for line in lines]
    times = [row[0] for row in table]
    if not heading.endswith("count"):
        failures = [row[0] for row in table if row[-1] >= 0]
        return times[-1], lambda t: bisect_right(failures, t)
    totals = [0.0]
    for _, count in table:
        totals.append(totals[-1] + count)
    return times[-1], lambda t: float(interp(t, [0, *times], totals))

"""Scores the default forecast, through the command line, on real and simulated histories.

    make evaluate

Needs Debian's python3-scipy. Arguments name the parts to run; the default is all.
"""

import math
import random
import sys
import tempfile
from collections.abc import Sequence
from functools import cache
from pathlib import Path
from statistics import fmean

from scipy.stats import gamma, nbinom, poisson

from dates import dates
from first_yes import first_yes
from open_bugs import burn_downs, open_bugs
from public import external, print_table, rows
from running import Forecast, cells, each, mean, run, score, srgm
from usage import usage

SAMPLES = 200
FAMILIES = {"test": "System tests", "release": "Releases", "project": "Projects"}


def poisson_forecast(mean: float) -> Sequence[float]:
    return (mean, *poisson.ppf([0.05, 0.95], max(mean, 1e-12)))


def triple(forecast: Forecast) -> Sequence[float]:
    return forecast["expected"], forecast["lower"], forecast["upper"]


def forecasts(folder: str, cases: list[dict[str, str]]) -> list[Forecast]:
    return each(lambda c: srgm("analyze", external(f"data/{folder}/{c['data']}.csv"), "--until", c["until"], "--horizon", c["horizon"])[0]["forecast"], cases)


@cache
def corpus_forecasts() -> list[Forecast]:
    return forecasts("corpus", rows("reference/corpus-cases.csv"))


def corpus() -> None:
    """Scores are averaged within each family, and then over the three."""
    cases = rows("reference/corpus-cases.csv")
    ours = corpus_forecasts()
    table = []
    for method, made in {
        "srgm": [triple(f) for f in ours],
        "The recent rate, with a Poisson interval": [poisson_forecast(f["baseline"]) for f in ours],
    }.items():
        families = [mean(score(f, int(c["actual"])) for c, f in zip(cases, made) if c["family"] == family) for family in FAMILIES]
        table.append([method, *cells(mean(families)), *(f"{s.error:.3f}, {s.interval:.2f}" for s in families)])
    print_table([f"{len(cases)} cases", "Error", "Above", "Below", "Interval score", *FAMILIES.values()], table)


def musa() -> None:
    cases = rows("reference/forecast-cases.csv")
    scores = mean(score(triple(f), int(c["actual"])) for c, f in zip(cases, forecasts("musa", cases)))
    print_table([f"{len(cases)} cases from Musa and Tohma", "Error", "Above", "Below", "Interval score"], [["srgm", *cells(scores)]])


def simulate(model: str, params: str, file: str) -> None:
    Path(file).write_text(run("simulate", "--model", model, "--param", params, "--end=1000", f"--samples={SAMPLES}"), encoding="utf-8")


def simulated_row(title: str, model: str, params: str, true_mean: float) -> list[str]:
    """Forecast (800, 1000] from histories whose true model expects true_mean failures there."""
    with tempfile.NamedTemporaryFile(suffix=".csv") as file:
        simulate(model, params, file.name)
        whole = srgm("data", file.name, "--by=sample")
        analyses = srgm("analyze", file.name, "--by=sample", "--until=800", "--horizon=200")
    made = [a["forecast"] for a in analyses]
    actuals = [w["data"]["failures"] - a["data"]["failures"] for w, a in zip(whole, analyses)]
    _, lower, upper = poisson_forecast(true_mean)
    return [
        title,
        f"{fmean(f['expected'] for f in made) / true_mean:.2f}×",
        f"{fmean(f['upper'] - f['lower'] for f in made) / (upper - lower):.1f}×",
        f"{fmean(f['lower'] <= y <= f['upper'] for f, y in zip(made, actuals)):.1%}",
        f"{fmean(a['trend']['verdict'] == 'growth' for a in analyses):.1%}",
    ]


def simulated() -> None:
    table = [simulated_row(f"Constant rate, {n} failures", "classic/recent-rate", f"rate={n / 1000}", n / 5) for n in (50, 500)]
    for a, b in ((100, 0.002), (1000, 0.002), (1000, 0.005)):
        true_mean = a * (math.exp(-800 * b) - math.exp(-1000 * b))
        table.append(simulated_row(f"Goel-Okumoto, a = {a}, b = {b}", "classic/goel-okumoto", f"a={a},b={b}", true_mean))
    print_table([f"{SAMPLES} simulated histories each", "Mean forecast, to the truth", "Width, to the true model's", "Coverage", "Growth found"], table)


def corpus_files() -> list[Path]:
    return sorted(external("data/corpus").glob("*.csv"))


def shuffled() -> None:
    """Shuffling whole weeks keeps a history's bursts and removes any trend."""
    rng = random.Random(1)
    with tempfile.TemporaryDirectory() as folder:
        files = []
        for path in corpus_files():
            heading, *lines = path.read_text(encoding="utf-8").split()
            if heading != "date,count":
                continue
            dates, counts = zip(*(line.split(",") for line in lines))
            weeks = [counts[i : i + 7] for i in range(0, len(counts) - 6, 7)]
            for copy in range(3):
                rng.shuffle(weeks)
                files.append(Path(folder, f"{copy}-{path.name}"))
                files[-1].write_text("\n".join([heading, *map(",".join, zip(dates, (k for week in weeks for k in week)))]), encoding="utf-8")
        trends = [r["trend"] for r in srgm("analyze", *files, "--model=classic/recent-rate")]  # the trend needs no model
    shares = [fmean(abs(float(t["laplace"])) > 1.96 for t in trends), fmean(t["verdict"] != "stable" for t in trends)]
    shares.append(fmean({t["verdict"], t["recent_verdict"]} != {"stable"} for t in trends))
    print_table(["Histories with their weeks shuffled", "A trend by Laplace alone", "By the verdict", "By it or the recent one"], [[len(trends), *(f"{s:.1%}" for s in shares)]])


def chance_of_at_most(forecast: Forecast, most: int) -> float:
    """Read the forecast as the negative binomial of its size that has its median."""
    size = forecast["size"]
    average = forecast["expected"] * size / gamma.median(size)
    return float(nbinom.cdf(most, size, size / (size + max(average, 1e-12))))


def chances() -> None:
    """Score the stated chance of at most K failures in the horizon, for K around what the recent rate would give."""
    cases = []
    for case, forecast in zip(rows("reference/corpus-cases.csv"), corpus_forecasts()):
        for size in (0.25, 0.5, 1, 2):
            most = math.floor(size * forecast["baseline"])
            cases.append((size, chance_of_at_most(forecast, most), int(case["actual"]) <= most))
    table = []
    for low in (0, 20, 40, 60, 80):
        band = [(stated, happened) for _, stated, happened in cases if low <= min(100 * stated, 99) < low + 20]
        table.append([f"{low}% to {low + 20}%", len(band), *(f"{fmean(column):.0%}" for column in zip(*band))])
    print_table(["Stated chance of at most K failures", "Cases", "Mean stated", "Came true"], table)
    by_size = {size: fmean(happened for s, _, happened in cases if s == size) for size in {size for size, _, _ in cases}}
    ours = fmean((stated - happened) ** 2 for _, stated, happened in cases)
    plain = fmean((by_size[size] - happened) ** 2 for size, _, happened in cases)
    print(f"\nBrier score {ours:.3f}; from the size of K alone, in hindsight, {plain:.3f}")


def league() -> None:
    """Nearly all of the corpus is counts, so the models that need failure times are compared on Musa's too."""
    timed = [file for file in external("data/musa").glob("*.csv") if srgm("data", file)[0]["data"]["kind"] == "times"]
    for histories in ([external("data/corpus")], timed):
        print("\n" + run("compare", *histories, "--format=markdown"))


def main() -> None:
    for part in (corpus, chances, dates, first_yes, usage, musa, simulated, shuffled, open_bugs, burn_downs, league):
        if part.__name__ in sys.argv[1:] or len(sys.argv) == 1:
            part()


if __name__ == "__main__":
    main()

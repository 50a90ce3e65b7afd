"""Scores the default forecast, through the command line, beside the usual alternatives.

    make evaluate

Needs Debian's python3-scipy.
"""

import json
import math
import subprocess
import tempfile
from statistics import fmean

from scipy.stats import poisson

from public import ROOT, RSRAT_MODELS, SRGM, external, print_table, rows

SAMPLES = 200
HADOOP, MSSQL = "trackers/jira-hadoop.csv", "trackers/gh-vscode-mssql.json"
# Each history is a file and the flags that select from it.
HISTORIES = {
    "other systems": [
        ("worked/ntds.csv",), ("worked/crow.csv",), ("worked/milhdbk189-300h.csv",),
        (HADOOP, "--where=Resolution!=Duplicate"), (HADOOP, "--where=Priority=Blocker"), (MSSQL, "--where=labels=Bug"),
    ],
    "parts of Hadoop": [
        *((HADOOP, f"--where=Priority={priority}") for priority in ("Major", "Minor", "Critical", "Trivial")),
        *((HADOOP, f"--where=Resolution={resolution}") for resolution in ("Fixed", "Duplicate", "Won't Fix")),
    ],
    "parts of vscode-mssql": [
        (MSSQL,), (MSSQL, "--where=labels=Enhancement"),
        *((MSSQL, f"--where=labels=Area - {area}") for area in ("Connection", "Query Result", "Query Editor", "Object Explorer", "Language Service")),
    ],
}


def srgm(*arguments):
    command = [SRGM, *map(str, arguments), "--format=json"]
    output = subprocess.run(command, capture_output=True, text=True, check=True, cwd=ROOT / "bench").stdout
    return [json.loads(line) for line in output.splitlines()]


def with_poisson_interval(mean):
    return (mean, *poisson.ppf([0.05, 0.95], max(mean, 1e-12)))


def methods(analysis):
    """Return each method's forecast and 90% interval."""
    forecast = analysis["forecast"]
    rsrat = [f for f in analysis["fits"] if f["model"].removeprefix("classic/") in RSRAT_MODELS and "aic" in f.get("stats", {})]
    return {
        "srgm": (forecast["expected"], forecast["lower"], forecast["upper"]),
        "Recent rate, Poisson interval": with_poisson_interval(forecast["baseline"]),
        "Best AIC of Rsrat's 11 models, Poisson interval": with_poisson_interval(min(rsrat, key=lambda f: f["stats"]["aic"])["expected"]["value"]),
    }


def scores(forecast, actual):
    """Return the error, whether the interval held, and Winkler's score, all on ln(count + 1)."""
    value, lower, upper, y = map(math.log1p, (*forecast, actual))
    return abs(value - y), lower <= y <= upper, upper - lower + 20 * (max(0, lower - y) + max(0, y - upper))


def report(title, cases):
    table = []
    for method in cases[0][0]:
        error, coverage, score = map(fmean, zip(*(scores(forecasts[method], actual) for forecasts, actual in cases)))
        table.append([method, f"{error:.3f}", f"{coverage:.0%}", f"{score:.2f}"])
    print_table([f"{len(cases)} {title}", "Error", "Coverage", "Interval score"], table)


def musa():
    for case in rows("reference/forecast-cases.csv"):
        analysis = srgm("analyze", external(f"data/musa/{case['data']}.csv"), "--until", case["until"], "--horizon", case["horizon"])[0]
        yield methods(analysis), int(case["actual"])


def cut(histories):
    for name, *flags in histories:
        data = [external("data/" + name), *flags]
        end = srgm("data", *data)[0]["data"]["end"]
        for part in (0.4, 0.5, 0.6, 0.7, 0.8):
            analysis = srgm("analyze", *data, "--until", part * end, "--horizon", 0.2 * end)[0]
            later = srgm("data", *data, "--until", (part + 0.2) * end)[0]
            yield methods(analysis), later["data"]["failures"] - analysis["data"]["failures"]


def simulated(title, model, params, true_mean):
    """Forecast (800, 1000] from histories whose true model expects true_mean failures there."""
    with tempfile.NamedTemporaryFile("w", suffix=".csv") as file:
        subprocess.run([SRGM, "simulate", "--model", model, "--param", params, "--end=1000", f"--samples={SAMPLES}"], stdout=file, check=True)
        whole = srgm("data", file.name, "--by=sample")
        analyses = srgm("analyze", file.name, "--by=sample", "--until=800", "--horizon=200")
    forecasts = [a["forecast"] for a in analyses]
    actuals = [w["data"]["failures"] - a["data"]["failures"] for w, a in zip(whole, analyses)]
    _, lower, upper = with_poisson_interval(true_mean)
    return [
        title,
        f"{fmean(f['lower'] <= y <= f['upper'] for f, y in zip(forecasts, actuals)):.1%}",
        f"{fmean(f['upper'] - f['lower'] for f in forecasts) / (upper - lower):.1f}×",
        f"{fmean(f['expected'] for f in forecasts) / true_mean:.2f}×",
    ]


def main():
    report("cases from Musa and Tohma", list(musa()))
    for title, histories in HISTORIES.items():
        report(f"cases from {title}", list(cut(histories)))
    table = [simulated(f"Constant rate, {n} failures", "classic/recent-rate", f"rate={n / 1000}", n / 5) for n in (50, 500)]
    for a, b in ((100, 0.002), (1000, 0.002), (1000, 0.005)):
        mean = a * (math.exp(-800 * b) - math.exp(-1000 * b))
        table.append(simulated(f"Goel-Okumoto, a = {a}, b = {b}", "classic/goel-okumoto", f"a={a},b={b}", mean))
    print_table([f"{SAMPLES} simulated histories each", "Coverage", "Width, to the true model's", "Mean forecast, to the truth"], table)


if __name__ == "__main__":
    main()

"""What the benchmarks share: the built host, and the public data and reference values."""

import csv
import os
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
SRGM = ROOT / "bin" / "srgm"
EXTERNAL = Path(os.environ.get("SRGM_TEST_DATA") or ROOT.parent / "shared")

# The models that Rsrat has too.
RSRAT_MODELS = [
    "goel-okumoto", "gamma", "pareto", "truncated-normal", "log-normal", "inflection-s",
    "log-logistic", "truncated-gumbel-max", "frechet", "truncated-gumbel-min", "weibull",
]


def external(name):
    path = EXTERNAL / name
    if not path.exists():
        sys.exit(f"{path} is missing; docs/architecture.md says what SRGM_TEST_DATA must hold")
    return path


def rows(name):
    with open(external(name), newline="", encoding="utf-8") as file:
        return list(csv.DictReader(file))


def print_table(header, table):
    print()
    for row in [header, ["---"] * len(header), *table]:
        print("| " + " | ".join(str(cell) for cell in row) + " |", flush=True)

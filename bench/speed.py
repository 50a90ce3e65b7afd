"""Times whole srgm commands, sandbox and all, beside their peers, and checks that the answers agree.

    make bench [ONLY="theil scaling"]

Needs Debian's time, python3-scipy, python3-sklearn and r-cran-robustbase.
"""

import json
import math
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

from public import ROOT, RSRAT_MODELS, SRGM, external, print_table, rows

PEERS = ROOT / "bench" / "peers"
scratch = tempfile.TemporaryDirectory()


class Run(NamedTuple):
    seconds: float
    megabytes: float  # the peak of the largest process
    output: str

    def json(self):
        return [json.loads(line) for line in self.output.splitlines()]

    def fit(self):
        return self.json()[0]["fits"][0]

    def cells(self):
        return [f"{self.seconds:.3g} s", f"{self.megabytes:.0f} MB"]


def measure(*command, repeats=1):
    """Return the median time of the command. GNU time keeps this process out of its memory."""
    seconds, peak = [], Path(scratch.name, "peak")
    for _ in range(repeats):
        start = time.perf_counter()
        done = subprocess.run(["time", "-f%M", "-o", peak, *map(str, command)], capture_output=True, text=True, cwd=scratch.name)
        seconds.append(time.perf_counter() - start)
        if done.returncode != 0:
            sys.exit(f"{command} failed:\n{done.stderr}")
    return Run(statistics.median(seconds), int(peak.read_text()) * 1024 / 1e6, done.stdout)


def srgm(*arguments, repeats=9):
    run = measure(SRGM, *arguments, repeats=repeats)
    require("failed" not in run.output, f"a fit failed in {arguments}")
    return run


def simulate(failures, samples=1):
    path = Path(scratch.name, f"{samples}x{failures}.csv")
    arguments = ["--model=plp/mle", "--param=beta=0.7,theta=2", f"--failures={failures}", f"--samples={samples}"]
    path.write_text(measure(SRGM, "simulate", *arguments).output)
    return path


def require(condition, fault):
    if not condition:
        sys.exit(f"the answers disagree: {fault}")


def compare(work, ours, peer, theirs):
    print_table(
        ["Work", "srgm", "Memory", "Peer", "Time", "Memory", "Ratio"],
        [[work, *ours.cells(), peer, *theirs.cells(), f"{theirs.seconds / ours.seconds:.0f}×"]],
    )


def nhpp():
    files = sorted(external("data/musa").glob("*.csv"))
    ours = srgm("fit", *files, "--format=json", "--model", ",".join("classic/" + name for name in RSRAT_MODELS))
    reference = {f"{row['data']} {row['model']}": float(row["loglik"]) for row in rows("reference/nhpp-loglik.csv")}
    reached = {f"{Path(r['data']['source']).stem} {fit['model']}": fit["loglik"] for r in ours.json() for fit in r["fits"]}
    require(len(reached) == 231, f"{len(reached)} fits")
    for case, value in reached.items():
        require(abs(value - reference[case]) <= 0.01, f"{case}: {value}, not {reference[case]}")
    for peer, tolerance in (("SciPy, tolerance 10⁻⁸", 1e-8), ("SciPy, its default tolerance", 0)):
        theirs = measure(sys.executable, PEERS / "nhpp_scipy.py", tolerance, *files, repeats=3)
        compare("231 NHPP fits", ours, peer, theirs)
        misses = [value - reference[case] for case, value in theirs.json()[0].items()]
        print(f"SciPy is over 0.01 short in {sum(m < -0.01 for m in misses)} fits, and over 0.01 above in {sum(m > 0.01 for m in misses)}.")


def rboost():
    file = external("data/worked/ntds27.csv")
    ours = srgm("fit", file, "--format=json", "--model=rboost/contaminated", "--set=search=full")
    theirs = measure(sys.executable, PEERS / "rboost_sklearn.py", file)
    fit = ours.fit()
    answers = {**fit["params"], **fit["stats"], "next_gap": fit["next_gap"]["value"]}
    for name, value in theirs.json()[0].items():
        require(math.isclose(answers[name], value, rel_tol=1e-5), f"{name}: {answers[name]}, not {value}")
    compare("`rboost` full grid", ours, "scikit-learn", theirs)


def theil():
    file = simulate(5000)
    ours = srgm("fit", file, "--format=json", "--model=rank/theil", repeats=21)
    theirs = measure(sys.executable, PEERS / "theil_scipy.py", file, repeats=3)
    peer = theirs.json()[0]
    require(math.isclose(ours.fit()["params"]["slope"], peer["slope"], rel_tol=1e-9), "Theil's slope")
    compare("Theil, n = 5,000", ours, "SciPy", theirs)
    # What one more file adds to the command, on all cores, leaves start-up out.
    copies = 50
    many = srgm("fit", *[file] * (1 + copies), "--format=json", "--model=rank/theil", repeats=5)
    each = (many.seconds - ours.seconds) / copies
    print(f"Without start-up: SciPy's fit {peer['seconds']:.3g} s, each further file in srgm {each:.2g} s, {peer['seconds'] / each:.0f}×.")


def minimin():
    n, dropped = 1000, 100
    file = simulate(n)
    ours = srgm("fit", file, "--format=json", "--model=ksbounds/minimin", "--set=curve=linear", f"--set=nu={dropped / n}")
    theirs = measure("Rscript", PEERS / "lts.R", file, n - 2 * dropped, repeats=3)
    require(math.isclose(ours.fit()["stats"]["risk"], float(theirs.output), rel_tol=1e-6), "the trimmed mean square")
    compare("Minimin, n = 1,000", ours, "R's `ltsReg`", theirs)


def scaling():
    table = [[f"`{name}`", *srgm("analyze", external(f"data/musa/{name}.csv")).cells()] for name in ("sys1", "sys5")]
    for n in (100, 1000, 10_000, 100_000):
        table.append([f"{n:,} failures", *srgm("analyze", simulate(n), repeats=3).cells()])
    table.append(["1,000 components of 50 failures", *srgm("analyze", simulate(50, 1000), "--by=sample", repeats=1).cells()])
    print_table(["Default `analyze`", "Time", "Memory"], table)


def others():
    million = simulate(1_000_000)
    commands = {
        "Start one plugin and fit one model": (21, "fit", ROOT / "examples/crow.csv", "--model=plp/mle"),
        "The three `ksbounds` models on `sys5`": (9, "fit", external("data/musa/sys5.csv"), "--model=ksbounds"),
        "Read 1,000,000 failure times": (3, "data", million),
        "Theil on 1,000,000 failures": (1, "fit", million, "--model=rank/theil"),
        "Jaeckel on 1,000,000 failures": (1, "fit", million, "--model=rank/jaeckel"),
        "A study of 100,000 samples and three estimators": (1, "study", ROOT / "examples/studies/known-theta.yaml"),
    }
    print_table(["Work", "Time", "Memory"], [[work, *srgm(*c[1:], repeats=c[0]).cells()] for work, c in commands.items()])


if __name__ == "__main__":
    benchmarks = {f.__name__: f for f in (nhpp, rboost, theil, minimin, scaling, others)}
    for chosen in sys.argv[1:] or benchmarks:
        if chosen not in benchmarks:
            sys.exit(f"there is no benchmark {chosen}; choose from {', '.join(benchmarks)}")
        benchmarks[chosen]()

"""Times whole srgm commands, sandbox and all, beside their peers, and checks that the answers agree.

    make bench [ONLY="theil scaling"]

Needs the git history, and Debian's time, python3-scipy, python3-sklearn and r-cran-robustbase.
"""

import json
import math
import random
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
import zipfile
from collections.abc import Iterable
from datetime import datetime, timedelta
from pathlib import Path
from typing import NamedTuple

from public import ROOT, RSRAT_MODELS, SRGM, external, print_table, rows

PEERS = ROOT / "bench" / "peers"
LAST_RELEASE = "56ba1a3bb1d084b1577676144164136f11d784be"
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


def measure(*command, repeats=1, status=0):
    """Return the median time of the command. GNU time keeps this process out of its memory."""
    seconds, peak = [], Path(scratch.name, "peak")
    for _ in range(repeats):
        start = time.perf_counter()
        done = subprocess.run(["time", "-f%M", "-o", peak, *map(str, command)], capture_output=True, text=True, cwd=scratch.name)
        seconds.append(time.perf_counter() - start)
        if done.returncode != status:
            sys.exit(f"{command} failed:\n{done.stderr}")
    return Run(statistics.median(seconds), int(peak.read_text().split()[-1]) * 1024 / 1e6, done.stdout)


def srgm(*arguments, repeats=9, program=SRGM):
    run = measure(program, *arguments, repeats=repeats)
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


def last_release() -> Path:
    source = Path(scratch.name, "1.2")
    source.mkdir()
    archive = subprocess.run(["git", "-C", ROOT, "archive", LAST_RELEASE], capture_output=True, check=True).stdout
    subprocess.run(["tar", "-xC", source], input=archive, check=True)
    subprocess.run(["make", "-C", source, "build"], capture_output=True, check=True)
    return source / "bin" / "srgm"


def fresh_copy(program: Path, name: str) -> Path:
    """The same programs start up to 5% faster or slower, by how their files came into the page cache."""
    return Path(shutil.copytree(Path(program).parent, Path(scratch.name, name)), "srgm")


def workbook(count: int) -> Path:
    path, office = Path(scratch.name, "rows.xlsx"), "http://schemas.openxmlformats.org"
    relation = f'<Relationships xmlns="{office}/package/2006/relationships"><Relationship Id="r" Type="{office}/officeDocument/2006/relationships/%s" Target="%s"/></Relationships>'
    cells = "".join(f'<row r="{i}"><c r="A{i}"><v>{i**1.2:.3f}</v></c></row>' for i in range(2, count + 2))
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as book:
        book.writestr("[Content_Types].xml", f'<Types xmlns="{office}/package/2006/content-types"/>')
        book.writestr("_rels/.rels", relation % ("officeDocument", "xl/workbook.xml"))
        book.writestr("xl/_rels/workbook.xml.rels", relation % ("worksheet", "worksheets/sheet1.xml"))
        book.writestr("xl/workbook.xml", f'<workbook xmlns="{office}/spreadsheetml/2006/main" xmlns:r="{office}/officeDocument/2006/relationships"><sheets><sheet name="a" sheetId="1" r:id="r"/></sheets></workbook>')
        book.writestr("xl/worksheets/sheet1.xml", f'<worksheet xmlns="{office}/spreadsheetml/2006/main"><sheetData><row r="1"><c r="A1" t="inlineStr"><is><t>time</t></is></c></row>{cells}</sheetData></worksheet>')
    return path


def release() -> None:
    """The two releases take turns, so that a slow spell of the machine costs both alike."""
    old, new, table = fresh_copy(last_release(), "old"), fresh_copy(SRGM, "new"), []
    for work, (repeats, *arguments) in {
        "`analyze` on `sys1`": (101, "analyze", external("data/musa/sys1.csv")),
        "1,000 components of 50 failures, with `--by`": (3, "analyze", simulate(50, 1000), "--by=sample"),
        "100,000 failures": (15, "analyze", simulate(100_000)),
        "A million failure times": (9, "data", simulate(1_000_000)),
        "A workbook of a million rows": (7, "data", workbook(1_000_000)),
    }.items():
        turns = [(measure(old, *arguments), srgm(*arguments, repeats=1, program=new)) for _ in range(repeats)]
        theirs, ours = (sorted(runs)[repeats // 2] for runs in zip(*turns))
        table.append([work, *theirs.cells(), *ours.cells(), f"{theirs.seconds / ours.seconds:.2f}×"])
    print_table(["Work", "1.2", "Memory", "Now", "Memory", "Ratio"], table)


def in_turns(repeats: int, *commands: tuple[object, ...]) -> list[float]:
    """Return each one's median time. Every check that is timed is of a release that is not ready."""
    turns = [[measure(SRGM, *command, status=int(command[0] == "check")).seconds for command in commands] for _ in range(repeats)]
    return [statistics.median(seconds) for seconds in zip(*turns)]


def print_ratios(heading: list[str], times: dict[str, list[float]]) -> None:
    print_table([*heading, "Ratio"], [[work, f"{first:.3g} s", f"{second:.3g} s", f"{second / first:.2f}×"] for work, (first, second) in times.items()])


def written(name: str, lines: Iterable[str]) -> Path:
    path = Path(scratch.name, name)
    path.write_text("\n".join(lines) + "\n", encoding="utf-8")
    return path


def many_bugs() -> list[tuple[str, str, str]]:
    """Return 100,000 bugs: when each was created, when it was closed, and its priority."""
    first, rng, bugs = datetime(2015, 1, 1), random.Random(1), []
    for day in sorted(first + timedelta(rng.uniform(0, 3000)) for _ in range(100_000)):
        closed = f"{day + timedelta(rng.expovariate(1 / 40)):%Y-%m-%d}" if rng.random() < 0.9 else ""
        bugs.append((f"{day:%Y-%m-%d}", closed, rng.choices(["Blocker", "Critical", "Major", "Minor"], [1, 2, 10, 7])[0]))
    return bugs


CRITERIA = [
    "{where: Priority=Blocker, max_open: 0}",
    "{where: Priority=Critical, max_open: 5}",
    "{where: 'Priority=Blocker|Critical', min_mtbf: 1w}",
    "{max_failures: 20, within: 4w}",
    "{require_growth: true}",
    "{where: Priority=Major, max_open: 50}",
    "{where: Priority=Minor, max_open: 100}",
    "{where: Priority=Blocker, min_reliability: 0.9, mission: 1d}",
    "{where: Priority=Major, max_intensity: 1}",
    "{max_open: 200}",
]


def criteria() -> None:
    bugs = written("bugs.csv", ["Created,Resolved,Priority", *map(",".join, many_bugs())])
    times = {}
    for work, repeats, file, count in (("Five criteria on Hadoop", 11, external("data/trackers/jira-hadoop.csv"), 5), ("Ten criteria on 100,000 bugs", 3, bugs, 10)):
        config = written("criteria.yaml", ["criteria:", *(f"  - {each}" for each in CRITERIA[:count])])
        times[work] = in_turns(repeats, ("analyze", file), ("check", file, "--config", config))
    print_ratios(["Work", "`analyze`", "`check`"], times)


def usage() -> None:
    rollout, hadoop = ROOT / "examples/rollout.csv", external("data/trackers/jira-hadoop.csv")
    first, rng = datetime.fromisoformat(srgm("data", hadoop, "--format=json", repeats=1).json()[0]["data"]["start_date"]), random.Random(1)
    hours = written("hours.csv", ["date,hours", *(f"{first + timedelta(day):%Y-%m-%d},{rng.randint(10, 50)}" for day in range(2000))])
    times = {
        "A table by day, with `--per`": in_turns(41, ("analyze", rollout), ("analyze", rollout, "--per=sessions")),
        "Hadoop, with `--usage`": in_turns(21, ("analyze", hadoop), ("analyze", hadoop, "--usage", hours)),
    }
    print_ratios(["`analyze`", "By the calendar", "By use"], times)


def formula() -> None:
    files, times = sorted(external("data/musa").glob("*.csv")), {}
    for model, mean in (("goel-okumoto", "a*(1-exp(-b*t))"), ("weibull", "a*(1-exp(-(t/b)^c))")):
        times[f"`{model}` on 21 histories"] = in_turns(9, ("fit", *files, f"--model=classic/{model}"), ("fit", *files, "--model=formula", f"--set=mean={mean}"))
    print_ratios(["`fit`", "In Go", "As a formula"], times)


def open_bugs() -> None:
    """What the closing dates add: the same rows are analysed with them and without, in turns."""
    many, times = [(created, closed) for created, closed, _ in many_bugs()], {}
    hadoop = [(row["Created"], row["Resolved"]) for row in rows("data/trackers/jira-hadoop.csv")]
    for work, repeats, bugs in (("Hadoop", 21, hadoop), ("100,000 bugs", 3, many)):
        files = [Path(scratch.name, heading + ".csv") for heading in ("Remark", "Resolved")]
        for file in files:
            file.write_text(f"Created,{file.stem}\n" + "".join(f"{opened},{closed if file.stem == 'Resolved' else ''}\n" for opened, closed in bugs))
        times[work] = in_turns(repeats, *(("analyze", file) for file in files))
    print_ratios(["`analyze`", "No closing dates", "With them"], times)


def league() -> None:
    files = sorted(external("data/corpus").glob("*.csv"))
    table = [[len(part), *measure(SRGM, "compare", *part).cells()] for part in (files[::2], files)]
    print_table(["Histories compared", "Time", "Memory"], table)


def webassembly() -> None:
    source, runs = Path(scratch.name, "mine"), {}
    measure(SRGM, "plugin", "new", "mine", "--dir", source)
    for kind, suffix, target in (("native", "", []), ("WebAssembly", ".wasm", ["GOOS=wasip1", "GOARCH=wasm"])):
        measure("env", *target, "go", "-C", source, "build", "-mod=mod", "-o", source / kind / f"srgm-plugin-mine{suffix}")
        command = ("fit", external("data/musa/sys1.csv"), "--plugin-dir", source / kind, "--model=mine")
        runs[kind + ", first run"], runs[kind] = srgm(*command, repeats=1), srgm(*command)
    print_table(["The scaffold's model on `sys1`", "Time", "Memory"], [[kind, *run.cells()] for kind, run in runs.items()])


def scaling():
    table = [[f"`{name}`", *srgm("analyze", external(f"data/musa/{name}.csv")).cells()] for name in ("sys1", "sys5")]
    for n in (100, 1000, 10_000, 100_000):
        table.append([f"{n:,} failures", *srgm("analyze", simulate(n), repeats=3).cells()])
    for n in (1000, 10_000):
        table.append([f"{n:,} components of 50 failures", *srgm("analyze", simulate(50, n), "--by=sample", repeats=1).cells()])
    print_table(["Default `analyze`", "Time", "Memory"], table)


def others():
    million = simulate(1_000_000)
    fleet = Path(scratch.name, "fleet.csv")
    failures = [row.split(",") for row in simulate(5, 10_000).read_text().splitlines()[1:]]
    fleet.write_text("system,time,event\n" + "".join(f"{row[0]},{row[1]},1\n" + (f"{row[0]},{row[1]},0\n" if i % 5 == 4 else "") for i, row in enumerate(failures)))
    commands = {
        "Every hazard on all subsets of `ds1`'s covariates": (9, "fit", external("data/covariates/ds1.csv"), "--model=covariate", "--covariates=E,F,C", "--set=subset=best"),
        "A fleet of 10,000 systems": (5, "analyze", fleet),
        "Start one plugin and fit one model": (21, "fit", ROOT / "examples/crow.csv", "--model=plp/mle"),
        "The three `ksbounds` models on `sys5`": (9, "fit", external("data/musa/sys5.csv"), "--model=ksbounds"),
        "Read 1,000,000 failure times": (3, "data", million),
        "Theil on 1,000,000 failures": (1, "fit", million, "--model=rank/theil"),
        "Jaeckel on 1,000,000 failures": (1, "fit", million, "--model=rank/jaeckel"),
        "A study of 100,000 samples and three estimators": (1, "study", ROOT / "examples/studies/known-theta.yaml"),
    }
    print_table(["Work", "Time", "Memory"], [[work, *srgm(*c[1:], repeats=c[0]).cells()] for work, c in commands.items()])


if __name__ == "__main__":
    benchmarks = {f.__name__: f for f in (release, criteria, usage, formula, open_bugs, league, nhpp, rboost, theil, minimin, webassembly, scaling, others)}
    for chosen in sys.argv[1:] or benchmarks:
        if chosen not in benchmarks:
            sys.exit(f"there is no benchmark {chosen}; choose from {', '.join(benchmarks)}")
        benchmarks[chosen]()

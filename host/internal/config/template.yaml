# Settings for srgm in this directory. Flags and SRGM_* variables override them.
# Every key but version is optional; remove the "# " before those you want.
version: 1

## What the release must meet, which `srgm check FILE` judges. Make these limits your own.
## Each criterion has one: max_open, min_mtbf, max_intensity, max_failures (with within),
## min_reliability (with mission) or require_growth. An advisory one holds nothing back.
## One with != stops bugs of a priority that is new; if that is harmless, add it to the list.
# criteria:
#   - {name: No open blockers, where: Priority=Blocker, max_open: 0}
#   - {name: Every open bug has a known Priority, where: "Priority!=Blocker|Critical|Major|Minor", max_open: 0}
#   - {name: Serious bugs are rare, where: "Priority=Blocker|Critical", min_mtbf: 1w}
#   - {name: Things are improving, require_growth: true, advisory: true}

## The release's name, and its planned date.
# release:
#   name: "3.4"
#   date: 2030-03-02

## Which rows belong to the release, and how they are read. `srgm data --help` has every key, as a flag.
## For one version, add a line such as   where: ["Affects Version/s=3.4.*"]
# input:
#   bugs_only: true            # leave out stories, tasks, duplicates and invalid reports

## The models. `srgm models` lists them, `srgm models NAME` their options.
# models:
#   - default                  # every model of a default run
#   - name: PLUGIN/MODEL
#     label: variant           # lets one model appear twice
#     options: {OPTION: VALUE}
# exclude: [PLUGIN/*]
# selection:
#   criterion: combined        # or backtest, aic, bic: the single best model

# horizon: 30d                 # or a number in the data's unit, or a date
# level: 0.9                   # of every interval

## Further plugins, which `srgm plugin sync` fetches.
# plugins:
#   require:
#     - {name: PLUGIN, version: ">=1.0, <2", source: ../plugins}

# Settings for srgm in this directory. Flags and SRGM_* variables override them.
# Every key but version is optional; remove the "# " before those you want.
version: 1

## The models. `srgm models` lists them, `srgm models NAME` their options.
# models:
#   - default                  # every model of a default run
#   - name: PLUGIN/MODEL
#     label: variant           # lets one model appear twice
#     options: {OPTION: VALUE}
# exclude: [PLUGIN/*]

## How they become one forecast.
# selection:
#   criterion: combined        # or backtest, aic, bic: the single best model
#   drift_weight: 0.7          # the drifting rate's share before the backtest
#   skip_limit: false          # leave out fits whose optimum is on a boundary
#   max_error: 1.5             # leave out models with a larger backtest error

# horizon: 30d                 # or a number in the data's unit, or a date
# level: 0.9                   # of every interval
# seed: 1
# format: text                 # or json, csv, markdown

## How files are read. Each key has the flag of the same name.
# input:
#   bugs_only: true            # leave out stories, tasks, duplicates and invalid reports
#   where: ["Priority!=Trivial"]
#   by: Priority
#   bin: week
#   end: today
#   columns: [date=Created]
#   date_order: dmy
#   covariates: [E, F]         # columns of test effort, beside counts
#   effort: [F=20]             # the plan for the coming intervals

## Further answers.
# release:
#   mission: 1d                # the chance of no failure in this time
#   target_mtbf: 2w            # the testing needed to get there
#   target_open: 10            # by when at most so many bugs are open
#   next_failures: 10          # by when so many more are expected
#   cost_testing: 800          # a unit of time; with the next two, the cheapest release
#   cost_fix_before: 200
#   cost_fix_after: 5000

## `srgm analyze` exits with status 1 unless even the bad end of the forecast meets these.
# gate:
#   max_failures: 20
#   min_mtbf: 2d
#   min_reliability: 0.5
#   require_growth: true
#   max_open: 50
#   groups:                    # where a group of input.by differs
#     Blocker: {max_open: 0}

## `srgm demonstrate` tests a finished build against the target above.
# demonstration:
#   ratio: 2
#   supplier_risk: 0.1
#   consumer_risk: 0.1

# plugins:
#   dirs: [.]                  # relative to this file
#   require:
#     - {name: PLUGIN, version: ">=1.0, <2"}

## A project can tighten the sandbox, never widen it.
# sandbox:
#   memory_mib: 1024
#   timeout: 30s

version: 1
models:
  - classic/goel-okumoto
  - {name: plp/bayes, label: mine, options: {prior: burr, f1: 10}}
  - imprecise/*
exclude: [imprecise/fuzzy]
set: [s=2]
selection: {criterion: combined, skip_limit: true, max_error: 3}
horizon: 4w
level: 0.8
seed: 7
format: markdown
input:
  as: times
  columns: [date=Created]
  where: [Issue Type=Bug]
  start: 2025-01-01
  end: 2025-08-31
  until: 2025-08-15
  date_order: dmy
  decimal: point
release: {mission: 1d, target_mtbf: 3w, cost_testing: 800, cost_fix_before: 200, cost_fix_after: 5000}
gate: {max_failures: 50, min_mtbf: 1h, max_intensity: 9, min_reliability: 0.1, require_growth: true}
plugins:
  dirs: [.]
  require: [{name: classic, version: ">=1.0"}]
sandbox: {memory_mib: 512, timeout: 30s}

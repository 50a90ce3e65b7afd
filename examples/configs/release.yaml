# What the example release must meet.
#   srgm check examples/release.csv --config examples/configs/release.yaml
version: 1
input: {bugs_only: true}
release: {name: Shop 2.0, date: 2025-07-18}
criteria:
  - {name: No open blockers, where: Priority=Blocker, max_open: 0}
  - {name: Few open bugs, max_open: 10}
  - {name: New bugs are rare, min_mtbf: 1d}
  - {name: Things are improving, require_growth: true, advisory: true}

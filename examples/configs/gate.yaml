# A gate for CI: exit status 1 unless all three hold at the cautious end of their intervals.
#   srgm analyze examples/crow.csv --config examples/configs/gate.yaml
version: 1
horizon: 500
gate:
  require_growth: true
  max_failures: 12
  min_mtbf: 40

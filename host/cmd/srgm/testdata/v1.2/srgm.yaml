version: 1
models: [plp/mle, classic/goel-okumoto]
horizon: 30d
input:
  bugs_only: true
  by: milestone
release:
  target_mtbf: 1w
  target_open: 10
gate:
  max_open: 50
  groups:
    "1.0": {max_open: 20}

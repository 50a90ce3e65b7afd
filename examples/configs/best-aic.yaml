# The traditional way: the one classic model with the best AIC and a proper optimum.
#   srgm analyze examples/crow.csv --config examples/configs/best-aic.yaml --explain
version: 1
models: [classic/*]
selection:
  criterion: aic
  skip_limit: true

# One model three times, under labels; the backtest chooses among them and the MLE.
#   srgm analyze examples/crow.csv --config examples/configs/priors.yaml --explain
version: 1
models:
  - plp/mle
  - {name: plp/bayes, label: jeffreys}
  - {name: plp/bayes, label: burr, options: {prior: burr}}
  - name: plp/bayes
    label: kernel-higgins-tsokos
    options: {prior: kernel, loss: higgins-tsokos, f1: 10, f2: 1}
selection:
  criterion: backtest

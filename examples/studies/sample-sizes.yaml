# Alenezi and Tsokos on the sample size: beta is fixed, and the Bayes estimators are told theta.
version: 1
samples: 10000
failures: [20, 30, 40, 50, 60, 70, 80, 100, 120, 140, 160]
intensity: {from: 1, to: 3256}
truth:
  model: plp/mle
  params:
    beta: 0.7054
    theta: 1.7441
estimators:
  - model: plp/mle
  - label: squared
    model: plp/bayes
    known: [theta]
    options: {prior: burr, burr_alpha: 4.258, burr_kappa: 1.0075, burr_gamma: 0.427, burr_delta: 0.1177}
  - label: higgins-tsokos
    model: plp/bayes
    known: [theta]
    options: {prior: burr, burr_alpha: 4.258, burr_kappa: 1.0075, burr_gamma: 0.427, burr_delta: 0.1177, loss: higgins-tsokos, f1: 10, f2: 1}

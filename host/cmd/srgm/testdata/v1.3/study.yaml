# Algorithm 1 of Alenezi and Tsokos: beta is drawn from the Burr prior, and the Bayes
# estimators are told theta. The paper also tries theta: [0.5, 1.7441, 4].
version: 1
samples: 100000
failures: 40
truth:
  model: plp/mle
  params:
    beta:
      distribution: burr
      with: {alpha: 4.258, kappa: 1.0075, gamma: 0.427, delta: 0.1177}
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

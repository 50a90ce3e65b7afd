# How often the 90% intervals hold the true parameters.
version: 1
samples: 10000
failures: 40
level: 0.9
truth:
  model: plp/mle
  params:
    beta: 0.7054
    theta: 1.7441
estimators:
  - model: plp/mle
  - label: jeffreys
    model: plp/bayes
  - label: jeffreys, theta known
    model: plp/bayes
    known: [theta]

# Algorithm 3 of Alenezi and Tsokos: priors and losses, judged by the error of the intensity.
# The paper also tries f1 < f2 and f1 = f2.
version: 1
samples: 1000
failures: [20, 40, 80, 140]
intensity: {from: 1, to: 3256}
truth:
  model: plp/mle
  params:
    beta: 0.7054
    theta: 1.7441
estimators:
  - model: plp/mle
  - label: burr squared
    model: plp/bayes
    known: [theta]
    options: {prior: burr, burr_alpha: 4.258, burr_kappa: 1.0075, burr_gamma: 0.427, burr_delta: 0.1177}
  - label: burr higgins-tsokos
    model: plp/bayes
    known: [theta]
    options: {prior: burr, burr_alpha: 4.258, burr_kappa: 1.0075, burr_gamma: 0.427, burr_delta: 0.1177, loss: higgins-tsokos, f1: 10, f2: 1}
  - label: inverse-gamma squared
    model: plp/bayes
    known: [theta]
    options: {prior: inverse-gamma, ig_shape: 20, ig_scale: 11}
  - label: inverse-gamma higgins-tsokos
    model: plp/bayes
    known: [theta]
    options: {prior: inverse-gamma, ig_shape: 20, ig_scale: 11, loss: higgins-tsokos, f1: 10, f2: 1}
  - label: jeffreys squared
    model: plp/bayes
    known: [theta]
    options: {prior: jeffreys}
  - label: jeffreys higgins-tsokos
    model: plp/bayes
    known: [theta]
    options: {prior: jeffreys, loss: higgins-tsokos, f1: 10, f2: 1}
  - label: gaussian squared
    model: plp/bayes
    known: [theta]
    options: {prior: kernel, kernel: gaussian}
  - label: gaussian higgins-tsokos
    model: plp/bayes
    known: [theta]
    options: {prior: kernel, kernel: gaussian, loss: higgins-tsokos, f1: 10, f2: 1}
  - label: epanechnikov squared
    model: plp/bayes
    known: [theta]
    options: {prior: kernel, kernel: epanechnikov}
  - label: epanechnikov higgins-tsokos
    model: plp/bayes
    known: [theta]
    options: {prior: kernel, kernel: epanechnikov, loss: higgins-tsokos, f1: 10, f2: 1}

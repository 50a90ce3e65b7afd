version: 1
plugins:
  require:
    - {name: flat, version: ">=1.0, <2", source: models}
models:
  - flat
  - {name: formula, label: exponential, options: {mean: "a*(1-exp(-b*t))"}}
criteria:
  - {name: No open bugs, max_open: 5}

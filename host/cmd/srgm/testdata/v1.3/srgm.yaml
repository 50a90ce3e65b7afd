version: 1
extends: org.yaml
input:
  until: 2020-01-02
  statuses: {open: [OPEN], closed: [CLOSED]}
release: {name: "1.0", date: 2020-01-03}
accept: [capped]
criteria:
  - {name: No open bugs, max_open: 0}
  - {name: Few to come, where: labels=bug, max_failures: 5, within: 1d, accept: [other_bugs]}
  - {name: A day's use, min_reliability: 90%, mission: 1h, advisory: true}

# The bugs in a Jira export, with answers for a release meeting.
#   srgm analyze examples/jira.csv --config examples/configs/tracker.yaml
version: 1
input:
  where: ["Issue Type=Bug", "Resolution!=Duplicate"]
horizon: 4w
release:
  mission: 2d
  target_mtbf: 1w
  cost_testing: 800
  cost_fix_before: 200
  cost_fix_after: 5000

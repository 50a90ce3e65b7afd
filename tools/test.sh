#!/bin/bash
# Runs every test, and then says how many were skipped, and for want of what.
set -uo pipefail
cd "$(dirname "$0")/.." || exit
SKIPPED_TESTS=$(mktemp) || exit
export SKIPPED_TESTS
trap 'rm -f "$SKIPPED_TESTS"' EXIT

# No result is cached, since many tests build the programs that they run. `make lint` runs vet.
go test -count=1 -vet=off -timeout=18m ./...
status=$?

echo "Skipped tests: $(grep -c '' "$SKIPPED_TESTS")"
sort "$SKIPPED_TESTS" | uniq -c | sort -rn | sed -E 's/^ *([0-9]+) /  \1 for want of /'
exit $status

#!/bin/sh
# Fails a build when the model to be shipped is ruled out as the best. Usage: ci-gate.sh FILE MODEL [FLAG...]
#
# Passing means "not shown to be worse", which is easy with few samples. It does not mean "shown to be as good".
# With --strict there is no verdict on a guess: a file that does not say which way is better needs --objective.
set -eu
file=${1:?name the file of losses}
model=${2:?name the model}
shift 2

# GitHub Actions shows the summary on the run's page. Elsewhere, post summary.md as a comment.
status=0
argmin run "$file" --strict --require="$model" --markdown --report report.html "$@" >summary.md || status=$?
[ -z "${GITHUB_STEP_SUMMARY:-}" ] || cat summary.md >>"$GITHUB_STEP_SUMMARY"

case $status in
0) echo "Passed: $model could be the best." ;;
1) echo "Failed: $model is ruled out. See report.html." ;;
*) echo "No verdict: the comparison could not be made." ;;
esac
exit "$status"

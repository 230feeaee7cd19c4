#!/bin/sh
# Lets a build through only when the model to be shipped is shown to be good enough.
# Usage: ci-gate.sh FILE MODEL MARGIN [FLAG...], where MARGIN is the gap that does not matter.
#
# The gap is from the best model, or from the one in production with --baseline=NAME.
# softmin-calibrated keeps closer to its level than the default, and no seed can change its verdict.
# With --strict there is no verdict on a guess: a file that does not say which way is better needs --objective.
set -eu
file=${1:?name the file of losses}
model=${2:?name the model}
margin=${3:?give the margin}
shift 3

# GitHub Actions shows the summary on the run's page. Elsewhere, post summary.md as a comment.
status=0
argmin run "$file" --strict --method=softmin-calibrated --gate="$model" --margin="$margin" \
  --markdown --report report.html "$@" >summary.md || status=$?
[ -z "${GITHUB_STEP_SUMMARY:-}" ] || cat summary.md >>"$GITHUB_STEP_SUMMARY"

case $status in
0) echo "Passed: $model is shown to be good enough." ;;
1) echo "Failed: $model is shown to be worse. See report.html." ;;
3) echo "Undecided: these samples cannot tell. Evaluate more." ;;
*) echo "No verdict: the comparison could not be made." ;;
esac
exit "$status"

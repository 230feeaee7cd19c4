#!/bin/sh
# Three ways to ask with curl. The last writes report.html in the current folder.
set -eu
losses="$(dirname "$0")/losses.csv"
url="${ARGMIN_URL:-http://127.0.0.1:3000}/v1/confidence-sets"

ask() {
  curl --silent --show-error --fail-with-body \
    ${ARGMIN_API_KEY:+--header "Authorization: Bearer $ARGMIN_API_KEY"} "$@"
}

# A file, with an option as a form field. The answer is JSON.
ask "$url" --form "file=@$losses" --form alpha=0.01
echo

# JSON, with a list of scores for each model. The answer is CSV.
ask "$url" --header 'Accept: text/csv' --header 'Content-Type: application/json' --data '{
  "objective": "max",
  "losses": {
    "old": [0.61, 0.70, 0.55, 0.64, 0.72, 0.58, 0.66, 0.69],
    "new": [0.68, 0.74, 0.63, 0.66, 0.79, 0.67, 0.70, 0.77]
  }
}'

# A file as the body, which has no name to say that it holds losses. The answer is a page.
ask "$url?objective=min" --header 'Accept: text/html' --data-binary "@$losses" --output report.html

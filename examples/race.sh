#!/bin/sh
# Races five imaginary models on up to 1,000 questions. It writes questions.txt, race.csv and race.html in the current
# folder. Stop it at any time: run again, it goes on from race.csv.
set -eu
seq -f 'q%04g' 1000 >questions.txt

argmin race --models tiny,small,medium,large,large-tuned --samples questions.txt --values race.csv \
  --objective max --planned-samples 1000 --concurrency 2 --report race.html \
  -- node "$(dirname "$0")/evaluate.js" '{model}'

#!/usr/bin/env bash
# Stops a real simulation with each signal, resumes it, and expects the counts of an unbroken run.
# Usage: signals.sh FOLDER-OF-TCC
set -euo pipefail
source "$(dirname "$0")/counts.sh"
run=("$(realpath "$1")/tcc" simulate -K 500 -L 10 --epsilon 0.68 -e 0 --format csv)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

# Without job control a background process ignores SIGINT.
set -m
for stop in INT:130 TERM:130 KILL:137; do
    rm -f run.json
    "${run[@]}" -n 1e12 -o run.json >/dev/null &
    for _ in {1..300}; do if [[ -s run.json ]]; then break; else sleep 0.1; fi; done
    kill -s "${stop%:*}" $!
    status=0
    wait $! || status=$?
    ((status == ${stop#*:}))

    frames=$("${run[0]}" merge run.json --format csv | awk -F, 'NR == 2 { print $3 }')
    ((frames > 0))
    diff <("${run[@]}" -n $((frames + 100)) -o run.json | counts) <("${run[@]}" -n $((frames + 100)) | counts)
    echo "SIG${stop%:*} after $frames frames: resumed to the same counts"
done

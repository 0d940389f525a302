#!/usr/bin/env bash
# Stops a real simulation with each signal, resumes it, and expects the counts of an unbroken run. Then
# interrupts a shell loop, and closes a pipe.
# Usage: signals.sh FOLDER-OF-TCC
set -euo pipefail
source "$(dirname "$0")/counts.sh"
run=("$(realpath "$1")/tcc" simulate -K 500 -L 10 --epsilon 0.68 -e 0 --format csv)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

await_save() { for _ in {1..300}; do if [[ -s run.json ]]; then break; else sleep 0.1; fi; done; }

# Job control gives each background job its own process group. A signal that the caller of this script ignores would be
# ignored by tcc too, so env restores the default actions.
set -m
for stop in INT:130 TERM:130 HUP:129 KILL:137; do
    rm -f run.json
    env --default-signal "${run[@]}" -n 1e12 -o run.json >/dev/null &
    await_save
    kill -s "${stop%:*}" $!
    status=0
    wait $! || status=$?
    ((status == ${stop#*:}))
    [[ $stop == KILL:* || $(ls -A) == run.json ]]

    frames=$("${run[0]}" merge run.json --format csv | awk -F, 'NR == 2 { print $3 }')
    ((frames > 0))
    diff <("${run[@]}" -n $((frames + 100)) -o run.json | counts) <("${run[@]}" -n $((frames + 100)) | counts)
    echo "SIG${stop%:*} after $frames frames: resumed to the same counts"
done

# Ctrl-C goes to the whole process group: to the shell of the loop as well as to tcc.
rm run.json
env --default-signal bash -c 'for i in 1 2; do touch "round-$i"; "$@"; done' loop "${run[@]}" --time 20 -o run.json >/dev/null &
await_save
kill -s INT -- -$!
wait $! || true
[[ -e round-1 && ! -e round-2 ]]
echo "SIGINT ends a shell loop"

statuses=$(timeout 60 "${run[0]}" encode /dev/zero -o - | head -c 1 >/dev/null; echo "${PIPESTATUS[*]}")
[[ $statuses == '141 0' ]]
echo "An endless encoding stops when its reader leaves"

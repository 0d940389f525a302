#!/usr/bin/env bash
# Runs the win-x64 build under Wine: the README's commands, the counts of this machine's build, a resumed run, and
# saves while another Windows program has the file open.
# Usage, as root on Debian: windows.sh FOLDER-OF-TCC
set -euo pipefail
ci=$(cd "$(dirname "$0")" && pwd)
source "$ci/counts.sh"
source "$ci/platform.sh"
source "$ci/readme.sh"
linux=$(realpath "$1")/tcc
work=$(mktemp -d)
export WINEPREFIX=$work/prefix WINEDEBUG=-all LC_ALL=C.UTF-8
unset DISPLAY

# Debian's "wine" is a wrapper that asks for 32-bit Wine on every start. The server is that of this prefix alone.
wine=/usr/lib/wine/wine64 server=/usr/lib/wine/wineserver
trap '"$server" -k || true; "$server" -w || true; rm -rf "$work"' EXIT
trap 'echo "windows.sh: line $LINENO failed" >&2' ERR

need_packages wine wine64
mkdir "$WINEPREFIX" "$work/tour"
"$server" -p
# The overrides keep Wine from offering to fetch Mono and Gecko.
WINEDLLOVERRIDES='mscoree,mshtml=' "$wine" wineboot --init &>"$work/wineboot.log" &
publish win-x64 "$work/windows"
wait $!
tcc() { timeout 300 "$wine" "$work/windows/tcc.exe" "$@"; }
cd "$work/tour"

echo "-- the README's commands"
head -c 300000 /dev/urandom >photo.jpg
eval "$(readme_block sh 'tcc encode' "$ci/../README.md")"
cmp photo.jpg back.jpg
grep -q '</svg>' run.svg
"$linux" decode damaged.tcc -o - | cmp photo.jpg
tcc encode - <photo.jpg | tcc decode - | cmp photo.jpg
statuses=$(tcc encode photo.jpg -o - | true; echo "${PIPESTATUS[*]}")
[[ $statuses == '141 0' ]]
same_counts "$linux" tcc

echo "-- resuming, shards and NUL"
run=(simulate -K 500 -L 10 --epsilon 0.68 -e 0 --format csv)
expect_frames() { diff <(counts) <("$linux" "${run[@]}" -n "$1" | counts); }
saved() { "$linux" merge saved.json --format csv; }
"$linux" "${run[@]}" -n 30 -o saved.json >/dev/null
tcc "${run[@]}" -n 60 -o saved.json | expect_frames 60
saved | expect_frames 60
for i in 0 1; do tcc "${run[@]}" -n 60 --shard $i/2 -o 'shard-{shard}.json' >/dev/null; done
tcc merge 'shard-*.json' --format csv | expect_frames 60
tcc "${run[@]}" -n 30 -o NUL | expect_frames 30

# hold makes a Windows program keep saved.json open: cmd has it as the input of a command whose long output fills a
# pipe, and so cannot end. release drains that pipe.
seq 200000 >long.txt
hold() {
    exec {holder}< <("$wine" cmd /c 'type long.txt <saved.json')
    read -r -u "$holder"
}
release() { cat <&"$holder" >/dev/null; }

echo "-- a file that stays open elsewhere: the counts are printed, and the file is as it was"
hold
status=0
tcc "${run[@]}" -n 90 -o saved.json >printed.csv 2>error.txt || status=$?
((status == 2))
grep 'open in another program' error.txt
expect_frames 90 <printed.csv
saved | expect_frames 60

echo "-- a file that is closed during the run: it is saved"
tcc "${run[@]}" --time 6 -t 1 -o saved.json >printed.csv &
job=$!
for _ in {1..600}; do if [[ -e saved.json.lock ]]; then break; else sleep 0.1; fi; done
sleep 3
saved | expect_frames 60
release
wait $job
diff <(saved | counts) <(counts <printed.csv)
test -z "$(find . -name '*.tmp' -o -name '*.lock')"

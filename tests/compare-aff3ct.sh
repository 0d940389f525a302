#!/usr/bin/env bash
# Runs AFF3CT and tcc back to back on one core, and prints the best of several rounds with the error rate of each.
# Usage: AFF3CT=/path/to/aff3ct [TCC=tcc] [ROUNDS=3] tests/compare-aff3ct.sh
set -euo pipefail
: "${AFF3CT:?set it to the AFF3CT 3.0.2 binary}" "${TCC:=tcc}" "${ROUNDS:=3}"

# Without this allocator setting AFF3CT's fastest decoders run at half speed.
export MALLOC_MMAP_THRESHOLD_=1000000000 LC_ALL=C

# Each prints information Mbit/s of the whole simulation, frame errors and frames. The peer adds its decoder's Mbit/s
# and its encoder's, which it counts in code bits, three to an information bit.
peer() {
    "$AFF3CT" -C TURBO -K 6144 -t 1 -e 1000000 --sim-stats --ter-freq 0 --src-implem FAST --chn-implem FAST "$@" |
        sed 's/||/|/g' | awk -F'|' '
            /^ +-?[0-9].*\|/ { line = $(NF - 1) + 0 " " $(NF - 4) + 0 " " $(NF - 6) + 0 }
            $1 ~ /Decoder/ && $2 ~ /decode/ { decoder = $7 + 0 }
            $1 ~ /Encoder/ && $2 ~ /encode/ { encoder = $7 / 3 }
            END { print line, decoder, encoder }'
}

ours() {
    "$TCC" simulate --turbo -K 6144 -t 1 -e 0 --time 4 --format csv "$@" | awk -F, '
        NR == 1 { for (i = 1; i <= NF; i++) field[$i] = i }
        NR == 2 { print $field["infoBitsPerSecond"] / 1e6, $field["frameErrors"], $field["frames"] }'
}

# compare NAME PEER-OPTIONS TCC-OPTIONS
compare() {
    local theirs=() mine=() round
    for ((round = 0; round < ROUNDS; round++)); do
        # shellcheck disable=SC2086
        theirs+=("$(peer $2)")
        # shellcheck disable=SC2086
        mine+=("$(ours $3)")
    done
    best() { printf '%s\n' "$@" | sort -gr | sed -n 1p; }
    echo "$(best "${theirs[@]}") $(best "${mine[@]}")" | awk -v name="$1" '{
        printf "%-16s %7.2f %7.4f %7.2f %7.0f %8.1f %7.4f %7.1f\n", name, $1, $2 / $3, $4, $5, $6, $7 / $8, $6 / $1 }'
}

bec='--chn-type BEC --mdm-type OOK -E EP --dec-sub-max MAX'
paper="$bec --enc-sub-poly {07,05} --itl-type RANDOM -p 32"
fast='--enc-sub-std LTE -i 6 -p 16 --dec-sub-simd INTER --dec-sub-implem VERY_FAST --qnt-implem FAST'
awgn='--mdm-implem FAST -m 0.6 -M 0.6'
lte='--code lte --interleaver qpp'

printf '%-16s %7s %7s %7s %7s %8s %7s %7s\n' Mbit/s AFF3CT FER decoder encoder tcc FER ratio
compare 'BEC 5/7 0.60' "$paper -i 6 -n 1000 -m 0.60 -M 0.60" '--epsilon 0.60'
compare 'BEC 5/7 0.635' "$paper -i 30 -n 200 -m 0.635 -M 0.635" '--epsilon 0.635'
compare 'BEC LTE 0.60' "$bec $fast -n 8000 -m 0.60 -M 0.60" "$lte --epsilon 0.60"
compare 'AWGN max-log' "$awgn $fast --dec-sub-max MAX --dec-sf-type LTE_VEC --mdm-no-sig2 -n 8000" \
    "$lte --ebn0 0.6 -i 6 --no-early-stop --algorithm max-log"
compare 'AWGN MAP' "$awgn --enc-sub-std LTE -i 6 -p 32 --dec-sub-simd INTER --dec-sub-implem FAST --dec-sub-max MAXS -n 400" \
    "$lte --ebn0 0.6 -i 6 --no-early-stop"

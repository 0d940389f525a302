# shellcheck shell=bash
# need_packages NAME...: installs the Debian packages that are missing.
need_packages() {
    if (($(dpkg-query -W -f '${Status}\n' "$@" 2>/dev/null | grep -c 'ok installed') < $#)); then
        apt-get update -qq
        # Run level 1 keeps the packages from starting their daemons on the host.
        RUNLEVEL=1 DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "$@" >/dev/null
    fi
}

# publish RUNTIME FOLDER: builds a self-contained tcc for another platform, leaving the checkout's own build alone.
publish() {
    dotnet publish "$(dirname "${BASH_SOURCE[0]}")/../src/TurboCoupling.Cli" -c Release -r "$1" --self-contained \
        -p:PackAsTool=false -p:RunAnalyzers=false --artifacts-path "$2.build" -o "$2" --nologo -v quiet
}

# same_counts TCC OTHER-TCC: runs a short simulation on each kind of decoder with both commands.
same_counts() {
    local options ours theirs
    for options in \
        '--ppc -K 512 -L 10 --epsilon 0.68,0.70 -n 30' \
        '--turbo -K 256 --epsilon 0.58 -n 1000' \
        '--pic -K 256 -L 4 --ebn0 0 -n 8 --algorithm map' \
        '--gsc-pcc -r 1/2 -m 2 -K 300 -L 4 --ebn0 0 -n 4 -W 4 --algorithm max-log' \
        '--turbo --code lte --interleaver qpp -K 256 --ebn0 0.5 -n 64 --algorithm max-log'; do
        # shellcheck disable=SC2086
        ours=$("$1" simulate $options -e 0 --format csv | counts)
        # shellcheck disable=SC2086
        theirs=$("$2" simulate $options -e 0 --format csv | counts)
        diff <(echo "$ours") <(echo "$theirs")
        # The last column counts frame errors. Two runs without any would agree even if their decoders differed.
        [[ $ours != *,0 ]]
        echo "Same counts: simulate $options"
    done
}

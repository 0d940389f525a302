#!/usr/bin/env bash
# Runs the linux-arm64 build under QEMU, and expects the counts of this machine's build.
# Usage, as root on Debian: arm.sh FOLDER-OF-TCC
set -euo pipefail
ci=$(cd "$(dirname "$0")" && pwd)
source "$ci/counts.sh"
source "$ci/platform.sh"
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

need_packages qemu-user libstdc++6-arm64-cross
publish linux-arm64 "$work/arm"
arm_tcc() { timeout 300 qemu-aarch64 -L /usr/aarch64-linux-gnu "$work/arm/tcc" "$@"; }
same_counts "$1/tcc" arm_tcc

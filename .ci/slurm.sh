#!/usr/bin/env bash
# Runs the sample job script as a 4-task array on a one-node Slurm, and compares the sum with the unsplit run.
# Usage, as root on Debian: slurm.sh FOLDER-OF-TCC
set -euo pipefail
repo=$(cd "$(dirname "$0")/.." && pwd)
source "$repo/.ci/counts.sh"
source "$repo/.ci/platform.sh"

if [[ $1 != --inside ]]; then
    need_packages slurmctld slurmd slurm-client munge iproute2

    work=$(mktemp -d)
    trap 'rm -rf "$work"' EXIT
    # The cluster sees only its own loopback, and all its processes end with the first one in its PID namespace.
    PATH=$(realpath "$1"):$PATH:/usr/sbin timeout 300 unshare --net --pid --fork --mount-proc --kill-child bash "$0" --inside "$work"
    exit
fi

cd "$2"
chmod 755 .
trap 'tail -n 20 ./*.log slurm-*.out' ERR
ip link set lo up
# getaddrinfo does not count 127.0.0.1 as a configured address, and would resolve no host name with that one alone.
ip addr add 127.0.0.2/8 dev lo

mkdir state spool
(umask 077 && head -c 1024 /dev/urandom >munge.key)
munged --force --key-file munge.key --socket "$PWD/munge.socket" --pid-file munge.pid --log-file munge.log --seed-file munge.seed

export SLURM_CONF=$PWD/slurm.conf
cat >slurm.conf <<CONF
ClusterName=tcc
SlurmctldHost=localhost(127.0.0.1)
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=root
AuthInfo=socket=$PWD/munge.socket
ProctrackType=proctrack/linuxproc
SelectType=select/cons_tres
SlurmdParameters=config_overrides
StateSaveLocation=$PWD/state
SlurmdSpoolDir=$PWD/spool
SlurmctldPidFile=$PWD/slurmctld.pid
SlurmdPidFile=$PWD/slurmd.pid
SlurmctldLogFile=$PWD/slurmctld.log
SlurmdLogFile=$PWD/slurmd.log
NodeName=localhost NodeAddr=127.0.0.1 CPUs=4
PartitionName=all Nodes=ALL Default=YES State=UP
CONF
slurmctld
slurmd -N localhost

sbatch --wait "$repo/samples/slurm-array.sh"
tcc merge shard-{0,1,2,3}.json --format csv | counts >split.csv

# The same script as an array of one task is the unsplit run.
mkdir whole
(cd whole && SLURM_ARRAY_TASK_ID=0 SLURM_ARRAY_TASK_COUNT=1 bash "$repo/samples/slurm-array.sh")
tcc merge whole/shard-0.json --format csv | counts | diff - split.csv
echo "Four array tasks add up to the unsplit run."
scontrol shutdown

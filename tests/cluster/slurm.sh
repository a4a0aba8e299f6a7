#!/usr/bin/env bash
# Start a one-node SLURM on the loopback address, run a small study through profiles/slurm, and compare it with a
# local run. SLURM then has no authentication, so use a container or a machine that is yours alone.
set -euo pipefail
cd "$(dirname "$0")/../.."
project=$PWD
export PATH="$project/.venv/bin:$PATH:/usr/sbin"
conf=/etc/slurm/slurm.conf # srun inside a job looks only here

refuse() { echo "error: $1" >&2; exit 2; }
for existing in "$conf" /etc/slurm-llnl/slurm.conf /run/slurm/conf/slurm.conf ${SLURM_CONF:+"$SLURM_CONF"}; do
    [ ! -e "$existing" ] || refuse "this machine already has a SLURM configuration, $existing, so it is left alone"
done
[ -z "${SLURM_CONF_SERVER:-}" ] || refuse "this machine belongs to a cluster (SLURM_CONF_SERVER), so it is left alone"
[ "$(id -u)" = 0 ] && command -v apt-get >/dev/null || refuse "this test needs root on Debian or Ubuntu"

if ! { command -v slurmctld && command -v slurmd && command -v sbatch; } >/dev/null; then
    apt-get update -qq
    DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends slurmctld slurmd slurm-client >/dev/null
fi

work=$(mktemp -d)
daemons=()
finish() {
    status=$?
    [ "$status" = 0 ] || tail -n 20 "$work"/*.log >&2 || true
    [ "${#daemons[@]}" = 0 ] || { scancel --user root; kill "${daemons[@]}"; wait "${daemons[@]}"; } 2>/dev/null || true
    rm -rf "$conf" "$work"
    exit "$status"
}
trap finish EXIT

node=$(hostname -s)
mkdir -p /etc/slurm "$work/state" "$work/spool" "$work/study/studies"
cat >"$conf" <<CONF
ClusterName=test
SlurmctldHost=$node(127.0.0.1)
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
AuthType=auth/none
CredType=cred/none
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU_Memory
SlurmdParameters=config_overrides
SlurmUser=root
StateSaveLocation=$work/state
SlurmdSpoolDir=$work/spool
SlurmctldPidFile=$work/slurmctld.pid
SlurmdPidFile=$work/slurmd.pid
NodeName=$node NodeAddr=127.0.0.1 CPUs=2 RealMemory=4000
PartitionName=main Nodes=$node Default=YES MaxTime=INFINITE State=UP
CONF
slurmctld -D >"$work/slurmctld.log" 2>&1 &
daemons+=($!)
slurmd -D >"$work/slurmd.log" 2>&1 &
daemons+=($!)
for _ in $(seq 30); do
    [ "$(sinfo --noheader --format %t 2>/dev/null)" != idle ] || break
    sleep 1
done
[ "$(sinfo --noheader --format %t)" = idle ] || refuse "the node did not come up"

cd "$work/study"
cat >studies/small.yaml <<'STUDY'
experiments:
  main: {algorithms: [mesdo, de], problems: [cec2022-f1, cec2022-f9, ackley], dimensions: 10, iterations: 100, seeds: 5}
  full: {algorithms: mesdo, problems: cec2017, dimensions: [30, 100], iterations: 50, seeds: 30, target: 0}
outputs:
  values: {kind: statistics, statistic: [mean, std, p_value]}
STUDY
wsnlab reproduce --config scale=paper results=local
# Compiling takes the most memory, so the jobs start without a cache.
WSNLAB_CACHE="$work/cache" python "$project/tests/cluster/memory.py" timeout 900 \
    wsnlab reproduce --profile profiles/slurm --slurm-status-command squeue \
    --slurm-init-seconds-before-status-checks 5 --config scale=paper results=cluster

jobs=$(squeue --noheader --states COMPLETED --format '%C cpu, %m, %l')
echo "$jobs"
[ "$(grep -c '^1 cpu' <<<"$jobs")" = 6 ] || refuse "SLURM should have run 6 batches, on 1 CPU each"
python - <<'COMPARE'
import pandas as pd

for name in ("runs", "curves", "solutions"):
    local, cluster = (pd.read_parquet(f"{place}/paper/small/{name}.parquet") for place in ("local", "cluster"))
    same = [table.drop(columns="seconds", errors="ignore") for table in (local, cluster)]
    pd.testing.assert_frame_equal(*same, check_exact=True)
print("The cluster's results equal the local ones, bit for bit.")
COMPARE

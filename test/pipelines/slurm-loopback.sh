#!/usr/bin/env bash
# Runs the workflow and its Slurm profile, both ways, through a one-node Slurm that lives in a temporary
# folder and listens on loopback only. One decode job is killed through Slurm, and must be tried again.
# Needs root, `npm run build`, and Debian's snakemake, slurm-wlm and munge. KEEP=1 leaves the folder.
set -euo pipefail

package=${PACKAGE:-$(cd "$(dirname "$0")/../.." && pwd)}
port=${PORT:-16817}
host=$(hostname -s)
oligoburst() { node "$package/dist/bin/oligoburst.cjs" "$@"; }
fail() { echo "slurm-loopback: $*" >&2; exit 1; }
await() {
  for _ in $(seq 600); do "$@" && return; sleep 0.2; done
  fail "gave up waiting for: $*"
}

[ "$(id -u)" = 0 ] || fail 'slurmd must run as root'
# The daemons bind to the address of the machine's name.
read -r address _ < <(getent ahostsv4 "$(hostname)")
[[ $address == 127.* ]] || fail "$host is $address, not a loopback address"

top=$(mktemp -d)
chmod 755 "$top"
export SLURM_CONF=$top/slurm.conf
started=()
stop() {
  status=$?
  [ "$status" = 0 ] || tail -n 20 "$top"/*.log >&2
  [ "${#started[@]}" -lt 3 ] || timeout 10 scancel --partition=local || true
  for pid in "${started[@]}"; do kill "$pid" 2>/dev/null && wait "$pid" || true; done
  if [ -n "${KEEP:-}" ]; then echo "kept $top"; else rm -rf "$top"; fi
}
trap stop EXIT
# The last to start is the first to stop.
start() { "${@:2}" >"$top/$1.log" 2>&1 & started=("$!" "${started[@]}"); }

mkdir "$top/state" "$top/spool" "$top/my lab"
cat >"$SLURM_CONF" <<CONF
ClusterName=loopback
SlurmctldHost=$host($address)
SlurmctldPort=$port
SlurmdPort=$((port + 1))
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=root
AuthInfo=socket=$top/munge.socket
StateSaveLocation=$top/state
SlurmdSpoolDir=$top/spool
SlurmctldPidFile=$top/slurmctld.pid
SlurmdPidFile=$top/slurmd.pid
JobCompType=jobcomp/filetxt
JobCompLoc=$top/jobs.txt
MailProg=/bin/true
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU_Memory
SlurmdParameters=config_overrides
NodeName=$host NodeAddr=$address CPUs=2 RealMemory=8000
PartitionName=local Nodes=ALL Default=YES State=UP
CONF

mungekey --create --keyfile="$top/munge.key"
start munged munged --foreground --key-file="$top/munge.key" --socket="$top/munge.socket" \
  --pid-file="$top/munged.pid" --seed-file="$top/munged.seed"
await test -S "$top/munge.socket"
start slurmctld slurmctld -D
start slurmd slurmd -D
is_idle() { [ "$(sinfo --noheader --format=%T 2>/dev/null)" = idle ]; }
await is_idle
listening=$(ss -Hltn "sport = :$port or sport = :$((port + 1))" | awk '{ print $4 }' | sort | xargs)
[ "$listening" = "$address:$port $address:$((port + 1))" ] || fail "Slurm listens on $listening"
echo "$(sinfo --version) listens on $listening"

cd "$top/my lab"
workflow=(snakemake --snakefile "$package/pipelines/Snakefile" --profile "$package/pipelines/slurm")
head -c 200000 /dev/urandom >'my file.bin'
printf 'file: my file.bin\npools: 4\norder: twist\nthreads: 2\n' >encode.yaml
"${workflow[@]}" --configfile encode.yaml >"$top/encode.log" 2>&1

mkdir 'run 1'
for seed in 1 2 3; do
  oligoburst simulate orders/tube1/*.csv --channel nanopore --coverage 5 --seed $seed -q -o "run 1/reads $seed.fastq.gz"
done
rm -r pools orders work

printf 'reads: run 1\nname: my file.bin\nthreads: 2\n' >decode.yaml
start decode "${workflow[@]}" --configfile decode.yaml
kill_a_decoder() {
  job=$(squeue --noheader --states=running --name=oligoburst-decode_pool --format=%i | head -n 1)
  [ -n "$job" ] && scancel --full --signal=KILL "$job"
}
await kill_a_decoder
wait "${started[0]}"
started=("${started[@]:1}")

cmp 'my file.bin' 'restored/my file.bin'
cat logs/join.log
sed -E 's/.* Name=([^ ]+) JobState=([^ ]+) .*/\1 \2/' "$top/jobs.txt" | sort | uniq -c
grep -qv JobState=COMPLETED "$top/jobs.txt" || fail 'the job ended before it could be killed; run this again'
echo 'The file came back.'

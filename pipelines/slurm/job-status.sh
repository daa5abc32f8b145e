#!/bin/sh
# Tells Snakemake whether a job is "running", a "success" or has "failed". Without this, it would
# wait for ever for a job that Slurm killed.
job=${1%%;*} # sbatch may add ";cluster"

if ! state=$(squeue --noheader --states=all --format=%T --jobs="$job" 2>&1); then
  case $state in
    *'Invalid job id'*) state= ;;
    *) state=PENDING ;; # The controller does not answer just now.
  esac
fi
# The controller forgets a job some minutes after its end.
[ -n "$state" ] || state=$(sacct --noheader --allocations --parsable2 --format=State --jobs="$job" 2>/dev/null)

case $state in
  COMPLETED) echo success ;;
  '' | BOOT_FAIL | CANCELLED* | DEADLINE | FAILED | NODE_FAIL | OUT_OF_MEMORY | PREEMPTED | TIMEOUT) echo failed ;;
  *) echo running ;;
esac

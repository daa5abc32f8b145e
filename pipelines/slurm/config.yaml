# A Snakemake 7 profile for Slurm. It needs no accounting database.
# sbatch takes the partition, account and time limit from SBATCH_PARTITION, SBATCH_ACCOUNT and SBATCH_TIMELIMIT.
cluster: >-
  mkdir -p logs/slurm &&
  sbatch --parsable --job-name=oligoburst-{rule} --nodes=1 --cpus-per-task={threads}
  --mem={resources.mem_mb}M --output=logs/slurm/{rule}-%j.log
cluster-status: job-status.sh
cluster-cancel: scancel
jobs: 100
retries: 1
keep-going: true
rerun-incomplete: true
show-failed-logs: true
latency-wait: 60
max-status-checks-per-second: 2

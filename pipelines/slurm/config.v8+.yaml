# The Slurm profile for Snakemake 8 and later, which take this file before config.yaml.
# It needs snakemake-executor-plugin-cluster-generic, and no accounting database.
# sbatch takes the partition, account and time limit from SBATCH_PARTITION, SBATCH_ACCOUNT and SBATCH_TIMELIMIT.
executor: cluster-generic
cluster-generic-submit-cmd: >-
  mkdir -p logs/slurm &&
  sbatch --parsable --job-name=oligoburst-{rule} --nodes=1 --cpus-per-task={threads}
  --mem={resources.mem_mb}M --output=logs/slurm/{rule}-%j.log
cluster-generic-status-cmd: job-status.sh
cluster-generic-cancel-cmd: scancel
jobs: 100
retries: 1
keep-going: true
rerun-incomplete: true
show-failed-logs: true
latency-wait: 60
max-status-checks-per-second: 2

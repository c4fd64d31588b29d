# To set a partition or an account, copy this file to config/profiles/slurm/ in your study.
executor: slurm
jobs: 100
# Each further attempt asks for more time and memory.
retries: 2
# A shared file system can take a while to show another node's files.
latency-wait: 60
# This needs no accounting database. Without an account below, the program sacct must still exist.
slurm-status-command: squeue
# The plugin can go 180 s between looks, and turns to sacct only if squeue forgets a job within
# three times this. Where `scontrol show config` has a MinJobAge of 210 or more, 5 is safe.
slurm-init-seconds-before-status-checks: 70
# default-resources:
#   slurm_partition: short
#   slurm_account: your_project

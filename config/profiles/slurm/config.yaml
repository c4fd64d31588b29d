# To set a partition or an account, copy this file to config/profiles/slurm/ in your study.
executor: slurm
jobs: 100
# A shared file system can take a while to show another node's files.
latency-wait: 60
# These two work on any cluster, with or without Slurm's accounting database.
slurm-status-command: squeue
slurm-no-account: true
# Most jobs here take seconds, and the plugin's default is to wait 40 before it first looks.
slurm-init-seconds-before-status-checks: 5
# default-resources:
#   slurm_partition: short
#   slurm_account: your_project   # and remove slurm-no-account

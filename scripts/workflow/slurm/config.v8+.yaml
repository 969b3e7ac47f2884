# Needs snakemake-executor-plugin-slurm.
executor: slurm
jobs: 200
keep-going: true
rerun-incomplete: true
latency-wait: 60

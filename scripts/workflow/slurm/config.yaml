# Snakemake 7 reads this file; 8 and later read config.v8+.yaml.
slurm: true
jobs: 200
keep-going: true
rerun-incomplete: true
latency-wait: 60

# Each rule asks for its own memory and time, and for more on each retry. See docs/cluster.md.
executor: slurm
jobs: 100
retries: 2
local-cores: 2 # analyses and figures run where Snakemake does
latency-wait: 60 # shared file systems show new files late

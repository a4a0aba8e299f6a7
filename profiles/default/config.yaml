# Snakemake applies this profile by itself, also on top of another one.
cores: all
force-use-threads: true # a rule only waits for its worker; without this, each would start Snakemake anew
scheduler: greedy # the default solver takes longer than most of these jobs
keep-going: true # one failing run does not hold up the others
show-failed-logs: true
# Files are whole or absent, so after a crash the same command can simply be given again.
rerun-incomplete: true
nolock: true # Snakemake's lock outlives a kill, so the workflow has its own
# Code is tracked by fingerprints in the params, and no rule's software comes from Snakemake.
rerun-triggers: [mtime, params, input]

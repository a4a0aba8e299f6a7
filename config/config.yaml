# Defaults. Override them on the command line: snakemake --config scale=paper studies=mesdo,epo
scale: preview # smoke, preview or paper
grain: suite # what one job runs: a suite, a function or a seed
studies: [] # names or paths; by default those in ./studies or, if there are none, all in config/studies
results: results
alpha: 0.05 # the significance level

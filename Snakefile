# Reproduce the studies: runs -> tidy tables -> analyses -> tables, figures and the report.

from wsnlab.jobs.terminal import Terminal

TERMINAL = Terminal(workflow, logger)


configfile: Path(str(workflow.current_basedir), "config", "config.yaml")


include: "workflow/rules/common.smk"
include: "workflow/rules/runs.smk"
include: "workflow/rules/analysis.smk"
include: "workflow/rules/outputs.smk"
include: "workflow/rules/report.smk"
include: "workflow/rules/reference.smk"


rule all:
    default_target: True
    input:
        ask("everything"),
    localrule: True

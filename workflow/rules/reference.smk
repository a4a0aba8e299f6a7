rule keep:
    """Copy what is worth committing of a study's full-size results. It writes more files than it must name."""
    input:
        ask("keep_inputs", "study", scale="paper"),
    output:
        expand(
            join(RESULTS, "reference/{{study}}/{file}"),
            file=["runs.parquet", "verdicts.parquet", "claims.parquet", "provenance.json"],
        ),
    log:
        join(RESULTS, "paper/logs/{study}/keep.log"),
    wildcard_constraints:
        study=NAME_PATTERN,
    localrule: True
    params:
        code=ask("keep_code", "study", scale="paper"),
    run:
        work(steps.reference, log, **at_full_size(wildcards))


rule reference:
    """It names the full-size results too. Without them, Snakemake would take any committed reference as up to date."""
    input:
        lambda wildcards: expand(rules.keep.output, study=SUPERVISOR.workflow.at().studies),
        ask("all_keep_inputs", scale="paper"),
    localrule: True


rule full_report:
    """Draw every table, figure and page at full size from the committed results, with no run."""
    input:
        ask("everything", scale=REFERENCE),
    localrule: True


rule check:
    """Compare the runs of a study with the committed ones."""
    input:
        ask("gathered_runs", "study"),
    output:
        tables("check"),
    log:
        join(LOGS, "{study}/check.log"),
    localrule: True
    params:
        code=ask("check_code", "study"),
    message:
        "Check the runs of {wildcards.study} against the reference"
    run:
        work(steps.check, log, folder=folder(wildcards), kept=kept(wildcards))

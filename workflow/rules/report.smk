rule page:
    input:
        ask("products", "study"),
    output:
        os.path.join(STUDY, "index.html"),
    log:
        os.path.join(LOGS, "{study}/page.log"),
    localrule: True
    params:
        code=ask("page_code", "study"),
    message:
        "Write the report on {wildcards.study}"
    run:
        work(steps.page, log, folder=folder(wildcards), study=study(wildcards))


rule overview:
    input:
        ask("pages"),
    output:
        os.path.join(ROOT, "index.html"),
    log:
        os.path.join(LOGS, "overview.log"),
    localrule: True
    params:
        code=ask("overview_code"),
    message:
        "Write the overview, {output}"
    run:
        work(steps.overview, log, root=planner(wildcards).root, studies=planner(wildcards).studies)


rule keep:
    """Copy what is worth committing of a study's full-size results."""
    input:
        expand(tables("runs", "verdicts", "claims"), scale="paper", allow_missing=True),
    output:
        expand(
            os.path.join(RESULTS, "reference/{{study}}/{file}"),
            file=["runs.parquet", "verdicts.parquet", "claims.parquet", "provenance.json"],
        ),
    log:
        os.path.join(RESULTS, "paper/logs/{study}/keep.log"),
    localrule: True
    params:
        code=ask("reference_code"),
    run:
        work(steps.reference, log, folder=Path(RESULTS, "paper", wildcards.study))


rule reference:
    input:
        lambda wildcards: expand(rules.keep.output, study=planner(wildcards).studies),
    localrule: True

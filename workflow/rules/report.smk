rule page:
    input:
        ask("products", "study"),
    output:
        os.path.join(STUDY, "index.html"),
    log:
        os.path.join(LOGS, "{study}/page.log"),
    localrule: True
    conda:
        ENVIRONMENT
    params:
        spec=ask("page_spec", "study"),
    message:
        "Write the report on {wildcards.study}"
    shell:
        JOB


rule overview:
    input:
        ask("pages"),
    output:
        os.path.join(ROOT, "index.html"),
    log:
        os.path.join(LOGS, "overview.log"),
    localrule: True
    conda:
        ENVIRONMENT
    params:
        spec=ask("overview_spec"),
    message:
        "Write the overview, {output}"
    shell:
        JOB


rule keep:
    """Copy what is worth committing of a study's full-size results."""
    input:
        expand(tables("runs", "verdicts", "claims"), scale="paper", allow_missing=True),
    output:
        expand(
            os.path.join(LAB.results, "reference/{{study}}/{file}"),
            file=["runs.parquet", "verdicts.parquet", "claims.parquet", "provenance.json"],
        ),
    log:
        os.path.join(LAB.results, "paper/logs/{study}/keep.log"),
    localrule: True
    conda:
        ENVIRONMENT
    params:
        spec=lambda wildcards: LAB.at("paper").spec("reference", wildcards.study),
    shell:
        JOB


rule reference:
    input:
        expand(rules.keep.output, study=PLANNER.studies),
    localrule: True

rule page:
    input:
        ask("products", "study"),
    output:
        join(STUDY, "index.html"),
    log:
        join(LOGS, "{study}/page.log"),
    wildcard_constraints:
        scale=DRAWN,
        study=NAME_PATTERN,
    localrule: True
    params:
        code=ask("page_code", "study"),
    message:
        "Write the report on {wildcards.study}"
    run:
        work(steps.page, log, folder=folder(wildcards), study=study(wildcards), kept=kept(wildcards))


rule reading_page:
    """The tables and figures of a study under another reading."""
    input:
        ask("products", "study"),
    output:
        join(STUDY, "index.html"),
    log:
        join(LOGS, "{study}/page.log"),
    wildcard_constraints:
        scale=DRAWN,
        study=READING,
    localrule: True
    params:
        code=ask("page_code", "study"),
    message:
        "Write the page of {wildcards.study}"
    run:
        work(steps.reading_page, log, data=planner(wildcards).data(wildcards.study), **of_reading(wildcards))


rule overview:
    input:
        ask("overview_inputs"),
    output:
        join(ROOT, "index.html"),
    log:
        join(LOGS, "overview.log"),
    wildcard_constraints:
        scale=DRAWN,
    localrule: True
    params:
        code=ask("overview_code"),
    message:
        "Write the overview, {output}"
    run:
        work(steps.overview, log, **whole(wildcards))


rule agreement:
    """The front page's figure: printed against rerun errors, for all papers."""
    input:
        ask("agreement_inputs"),
    output:
        multiext(join(ROOT, "agreement"), ".png", ".pdf"),
        join(ROOT, "agreement-upright.png"),
    log:
        join(LOGS, "agreement.log"),
    wildcard_constraints:
        scale=DRAWN,
    localrule: True
    params:
        code=ask("agreement_code"),
    message:
        "Draw printed against rerun errors"
    run:
        work(steps.agreement, log, **whole(wildcards))

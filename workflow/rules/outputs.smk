rule table:
    input:
        ask("output_inputs", "study", "name"),
    output:
        multiext(join(STUDY, "tables/{name}"), ".csv", ".tex", ".md"),
    log:
        join(LOGS, "{study}/tables/{name}.log"),
    wildcard_constraints:
        scale=DRAWN,
    localrule: True
    params:
        view=ask("view", "study", "name"),
        code=ask("output_code", "study", "name"),
    message:
        "Write {wildcards.name} of {wildcards.study}"
    run:
        work(steps.table, log, view=params.view, **place(wildcards))


rule figure:
    input:
        ask("output_inputs", "study", "name"),
    output:
        multiext(join(STUDY, "figures/{name}"), ".pdf", ".png"),
    log:
        join(LOGS, "{study}/figures/{name}.log"),
    wildcard_constraints:
        scale=DRAWN,
    localrule: True
    params:
        view=ask("view", "study", "name"),
        code=ask("output_code", "study", "name"),
    message:
        "Draw {wildcards.name} of {wildcards.study}"
    run:
        work(steps.figure, log, view=params.view, **place(wildcards))


rule figure_as:
    """A figure in one of the formats that journals ask for."""
    input:
        ask("output_inputs", "study", "name"),
    output:
        join(STUDY, "figures/{name}.{form}"),
    log:
        join(LOGS, "{study}/figures/{name}.{form}.log"),
    wildcard_constraints:
        scale=DRAWN,
        form="svg|eps|tiff",
    localrule: True
    params:
        view=ask("view", "study", "name"),
        code=ask("output_code", "study", "name"),
    message:
        "Draw {wildcards.name} of {wildcards.study} as {wildcards.form}"
    run:
        work(steps.figure, log, view=params.view, forms=[wildcards.form], **place(wildcards))


rule workbook:
    input:
        ask("workbook_inputs", "study"),
    output:
        join(STUDY, "tables.xlsx"),
    log:
        join(LOGS, "{study}/workbook.log"),
    wildcard_constraints:
        scale=DRAWN,
    localrule: True
    params:
        code=ask("workbook_code", "study"),
    message:
        "Write the workbook of {wildcards.study}"
    run:
        work(steps.workbook, log, views=planner(wildcards).table_views(wildcards.study), **place(wildcards))

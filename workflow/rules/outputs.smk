rule table:
    input:
        ask("output_inputs", "study", "name"),
    output:
        multiext(os.path.join(STUDY, "tables/{name}"), ".csv", ".tex", ".md"),
    log:
        os.path.join(LOGS, "{study}/tables/{name}.log"),
    localrule: True
    params:
        view=ask("view", "study", "name"),
        code=ask("output_code", "study", "name"),
    message:
        "Write {wildcards.name} of {wildcards.study}"
    run:
        work(steps.table, log, folder=folder(wildcards), view=params.view)


rule figure:
    input:
        ask("output_inputs", "study", "name"),
    output:
        multiext(os.path.join(STUDY, "figures/{name}"), ".pdf", ".png"),
    log:
        os.path.join(LOGS, "{study}/figures/{name}.log"),
    localrule: True
    params:
        view=ask("view", "study", "name"),
        code=ask("output_code", "study", "name"),
    message:
        "Draw {wildcards.name} of {wildcards.study}"
    run:
        work(steps.figure, log, folder=folder(wildcards), view=params.view)

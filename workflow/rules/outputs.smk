rule table:
    input:
        ask("output_inputs", "study", "name"),
    output:
        multiext(os.path.join(STUDY, "tables/{name}"), ".csv", ".tex", ".md"),
    log:
        os.path.join(LOGS, "{study}/tables/{name}.log"),
    localrule: True
    conda:
        ENVIRONMENT
    params:
        spec=ask("output_spec", "study", "name"),
    message:
        "Render {wildcards.name} of {wildcards.study}"
    shell:
        JOB


use rule table as figure with:
    output:
        multiext(os.path.join(STUDY, "figures/{name}"), ".pdf", ".png"),
    log:
        os.path.join(LOGS, "{study}/figures/{name}.log"),

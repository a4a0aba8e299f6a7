rule table:
    input:
        ask("output_inputs", "study", "name"),
    output:
        [os.path.join(STUDY, "tables/{name}." + form) for form in TABLE_FORMS],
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
        [os.path.join(STUDY, "figures/{name}." + form) for form in FIGURE_FORMS],
    log:
        os.path.join(LOGS, "{study}/figures/{name}.log"),

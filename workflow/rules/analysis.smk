rule analyse:
    input:
        ask("analysis_inputs", "study", "analysis"),
    output:
        tables("stats/{analysis}"),
    log:
        os.path.join(LOGS, "{study}/stats/{analysis}.log"),
    localrule: True
    conda:
        ENVIRONMENT
    params:
        spec=ask("analysis_spec", "study", "analysis"),
    message:
        "Analyse {wildcards.study}: {wildcards.analysis}"
    shell:
        JOB


rule judge:
    """Give each printed value a verdict and each claim an outcome."""
    input:
        tables("stats/measures", "stats/summary"),
    output:
        tables("verdicts", "claims"),
    log:
        os.path.join(LOGS, "{study}/judge.log"),
    localrule: True
    conda:
        ENVIRONMENT
    params:
        spec=ask("judge_spec", "study"),
    message:
        "Judge the printed values and the claims of {wildcards.study}"
    shell:
        JOB

rule analyse:
    input:
        ask("analysis_inputs", "study", "analysis"),
    output:
        tables("stats/{analysis}"),
    log:
        join(LOGS, "{study}/stats/{analysis}.log"),
    localrule: True
    params:
        design=ask("design", "study", "analysis"),
        code=ask("analysis_code", "analysis"),
    message:
        "Analyse {wildcards.study}: {wildcards.analysis}"
    run:
        work(
            steps.analyse,
            log,
            folder=folder(wildcards),
            name=wildcards.analysis,
            inputs=[*input],
            design=params.design,
        )


rule judge:
    """Give each printed value a verdict and each claim an outcome, and answer the four questions."""
    input:
        ask("judge_inputs", "study"),
    output:
        tables("verdicts", "claims", "evidence", "answers", "means", "finding"),
    log:
        join(LOGS, "{study}/judge.log"),
    wildcard_constraints:
        study=NAME_PATTERN,
    localrule: True
    params:
        settings=ask("judging", "study"),
        code=ask("judge_code", "study"),
    message:
        "Judge the printed values and the claims of {wildcards.study}"
    run:
        work(steps.judge, log, folder=folder(wildcards), study=study(wildcards), settings=params.settings)


rule reading_verdicts:
    """Give each printed value a verdict under another reading."""
    input:
        ask("reading_verdicts_inputs", "study"),
    output:
        tables("verdicts"),
    log:
        join(LOGS, "{study}/verdicts.log"),
    wildcard_constraints:
        study=READING,
    localrule: True
    params:
        settings=ask("judging", "study"),
        code=ask("reading_verdicts_code", "study"),
    message:
        "Judge the printed values under {wildcards.study}"
    run:
        work(steps.reading_verdicts, log, settings=params.settings, **of_reading(wildcards))


rule fit:
    """Find which reading of a paper fits its printed means."""
    input:
        ask("trial_runs", "study"),
    output:
        tables("readings/fit", "readings/choices"),
    log:
        join(LOGS, "{study}/fit.log"),
    localrule: True
    params:
        settings=ask("judging", "study"),
        code=ask("fit_code", "study"),
    message:
        "Fit the readings of {wildcards.study}"
    run:
        work(steps.fit, log, folder=folder(wildcards), study=study(wildcards), settings=params.settings)

rule optimise:
    """One batch of runs. The grain decides whether `function` is a suite and whether `seed` is a range."""
    output:
        os.path.join(ROOT, "runs/{algorithm}/{function}/d{dimension}/seed-{seed}.{key}.parquet"),
    log:
        os.path.join(LOGS, "runs/{algorithm}/{function}/d{dimension}/seed-{seed}.{key}.log"),
    wildcard_constraints:
        seed=r"[\d-]+",
        key="[0-9a-f]+",
    conda:
        ENVIRONMENT
    resources:
        mem_mb=lambda wildcards, attempt: batch(wildcards).megabytes(attempt),
        runtime=lambda wildcards, attempt: batch(wildcards).minutes(attempt),
    params:
        spec=lambda wildcards: LAB.at(wildcards.scale).run_spec(batch(wildcards)),
    message:
        "Run {wildcards.algorithm} on {wildcards.function}, D = {wildcards.dimension}, seeds {wildcards.seed}"
    shell:
        JOB


rule gather:
    input:
        ask("batch_files", "study"),
    output:
        tables("runs", "curves", "solutions", "traces", "improvements"),
    log:
        os.path.join(LOGS, "{study}/gather.log"),
    conda:
        ENVIRONMENT
    resources:
        mem_mb=lambda wildcards, attempt: 2000 * attempt,
        runtime=lambda wildcards, attempt: 15 * attempt,
    params:
        spec=ask("gather_spec", "study"),
    message:
        "Gather the runs of {wildcards.study}"
    shell:
        JOB


rule prune:
    """Delete the batch files that the configured studies no longer ask for."""
    log:
        os.path.join(PLANNER.root, "logs/prune.log"),
    localrule: True
    conda:
        ENVIRONMENT
    params:
        spec=lambda wildcards: PLANNER.spec("prune", ""),
    shell:
        JOB + " && cat {log:q}"

rule optimise:
    """One batch of runs. The grain decides whether `function` is a suite and whether `seed` is a range.

    It needs no params, since `key` is a digest of all that it depends on.
    """
    output:
        join(ROOT, "runs/{algorithm}/{function}/d{dimension}/seed-{seed}.{key}.parquet"),
    log:
        join(LOGS, "runs/{algorithm}/{function}/d{dimension}/seed-{seed}.{key}.log"),
    wildcard_constraints:
        seed=r"[\d-]+",
        key="[0-9a-f]+",
    resources:
        mem_mb=request("megabytes"),
        runtime=request("minutes"),
    message:
        "Run {wildcards.algorithm} on {wildcards.function}, D = {wildcards.dimension}, seeds {wildcards.seed}"
    run:
        work(steps.optimise, log, path=Path(output[0]), **order(wildcards, log))


rule gather:
    input:
        ask("batch_files", "study"),
    output:
        tables("runs", "curves", "solutions", "traces", "improvements", "fairness", "tuning"),
    log:
        join(LOGS, "{study}/gather.log"),
    localrule: True
    params:
        code=ask("gather_code", "study"),
    message:
        "Gather the runs of {wildcards.study}"
    run:
        work(steps.gather, log, folder=folder(wildcards), study=study(wildcards), plan=planner(wildcards).plan)


rule prune:
    """Delete the batch files that the configured studies no longer ask for."""
    log:
        join(RESULTS, SCALE, "logs/prune.log"),
    localrule: True
    run:
        work(steps.prune, log, root=Path(RESULTS, SCALE), plan=planner(wildcards).plan)
        show(log)

import os
import sys

from wsnlab.analysis.catalogue import ANALYSES
from wsnlab.core.errors import InputError
from wsnlab.jobs.planner import Workflow
from wsnlab.studies.schema import NAME_PATTERN, SCALES


def plainly(function, *arguments):
    """Stop with one line for bad input, where Snakemake would print a traceback."""
    try:
        return function(*arguments)
    except InputError as error:
        print(f"error: {error}", file=sys.stderr, flush=True)
        os._exit(2)


LAB = plainly(Workflow, config)
LAB.export()
PLANNER = plainly(LAB.at)  # checks every study before any job starts
if workflow.is_main_process:
    logger.info(PLANNER.forecast(workflow.resource_settings.cores or 1))

ROOT = str(Path(LAB.results, "{scale}"))
STUDY = os.path.join(ROOT, "{study}")
LOGS = os.path.join(ROOT, "logs")
ENVIRONMENT = os.path.join(workflow.basedir, "envs", "environment.yaml")
JOB = '"$WSNLAB_PYTHON" -m wsnlab.jobs {params.spec:q} > {log:q} 2>&1'


wildcard_constraints:
    scale="|".join(SCALES),
    study=NAME_PATTERN,
    name=NAME_PATTERN,
    analysis="|".join(ANALYSES),


onstart:
    # Snakemake's limit on submissions is for clusters, and leaves a timer ticking for each finished job.
    # After some hundreds of jobs those take a fifth of a core.
    if workflow.local_exec:
        workflow.scheduler.job_rate_limiter = None


def ask(question, *wildcard_names):
    """An input or params function that puts a question to the planner of the target's scale."""

    def answer(wildcards):
        values = [wildcards[name] for name in wildcard_names]
        return plainly(getattr(LAB.at(wildcards.scale), question), *values)

    return answer


def batch(wildcards):
    names = ("algorithm", "function", "dimension", "seed", "key")
    return ask("batch", *names)(wildcards)


def tables(*names):
    return [os.path.join(STUDY, f"{name}.parquet") for name in names]


def everything():
    """The report, and with it each file that it is made from, so that a deleted one comes back."""
    files = [file for study in PLANNER.studies for file in PLANNER.products(study)]
    return [str(PLANNER.root / "index.html"), *files]

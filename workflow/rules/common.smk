# Each rule hands a function of wsnlab/jobs/steps.py to `work`, which runs it in a warm worker.
# Its params are its settings and a digest of its code, so Snakemake reruns it when either changes.
from posixpath import join  # the patterns have forward slashes on every system

from wsnlab.analysis.catalogue import ANALYSES
from wsnlab.jobs import steps
from wsnlab.jobs.supervisor import Supervisor, plainly
from wsnlab.studies.schema import NAME_PATTERN, REFERENCE, SCALES

with plainly():
    SUPERVISOR = Supervisor(workflow, rules, config, TERMINAL)
work, order = SUPERVISOR.work, SUPERVISOR.order

RESULTS, SCALE = SUPERVISOR.workflow.results, SUPERVISOR.workflow.config.scale
ROOT = Path(RESULTS, "{scale}").as_posix()
STUDY = join(ROOT, "{study}")
LOGS = join(ROOT, "logs")
READING = f"{NAME_PATTERN}/readings/[a-z]+"
DRAWN = "|".join([*SCALES, REFERENCE])  # the rules that only draw can also work from the committed results


wildcard_constraints:
    scale="|".join(SCALES),
    study=f"{NAME_PATTERN}(?:/readings/[a-z]+)?",
    name=NAME_PATTERN,
    analysis="|".join(ANALYSES),


onstart:
    with plainly():
        SUPERVISOR.start()


onsuccess:
    SUPERVISOR.finish(succeeded=True)


onerror:
    SUPERVISOR.finish(succeeded=False)


def planner(wildcards):
    """The one for the target's scale: see wsnlab/jobs/planner.py."""
    return SUPERVISOR.planner(wildcards.get("scale"))


def ask(question, *wildcard_names, scale=None):
    """An input or params function that calls this method of the planner."""

    def answer(wildcards):
        with plainly():
            asked = SUPERVISOR.planner(scale) if scale else planner(wildcards)
            return getattr(asked, question)(*(wildcards[name] for name in wildcard_names))

    return answer


def request(resource):
    """A resources function that calls this method of the batch. A cluster job has had its answer already."""

    def answer(wildcards, attempt):
        with plainly():
            return 0 if workflow.remote_exec else getattr(SUPERVISOR.batch(wildcards), resource)(attempt)

    return answer


def study(wildcards):
    return planner(wildcards).study(wildcards.study)


def folder(wildcards):
    return planner(wildcards).root / wildcards.study


def place(wildcards):
    """Where a drawing job writes, and where it reads."""
    return {"folder": folder(wildcards), "data": planner(wildcards).data(wildcards.study)}


def of_reading(wildcards):
    """For the jobs of a reading that also need the study itself."""
    paper = planner(wildcards).study(planner(wildcards).paper(wildcards.study))
    return {"folder": folder(wildcards), "reading": study(wildcards), "study": paper}


def kept(wildcards):
    return planner(wildcards).kept[wildcards.study]


def whole(wildcards):
    """For the jobs that look at all studies."""
    return {name: getattr(planner(wildcards), name) for name in ("root", "studies", "kept")}


def at_full_size(wildcards):
    full = SUPERVISOR.planner("paper")
    return {"folder": full.root / wildcards.study, "study": full.study(wildcards.study)}


def show(log):
    print(Path(log[0]).read_text("utf-8"), end="")


def tables(*names):
    return [join(STUDY, f"{name}.parquet") for name in names]

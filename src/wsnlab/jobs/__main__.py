"""`python -m wsnlab.jobs SPEC`, where SPEC is the JSON that the planner made."""

import gc
import json
import os
import sys
from typing import Any

from wsnlab.core.errors import InputError
from wsnlab.jobs import steps


def main() -> None:
    for library in ("OMP", "OPENBLAS", "MKL"):  # each job has one core
        os.environ[f"{library}_NUM_THREADS"] = "1"
    gc.set_threshold(300_000)  # importing and compiling make many objects and little garbage
    spec = json.loads(sys.argv[1])
    if spec["step"] == "run":
        _hide_pandas_from_arrow()
    try:
        steps.carry_out(spec)
    except (InputError, OSError) as error:
        sys.exit(f"error: {error}")
    except KeyboardInterrupt:
        sys.exit(130)
    gc.freeze()  # spares the collections at exit


def _hide_pandas_from_arrow() -> None:
    """Arrow looks for pandas when it builds its first array, and importing it takes a fifth of a short job."""
    import pyarrow

    class Refusal:
        def find_spec(self, name: str, *_: Any) -> None:
            if name == "pandas":
                raise ModuleNotFoundError(name)

    sys.meta_path.insert(0, refusal := Refusal())
    pyarrow.array([])
    sys.meta_path.remove(refusal)


main()

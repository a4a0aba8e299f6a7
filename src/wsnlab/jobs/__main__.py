"""`python -m wsnlab.jobs SPEC`, where SPEC is the JSON that the planner made."""

import json
import os
import sys

from wsnlab.core.errors import InputError
from wsnlab.jobs import steps


def main() -> None:
    for library in ("OMP", "OPENBLAS", "MKL"):  # each job has one core
        os.environ[f"{library}_NUM_THREADS"] = "1"
    try:
        steps.carry_out(json.loads(sys.argv[1]))
    except (InputError, OSError) as error:
        sys.exit(f"error: {error}")
    except KeyboardInterrupt:
        sys.exit(130)


main()

"""`python -m wsnlab.jobs SPEC`: see `by_hand.py`."""

import json
import sys

from wsnlab.core.errors import InputError
from wsnlab.jobs.by_hand import carry_out

if __name__ == "__main__":
    try:
        carry_out(json.loads(sys.argv[1]))
    except (InputError, OSError) as error:
        sys.exit(f"error: {error}")

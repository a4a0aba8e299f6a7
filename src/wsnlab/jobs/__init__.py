"""The jobs of the workflow. `planner` says what each needs; `python -m wsnlab.jobs` carries one out."""

CONFIG_VARIABLE = "WSNLAB_CONFIG"  # holds the workflow's configuration as JSON

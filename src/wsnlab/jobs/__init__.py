"""The jobs of the workflow. `planner` says what each needs, `steps` does it, and `supervisor` sees it through."""

CONFIG_VARIABLE = "WSNLAB_CONFIG"  # for a job that is run by hand: the workflow's configuration as JSON

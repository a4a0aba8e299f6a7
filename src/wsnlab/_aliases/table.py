"""Every released name that has moved, and every released signature that has changed.

Paths are within `wsnlab`, and are written `module`, `module:name` or `module:Class.member`.
"""

# An old module or package, and its new path. The modules inside a package follow it.
MOVED_MODULES: dict[str, str] = {
    "field.deploy.area": "geometry.area",
    "field.deploy.descent": "algorithms.gradient.descent",
    "field.deploy.region": "geometry.region",
    "field.deploy.search": "algorithms.gradient.search",
}

# An old name, and its new path. A member is listed under the path that its class has today, and stays in that class.
MOVED_NAMES: dict[str, str] = {
    "analysis.claims:claims": "_aliases.retired:claims",
    "analysis.fairness:Label": "analysis.cautions:Label",
    "analysis.fairness:UNEQUAL": "analysis.cautions:UNEQUAL",
    "analysis.fairness:cautions": "_aliases.retired:cautions",
    "analysis.fairness:stored_cautions": "_aliases.retired:stored_cautions",
    "field.deploy.deployment:new_deployment": "_aliases.retired:new_deployment",
    "field.deploy.deployment:write_deployment": "_aliases.retired:write_deployment",
    "field.deploy.existing:COLUMNS": "field.deploy.shapes:COLUMNS",
    "field.deploy.existing:read_existing": "_aliases.retired:read_existing",
    "field.deploy.plan:EVALUATIONS": "field.deploy.request:EVALUATIONS",
    "field.locate.read:LINK_COLUMNS": "field.locate.columns:LINK_COLUMNS",
    "field.locate.read:read_network": "_aliases.retired:read_network",
    "field.locate.survey:POOR_FIT": "field.locate.results:POOR_FIT",
    "inputs.results.tables:COLUMNS": "inputs.results.columns:COLUMNS",
    "inputs.results.tables:read_result_tables": "_aliases.retired:read_result_tables",
    "inputs.table:METRES": "inputs.words:METRES",
    "inputs.table:unmerged": "inputs.header:unmerged",
    "render.table:Cell": "render.grid:Cell",
    "render.table:text_table": "render.grid:text_table",
    "render.tables.designs:FEASIBLE": "analysis.fairness:FEASIBLE",
    "runs.batch:Runner": "runs.runner:Runner",
    "studies.cells:engine_code": "studies.codes:engine_code",
    "studies.estimate:duration": "studies.duration:duration",
}

# The tables below list a function, class or method under the path where it is defined today.

# Each old keyword, and its new name.
RENAMED_KEYWORDS: dict[str, dict[str, str]] = {
    "algorithms.evolution.ga:decode": {"x": "out"},
    "algorithms.nature.ivy:climb": {"child": "out"},
    "algorithms.nature.ivy:sprout": {"growth": "out"},
    "algorithms.swarm.aco:wander": {"y": "out"},
    "algorithms.swarm.dbo:breed": {"x": "out"},
    "algorithms.swarm.dbo:roll": {"x": "out"},
    "algorithms.swarm.dbo:steal": {"x": "out"},
    "algorithms.swarm.hho:close_in": {"y": "out"},
    "algorithms.swarm.po:flee": {"y": "out"},
    "algorithms.swarm.po:forage": {"y": "out"},
    "algorithms.swarm.po:pull_back": {"y": "out"},
    "algorithms.swarm.po:shift": {"y": "out"},
    "algorithms.swarm.po:stay": {"y": "out"},
}

# Parameters that are now keyword-only, in the order in which they once followed the positional ones.
ONCE_POSITIONAL: dict[str, list[str]] = {
    "cli.locate:locate": (
        "anchors out area reference_power exponent truth algorithm evaluations seed encoding decimal".split()
    ),
}

# A compiled function that once took other arguments, and the function that serves those calls.
EARLIER_FORMS: dict[str, str] = {
    "algorithms.nature.qio:vertex": "_aliases.retired_compiled:vertex",
}

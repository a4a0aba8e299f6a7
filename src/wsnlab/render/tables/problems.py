"""The problems and their settings."""

from wsnlab.render.grid import Cell, Table, text_table
from wsnlab.render.tables.parameters import spelled
from wsnlab.render.view import View
from wsnlab.studies.sources import find_problem


def build(view: View) -> Table:
    rows = []
    for entry in view.problems.values():
        kind, settings = find_problem(entry["use"], entry["own"]), entry["settings"]
        bounds, optimum = "by seed", Cell("", None)
        if "seed" not in kind.settings:  # else each run has an instance of its own
            problem = kind.create(**settings)
            low, high = set(problem.lower), set(problem.upper)
            bounds = f"[{min(low):g}, {max(high):g}]" if len(low) == len(high) == 1 else "by variable"
            optimum = Cell("" if problem.optimum is None else f"{problem.optimum:.8g}", problem.optimum)
        unused = {
            "dimension",
            *(name for name, (_, default) in kind.settings.items() if settings.get(name) == default == 0),
        }
        others = spelled({name: [value] for name, value in settings.items() if name not in unused})
        rows.append((entry["label"], ", ".join(map(str, entry["dimensions"])), bounds, optimum, others))
    return text_table(["problem"], ["variables", "bounds", "optimum", "settings"], rows, view.footnotes([]))

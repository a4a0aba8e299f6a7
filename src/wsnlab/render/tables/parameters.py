"""The parameters that each algorithm ran with."""

from wsnlab.render.grid import Table, text_table
from wsnlab.render.view import View


def build(view: View) -> Table:
    rows = [
        (view.label("algorithm", name), spelled(entry["parameters"]), entry["grade"] or "your own")
        for name, entry in view.algorithms.items()
    ]
    return text_table(["algorithm"], ["parameters", "grade"], rows, view.footnotes())


def spelled(settings: dict[str, list[object]]) -> str:
    """Each setting with all the values that it takes."""

    def word(value: object) -> str:
        return (
            {True: "on", False: "off"}[value]
            if isinstance(value, bool)
            else f"{value:g}"
            if isinstance(value, float)
            else str(value)
        )

    own_rule = {"population": "own rule"}
    return ", ".join(
        f"{name} = {' / '.join(own_rule[name] if name in own_rule and each == 0 else word(each) for each in values)}"
        for name, values in settings.items()
    )

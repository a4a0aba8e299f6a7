"""The best solution known for each problem, for others to beat."""

import math
from typing import Any

from wsnlab.render.grid import Cell, Table, text_table
from wsnlab.render.numbers import is_coverage, shown
from wsnlab.render.view import View

_HEADINGS = ["best known", "exact coverage", "found by", "evaluations", "seed", "solution"]
WHOSE = (
    "The best known value is that of the best run in any experiment of this study, or in the records of a study that "
    "it is set against."
)


def build(view: View) -> Table:
    records = view.table("stats/records", algorithm=[])
    records = records[records.problem.isin(view.problems)]
    records = records.sort_values("problem", key=lambda names: names.map(view.order("problem")), kind="stable")
    shared = records[records.instance == 0]
    rows = [_row(view, record) for record in shared.to_dict("records")]
    notes = [WHOSE]
    if seeded := [view.label("problem", name) for name in records.problem[records.instance > 0].unique()]:
        names = "; ".join(seeded)
        notes.append(f"These differ by seed, and stats/records.parquet has a record for each seed: {names}.")
    if view.notice:
        notes.append(view.notice)
    return text_table(["problem"], _HEADINGS, rows, notes)


def _row(view: View, record: dict[str, Any]) -> list[Any]:
    finder = f"{record['algorithm']} ({record['source']})" if record["source"] else record["algorithm"]
    exact = record["exact_coverage"]
    return [
        view.label("problem", record["problem"]),
        Cell(shown(record["reported"], "best", is_coverage(record["quantity"])), record["reported"]),
        Cell("") if math.isnan(exact) else Cell(f"{exact:.4f}", exact),
        finder,
        Cell(f"{record['evaluations']:,}", record["evaluations"]),
        record["seed"],
        Cell(f"{len(record['x'])} numbers, in the CSV", " ".join(map(repr, record["x"].tolist()))),
    ]

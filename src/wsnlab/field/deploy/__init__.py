"""Place sensors on a site so that they cover as much of it as they can.

Reading: geojson, frame, site, existing, ground. Compiled geometry: region, area, descent.
Searching: search, links, metaheuristic, placer. Results: bounds, deployment, map. `plan` joins them.
"""

from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from wsnlab.field.deploy.plan import deploy as deploy

__all__ = ["deploy"]


def __getattr__(name: str) -> Any:
    # Loaded on first use, so that a study can import the yardstick without shapely, pyproj and pandas.
    if name != "deploy":
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    from wsnlab.field.deploy.plan import deploy

    return deploy

"""Place sensors on a site so that they cover as much of it as they can.

`plan` reads the `request` and its files, hands them to one of two methods, and makes a `deployment` and its `files`.
Reading: gis, geojson, shapes, frame, site, existing. Results: trade_off, map.
`flat` is for equal discs on open ground: ground; patches, links, metaheuristic, placer; bounds. It builds on
`wsnlab.geometry` and `wsnlab.algorithms.gradient`. The package `cells` is for all the rest.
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

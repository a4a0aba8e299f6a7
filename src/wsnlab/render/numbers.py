"""Numbers as tables and figures show them."""

import math

from wsnlab.studies.vocabulary import STATISTICS


def shown(value: float, statistic: str, coverage: bool = False) -> str:
    if math.isnan(value):
        return ""
    if math.isinf(value):
        return "∞" if value > 0 else "−∞"
    match STATISTICS[statistic].unit:
        case "count":
            return f"{value:,.0f}"
        case "rank":
            return f"{value:.2f}" if statistic.startswith("mean") else f"{value:g}"
        case "seconds":
            return f"{value:.3g}"
        case "share":
            return f"{value:.3f}"
        case "p":
            return f"{value:.4f}" if value >= 0.01 else f"{value:.4e}"
    if statistic == "shift_penalty":
        return f"{value:.2f}"
    return f"{value:.4f}" if coverage else "0" if value == 0 else f"{value:.4e}"

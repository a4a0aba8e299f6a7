"""Simulate the example: a 60 x 40 m hall with 6 anchors and 24 tags. Run it to write the CSV files again."""

from itertools import combinations
from pathlib import Path

import numpy as np
import pandas as pd

HERE = Path(__file__).parent
RADIO_RANGE = 25  # m
random = np.random.default_rng(1)

anchors = {f"A{k}": place for k, place in enumerate([(0, 0), (30, 0), (60, 0), (0, 40), (30, 40), (60, 40)], start=1)}
tags = {f"{k:03}": random.uniform((2, 2), (58, 38)).round(2) for k in range(1, 25)}
places = {**tags, **anchors}
ranges, powers = [], []
for a, b in combinations(places, 2):
    distance = np.hypot(*np.subtract(places[a], places[b]))
    # Tag 024 is shut in a cabinet and hears only two others.
    if distance <= RADIO_RANGE and not ("024" in (a, b) and sum("024" in row for row in ranges) == 2):
        echo = random.uniform(3, 15) if random.random() < 0.03 else 0
        ranges.append((a, b, round(distance + random.normal(0, 0.1) + echo, 2)))
        power = -40 - 25 * np.log10(distance) + random.normal(0, 3)
        powers += [(a, b, round(power + random.normal())), (b, a, round(power + random.normal()))]

for name, points in (("anchors", anchors), ("truth", tags)):
    pd.DataFrame(points, index=["x", "y"]).T.to_csv(HERE / f"{name}.csv", index_label="node")
pd.DataFrame(ranges, columns=["from", "to", "range"]).to_csv(HERE / "ranges.csv", index=False)
pd.DataFrame(powers, columns=["from", "to", "rssi"]).to_csv(HERE / "rssi.csv", index=False)

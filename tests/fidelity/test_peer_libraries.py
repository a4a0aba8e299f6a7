import pytest
from scipy import stats
from support import finals

import wsnlab


def test_lshade_is_no_worse_than_minionpys():
    minionpy = pytest.importorskip("minionpy")
    function, options = minionpy.CEC2017Functions(5, 30), {"population_size": 540}
    peers = [minionpy.LSHADE(function, function.bounds, maxevals=300_000, seed=s, options=options) for s in (1, 2, 3)]
    problem = wsnlab.problem("cec2017-f5", dimension=30)
    ours = finals("lshade", problem, evaluations=300_000, memory_size=6, archive_rate=2.6)
    assert stats.mannwhitneyu(ours, [peer.optimize().fun for peer in peers], alternative="greater").pvalue > 0.05

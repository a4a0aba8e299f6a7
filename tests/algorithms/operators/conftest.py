import pytest

import wsnlab


@pytest.fixture
def run():
    runs = []
    wsnlab.minimize(
        lambda x: 0.0, lambda run: runs.append(run) or run.evaluate(run.lower), bounds=[(0, 4)] * 4, iterations=1
    )
    return runs[0]

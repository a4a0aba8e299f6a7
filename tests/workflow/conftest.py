import os
import sys

import pytest
from workflows import WITHOUT_FORK

_SIMULATED = pytest.mark.skipif(sys.platform != "linux", reason="this system's own workers are spawned")


@pytest.fixture(params=["native", pytest.param("without fork", marks=_SIMULATED)])
def system(request, monkeypatch):
    """Run a test twice: as this system is, and with the processes that it starts lacking what Windows lacks."""
    if request.param == "without fork":
        monkeypatch.setenv("PYTHONPATH", WITHOUT_FORK, prepend=os.pathsep)
    return request.param

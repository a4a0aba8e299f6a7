import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import linalg

from wsnlab.algorithms.operators.norm import norm


@settings(derandomize=True, deadline=None, max_examples=50)
@given(st.lists(st.floats(-1e300, 1e300).filter(lambda v: v == 0 or abs(v) > 1e-300), min_size=1, max_size=40))
def test_norm_survives_huge_and_tiny_values(values):
    assert norm(np.array(values)) == pytest.approx(linalg.norm(values), rel=1e-12, abs=0)

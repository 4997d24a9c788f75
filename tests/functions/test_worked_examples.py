import json

import numpy as np
import pytest

from tests.support import DATA
from xlreliab import call

CASES = json.loads((DATA / "worked-examples.json").read_text(encoding="utf-8"))


@pytest.mark.parametrize("case", CASES, ids=lambda case: f"{case['function']}-{case['source']}")
def test_worked_example_holds(case):
    result = call(case["function"], *case["args"])
    if "key" in case:
        result = dict(result)[case["key"]]
    assert np.shape(result) == np.shape(case["expect"])
    np.testing.assert_allclose(result, case["expect"], rtol=0, atol=case["tolerance"])

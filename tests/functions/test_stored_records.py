"""Records of accelerated tests, repairs and plans for a lot must open in every later release."""

import json

import pytest

from tests.hosts.examples import assert_same
from tests.support import DATA
from xlreliab import call

# As users may hold them: never regenerate them.
STORED = json.loads((DATA / "further-records-format-1.json").read_text(encoding="utf-8"))


@pytest.mark.parametrize("case", STORED, ids=lambda case: case["made_by"])
def test_a_stored_record_keeps_its_meaning(case):
    result, expected = call(case["function"], case["record"], case["argument"]), case["expect"]
    assert_same(*(rows if isinstance(rows, list) else [[rows]] for rows in (result, expected)))

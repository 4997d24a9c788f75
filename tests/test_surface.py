"""Formulas and scripts written against a release work in every later one."""

import copy

import pytest

from tests import surface


@pytest.fixture(scope="module")
def current():
    return surface.current()


def test_nothing_released_is_removed_or_reordered(current):
    assert list(surface.breaks(surface.recorded(), current)) == []


def test_every_addition_is_recorded(current):
    assert current == surface.recorded(), "run: python -m tests.surface"


@pytest.mark.parametrize(
    "change",
    [
        lambda s: s["functions"].pop("LOWER_P"),
        lambda s: s["functions"]["LOWER_P"]["arguments"].reverse(),
        lambda s: s["functions"]["LOWER_P"]["arguments"].append("required"),
        lambda s: s["functions"]["SINGLE_PLAN"]["keys"].insert(1, "new"),
        lambda s: s["functions"]["CHI2_BOUND"]["words"]["side"]["lower"].pop(),
        lambda s: s["commands"]["eval"]["flags"].remove("--data"),
    ],
)
def test_a_break_is_noticed(current, change):
    changed = copy.deepcopy(current)
    change(changed)
    assert len(list(surface.breaks(current, changed))) == 1

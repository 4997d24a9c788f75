"""Calc, with the extension, must compute what the files store."""

from functools import cache

import pytest

from tests.hosts.calc.needs import needs_calc
from tests.workbooks.reading import Workbook, differing_values
from xlreliab.hosts.calc.headless import convert
from xlreliab.workbooks import TEMPLATES

pytestmark = [needs_calc, pytest.mark.parametrize("language", ["en", "ru"])]


@pytest.fixture(scope="module")
def recalculated(template_file, tmp_path_factory):
    @cache
    def folder(language):
        target = tmp_path_factory.mktemp(language)
        convert([template_file(name, language) for name in TEMPLATES], target, "xlsx", language)
        return target

    return lambda name, language: Workbook(folder(language) / f"{name}.xlsx")


@pytest.mark.parametrize("name", [name for name in TEMPLATES if name != "self-test"])
def test_calc_gives_every_stored_value(template, recalculated, name, language):
    assert differing_values(template(name, language), recalculated(name, language))[:5] == []


def test_self_test_passes(recalculated, language):
    assert recalculated("self-test", language)["verdict"].startswith("PASS")

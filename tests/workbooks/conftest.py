from functools import cache

import pytest

from tests.hosts.calc.live import live_calc
from tests.workbooks.editing import Form
from tests.workbooks.reading import Workbook
from xlreliab.workbooks import TEMPLATES
from xlreliab.workbooks.parts.writer import as_xlsx


@pytest.fixture(scope="session")
def template_file(tmp_path_factory):
    """The path of a template as today's code builds it. Each is built when first asked for."""
    folders = {language: tmp_path_factory.mktemp(language) for language in ("en", "ru")}

    @cache
    def built(name, language):
        path = folders[language] / f"{name}.xlsx"
        path.write_bytes(as_xlsx(TEMPLATES[name](language), name))
        return path

    return built


@pytest.fixture(scope="session")
def template(template_file):
    return cache(lambda name, language="en": Workbook(template_file(name, language)))


@pytest.fixture(scope="module")
def calc():
    with live_calc() as run:
        yield run


@pytest.fixture
def opened(calc, template_file, tmp_path):
    """Opens a template in Calc, in place of the last. No error may be left without its cause."""
    forms = []

    def close_last():
        while forms:
            unexplained = forms[-1].unexplained_errors()
            forms.pop().close()
            assert unexplained == []

    def open_form(name, language="en"):
        close_last()
        forms.append(Form(calc, template_file(name, language), tmp_path))
        return forms[-1]

    yield open_form
    close_last()

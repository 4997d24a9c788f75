import contextlib
import os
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
    own = tmp_path_factory.getbasetemp()
    of_the_run = own.parent if "PYTEST_XDIST_WORKER" in os.environ else own

    def built(name, language):
        path, draft = of_the_run / "templates" / language / f"{name}.xlsx", own / "draft.xlsx"
        if not path.exists():
            path.parent.mkdir(parents=True, exist_ok=True)
            draft.write_bytes(as_xlsx(TEMPLATES[name](language), name))
            with contextlib.suppress(FileExistsError):  # another worker was quicker
                path.hardlink_to(draft)
            draft.unlink()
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

from functools import cache

import pytest

from tests.workbooks.reading import Workbook
from xlreliab.workbooks import build_templates


@pytest.fixture(scope="session")
def built(tmp_path_factory):
    """A folder with the templates as today's code builds them."""
    folder = tmp_path_factory.mktemp("templates")
    build_templates(folder)
    return folder


@pytest.fixture(scope="session")
def template(built):
    return cache(lambda name, language="en": Workbook(built / language / f"{name}.xlsx"))

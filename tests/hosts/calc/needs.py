"""Marks tests that run LibreOffice. In CI its absence fails them."""

import os

import pytest

from xlreliab.hosts.calc.office import find_office

needs_calc = pytest.mark.skipif(
    find_office() is None and not os.environ.get("CI"), reason="LibreOffice is not installed"
)

import pytest

from tests.hosts.check.books import found, write_book


@pytest.fixture
def check(tmp_path):
    """The findings in a workbook whose first sheet, S, has the given cells."""

    def run(cells, prepare=None, **others):
        return found(write_book(tmp_path / "book.xlsx", {"S": cells, **others}, prepare))

    return run

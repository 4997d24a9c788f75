import pytest

from tests.hosts.excel.com import Python, xlwings_server


@pytest.fixture
def in_process(monkeypatch):
    """VBA's calls stay in this process on Windows too, so that a test can patch what they reach."""
    monkeypatch.setattr(Python, "uses_real_com", False)
    return xlwings_server()

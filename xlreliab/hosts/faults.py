"""What goes wrong outside the user's numbers: a file, a spreadsheet, an installation."""

from typing import NamedTuple


class HostError(Exception):
    """A fault whose message names its cause and its cure."""


class Finding(NamedTuple):
    """One line of `xlreliab doctor`. Only a fault has a cure."""

    text: str
    cure: str | None = None

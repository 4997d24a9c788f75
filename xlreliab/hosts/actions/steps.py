"""The steps that vba/Drawing.bas and the Calc extension carry out.

Addresses are on the sheet that `sheet` adds, so no step can write to the user's cells.
"""

from pathlib import Path
from typing import Literal

from xlreliab.core.text import Text
from xlreliab.hosts import resources
from xlreliab.hosts.commands import UNDO

Step = tuple[str | float, ...]
Style = Literal["", "heading", "input", "wrapped", "warning", "link"]


class Steps:
    def __init__(self, language: str) -> None:
        self.language = language
        self.taken: list[Step] = []

    def say(self, en: str, ru: str) -> str:
        return Text(en, ru).say(self.language)

    def explained(self, function: str, *suffixes: str) -> str:
        """The first argument of RELIAB_EXPLAIN, for this language."""
        return '"' + ":".join((function + self.say("", ":ru"), *suffixes)) + '"'

    def message(self, en: str, ru: str) -> None:
        self._add("message", self.say(en, ru))

    def offer(self, problem: Text, template: str) -> None:
        """Say what is wrong with the selection, and ask whether to open a template instead."""
        question = self.say("Open the template instead?", "Открыть вместо этого шаблон?")
        path = resources.template_path(template, self.language)
        self._add("offer", f"{problem.say(self.language)}\n\n{question}", str(path))

    def template(self, path: Path) -> None:
        self._add("template", str(path))

    def browse(self, path: Path) -> None:
        self._add("browse", str(path))

    def sheet(self, en: str, ru: str) -> None:
        """A new sheet, which one Undo removes. The host adds a number if the name is taken."""
        self._add("sheet", self.say(en, ru), self.say(*UNDO))

    def name(self, name: str, expression: str) -> None:
        """A name of the new sheet's own."""
        self._add("name", name, f"={expression}")

    def text(self, address: str, text: str, style: Style = "") -> None:
        self._add("text", address, text, style)

    def formula(self, address: str, expression: str, style: Style = "") -> None:
        self._add("formula", address, f"={expression}", style)

    def array(self, address: str, expression: str) -> None:
        self._add("array", address, f"={expression}")

    def width(self, address: str, characters: float) -> None:
        """0 hides the columns."""
        self._add("width", address, characters)

    def merge(self, address: str) -> None:
        self._add("merge", address)

    def page(self, address: str, sort: Literal["chart", "list"]) -> None:
        """What is printed: a chart on one page, a list across as many as it needs."""
        self._add("page", address, sort)

    def chart(self, address: str) -> None:
        """An XY chart over these cells. Its series come next, then its axes and its title."""
        self._add("chart", address)

    def line(self, name_cell: str, xs: str, ys: str, colour: str, points: float) -> None:
        self._add("line", name_cell, xs, ys, _rgb(colour), points)

    def dash(self) -> None:
        """Make the last line a dashed one."""
        self._add("dash")

    def points(self, name_cell: str, xs: str, ys: str, colour: str, points: float) -> None:
        self._add("points", name_cell, xs, ys, _rgb(colour), points)

    def label(
        self, text_cell: str, x: str, y: str, colour: str, at: Literal["left", "below", "center"]
    ) -> None:
        self._add("label", text_cell, x, y, _rgb(colour), at)

    def axis(
        self, which: str, title: str, low: float | None, high: float | None, visible: bool
    ) -> None:
        """`which` is x or y. A limit of None follows the data, and travels as a blank."""
        limits = ("" if limit is None else limit for limit in (low, high))
        self._add("axis", which, title, *limits, int(visible))

    def title(self, cell: str) -> None:
        self._add("title", cell)

    def _add(self, *step: str | float) -> None:
        self.taken.append(step)


def _rgb(colour: str) -> int:
    return int(colour.removeprefix("#"), 16)

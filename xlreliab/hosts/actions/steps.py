"""The steps that vba/Drawing.bas and the Calc extension carry out.

Addresses are on the sheet that `sheet` adds, so no step can write to the user's cells.
"""

from pathlib import Path
from typing import Literal

from xlreliab.core.text import Text
from xlreliab.hosts import resources

Step = tuple[str | float, ...]
Style = Literal["", "heading", "input", "wrapped"]

GREEN, RED, BLUE, GREY, BLACK = 0x1E7B34, 0xC00000, 0x1F4E9E, 0xD0D0D0, 0x333333


class Steps:
    def __init__(self, language: str) -> None:
        self.language = language
        self.taken: list[Step] = []

    def say(self, en: str, ru: str) -> str:
        return Text(en, ru).say(self.language)

    def explained(self, function: str) -> str:
        """The first argument of RELIAB_EXPLAIN, for this language."""
        return f'"{function}{self.say("", ":ru")}"'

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
        """A new sheet; the host adds a number if the name is taken."""
        self._add("sheet", self.say(en, ru))

    def text(self, address: str, text: str, style: Style = "") -> None:
        self._add("text", address, text, style)

    def formula(self, address: str, expression: str, style: Style = "") -> None:
        self._add("formula", address, f"={expression}", style)

    def array(self, address: str, expression: str) -> None:
        self._add("array", address, f"={expression}")

    def width(self, address: str, characters: float) -> None:
        """0 hides the columns."""
        self._add("width", address, characters)

    def chart(self, address: str) -> None:
        """An XY chart over these cells. Its series come next, then its axes and its title."""
        self._add("chart", address)

    def line(self, name_cell: str, xs: str, ys: str, colour: int, points: float = 2) -> None:
        self._add("line", name_cell, xs, ys, colour, points)

    def points(self, name_cell: str, xs: str, ys: str, colour: int, points: float) -> None:
        self._add("points", name_cell, xs, ys, colour, points)

    def label(
        self, text_cell: str, x: str, y: str, colour: int, at: Literal["left", "below", "centre"]
    ) -> None:
        self._add("label", text_cell, x, y, colour, at)

    def axis(
        self,
        which: Literal["x", "y"],
        title: Text,
        low: float | str = "",
        high: float | str = "",
        numbered: bool = True,
    ) -> None:
        """A blank limit follows the data."""
        self._add("axis", which, title.say(self.language), low, high, int(numbered))

    def title(self, cell: str) -> None:
        self._add("title", cell)

    def _add(self, *step: str | float) -> None:
        self.taken.append(step)

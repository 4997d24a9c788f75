"""The part of a page that the user fills in, a value to a row."""

from collections.abc import Sequence

from xlreliab.core.text import Text
from xlreliab.workbooks.parts.book import Book, Range, Words
from xlreliab.workbooks.parts.doubts import Check
from xlreliab.workbooks.parts.page import LINE, Page
from xlreliab.workbooks.parts.rules import CONFIDENCE, Limits, Options, Rule, Suggestions
from xlreliab.workbooks.parts.units import HOURS, UNITS, Label, plain

_BLANK = Text("(blank)", "(пусто)")
_SHRUNK_LETTER = 5  # pixels
_OPTIONAL = Text("Optional.", "Необязательно.")
_FILL_IN = Text("Fill in this cell.", "Заполните эту ячейку.")
_HOW_TO = Text(
    "Overwrite the example in the yellow cells. These blue hints are not printed.",
    "Замените пример в жёлтых ячейках своими данными. Синие подсказки не печатаются.",
)


class Form(Page):
    def __init__(self, book: Book, name: Text, widths: Sequence[int]) -> None:
        super().__init__(book, name, widths)
        self.input_names: list[str] = []
        self.input_checks: list[Check] = []

    def report_title(self, title: Words, lead: Words, example: Text, hint: Words = "") -> None:
        """The item's cell names the example, so that its name goes when the example does."""
        self.title(title)
        self.hint(_HOW_TO)
        self.across(lead, "lead")
        if hint:
            self.hint(hint)
        self.wide_input("item", Text("Item", "Объект"), example)
        self.wide_input("report_number", Text("Report no.", "Протокол №"), "")
        self.book.let("item_is_own", f"1*(item_arg<>{self.book.quote(example)})")

    def inputs_heading(self) -> None:
        self.heading(Text("Inputs", "Исходные данные"))

    def input(
        self,
        name: str,
        label: Label,
        example: float | Words | None,
        rule: Rule,
        hint: Words = "",
        *,
        optional: bool = False,
        needed: bool = False,
    ) -> None:
        """An input that is bad, or blank though not `optional`, turns red and stops the verdict.

        A blank drop-down or `needed` number is refused by the functions, not taken as a default.
        """
        book = self.book
        shown = rule.shown[str(example)] if isinstance(rule, Options) else example
        spans = self._spans_for(rule) if isinstance(rule, Options) else self.thirds
        merged = self.line([(label, "label"), (shown, "input"), ("", "note")], spans)[1]
        if hint or optional:
            self.hint(hint or _OPTIONAL)
        self._define(name, merged, plain(label), needed or isinstance(rule, Options))
        self.validate(name, merged.cell(0), rule)

        def is_bad(cell: str) -> str:
            holds = rule.holds(cell) if isinstance(rule, Limits) else f"ISTEXT({cell})"
            is_blank = f'OR({cell}="",{cell}={book.quote(_BLANK)})'
            return f"NOT(IFERROR(IF({is_blank},{str(optional).upper()},{holds}),FALSE))"

        cure = book.say(rule.message if isinstance(rule, Limits) else _FILL_IN)
        message = f"{book.labels[name]}: {cure[0].lower()}{cure[1:]}"
        self.input_checks.append(Check(is_bad(book.inputs[name]), message))
        self.highlight(merged, is_bad(merged.cell(0).local), "wrong")

    def wide_input(self, name: str, label: Text, example: Words, height: float = LINE) -> None:
        cells = [(label, "label small"), (example, "input left small wrap text")]
        self._define(name, self.line(cells, [1, self.columns - 1], height)[1], label, False)

    def time_unit(self, example: Text | None = HOURS) -> None:
        """Without an example, the unit is optional."""
        self.input(
            "time_unit",
            Text("Unit of time", "Единица наработки"),
            example,
            Suggestions(UNITS),
            Text(
                "Choose or type it. Give every time in this unit: nothing is converted.",
                "Выберите или введите. Все наработки задают в этой единице: пересчёта нет.",
            ),
            optional=example is None,
        )

    def confidence(self, example: float) -> None:
        label = Text("Confidence level", "Доверительная вероятность")
        self.input("confidence", label, example, CONFIDENCE, needed=True)

    def _define(self, name: str, place: Range, label: Words, is_needed: bool) -> None:
        blank = _BLANK if is_needed else ""
        self.book.define_input(name, self.rows(place.row), place.column, label, blank)
        self.input_names.append(name)

    def _spans_for(self, rule: Options) -> tuple[int, int, int]:
        """A long option borrows columns from the note, or it would shrink past reading."""
        label, value, note = self.thirds
        pixels = _SHRUNK_LETTER * max(len(self.book.say(text)) for text in rule.shown.values())
        while note > 1 and sum(self.sheet.widths[label : label + value]) < pixels:
            value, note = value + 1, note - 1
        return label, value, note

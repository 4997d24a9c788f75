"""The page that is signed: inputs, results, and a verdict that any doubt withholds."""

from collections.abc import Callable, Sequence

from xlreliab.core.text import Text
from xlreliab.workbooks.parts import integrity
from xlreliab.workbooks.parts.book import Book, Formula, Words
from xlreliab.workbooks.parts.calls import DASH, Call
from xlreliab.workbooks.parts.doubts import Doubts
from xlreliab.workbooks.parts.form import Form
from xlreliab.workbooks.parts.page import Content, text_height
from xlreliab.workbooks.parts.units import Label, plain

REPORT = Text("Report", "Протокол")
RESULTS = Text("Results", "Результаты")
BOUNDS = Text(
    "Results: one-sided confidence bounds", "Результаты: односторонние доверительные границы"
)

_SHOWN = Text(
    "REQUIREMENT DEMONSTRATED: the lower bound is not below the required value",
    "ТРЕБОВАНИЕ ПОДТВЕРЖДЕНО: нижняя граница не меньше заданного значения",
)
_NOT_SHOWN = Text(
    "REQUIREMENT NOT DEMONSTRATED: the lower bound is below the required value",
    "ТРЕБОВАНИЕ НЕ ПОДТВЕРЖДЕНО: нижняя граница меньше заданного значения",
)
_NO_VERDICT = Text("No verdict, for the reason below", "Заключения нет: причина указана ниже")
_CONTINUED = Text("… In full on the sheet Working.", "… Полностью — на листе «Расчёт».")
_WARNING_LINES, _LINE_POINTS, _CHARACTERS_IN_A_LINE = 5, 10.5, 125


class Report(Form):
    """Lay it out with `guarded_verdict` or `warnings` among its rows, and then `close` it.

    Inputs and tables bring their own checks. The builder names the calls behind the verdict, with
    `doubts.rest_on`. `prefix` tells apart the names of a book's second report.
    """

    def __init__(
        self,
        book: Book,
        name: Text = REPORT,
        widths: Sequence[int] = (200, 120, 70, 70, 160, 160),
        prefix: str = "",
    ) -> None:
        super().__init__(book, name, widths)
        self.doubts = Doubts(book, f"{prefix}doubts")
        self.tables: list[str] = []  # on this page
        self.data: list[str] = []  # the ranges that its results use, on any sheet
        self.on_close: list[Callable[[], object]] = []
        self._prefix = prefix
        self._gap = range(0)  # the rows of the verdict and the warnings

    def result(
        self,
        name: str,
        label: Label,
        source: Call,
        style: str,
        *,
        value: str | None = None,
        when: str | None = None,
        note: Words | Formula = "",
        tall: bool = False,
    ) -> None:
        """A result, with the cause beside it if it is an error. It is a dash unless `when` holds.

        `value` is the formula, if that is more than the call itself.
        """
        formula = value or source.text
        usual = note.text if isinstance(note, Formula) else self.book.quote(note)
        height = 45 if "main" in style else 33 if tall else 23.25  # room for a cause
        if not isinstance(note, Formula):
            pixels = sum(self.sheet.widths[self.columns - self.thirds[2] : self.columns])
            height = max(height, text_height(self.book.say(note), pixels, 8))
        cells: list[tuple[Content, str]] = [
            (label, "label bold" if "main" in style else "label"),
            (Formula(f"IF({when},{formula},{DASH})" if when else formula), f"value {style}"),
            (Formula(f"IF(ISERROR({name}),{source.cause},{usual})"), "note"),
        ]
        _, place, cause = self.line(cells, self.thirds, height)
        self.book.define(name, place.cell(0))
        self.book.labels[name] = self.book.say(plain(label))
        self.book.define(f"{name}_note", cause.cell(0))
        both = place._replace(width=place.width + cause.width)
        self.highlight(both, f"ISERROR({place.cell(0).local})", "error")
        self.doubts.mention(source, f"ISNUMBER({name})", plain(label))

    def interval(
        self, name: str, label: Label, source: Call, ends: tuple[str, str], style: str, when: str
    ) -> None:
        """A result of two numbers, `name`_low and `name`_high."""
        usual = self.book.quote(Text("lower and upper bounds", "нижняя и верхняя границы"))
        cells: list[tuple[Content, str]] = [
            (label, "label"),
            *((Formula(f"IF({when},{end},{DASH})"), f"value {style}") for end in ends),
            (Formula(f"IF(ISERROR({name}_high),{source.cause},{usual})"), "note"),
        ]
        _, low, high, cause = self.line(cells, self._halved(), 23.25)
        self.book.define(f"{name}_low", low)
        self.book.define(f"{name}_high", high)
        self.highlight(low._replace(width=2 + cause.width), f"ISERROR({high.local})", "error")
        self.doubts.mention(source, f"ISNUMBER({name}_high)", plain(label))

    def guarded_verdict(self, state: str, outcomes: Sequence[tuple[Text, str]]) -> None:
        """As `verdict`, but withheld while there is any doubt, and with the warnings under it."""
        self.verdict(f'IF({self.doubts.name}="",{state},0)', outcomes, _NO_VERDICT)
        self._warnings_box(self.row - 1)

    def requirement_verdict(self, bound: str, required: str) -> None:
        required = self.book.inputs[required]
        # A text compares as greater than any number, so both sides must be shown to be numbers.
        state = f"IF(AND(ISNUMBER({bound}),ISNUMBER({required})),IF({bound}>={required},1,2),0)"
        self.guarded_verdict(state, [(_SHOWN, "good"), (_NOT_SHOWN, "bad")])

    def warnings(self) -> None:
        """The doubts and warnings of a page that has no verdict."""
        self.spacer()
        self._warnings_box(self.row)

    def close(self) -> None:
        book, prefix, gap = self.book, self._prefix, self._gap
        halves = {
            f"{prefix}page_above": self.rows(0, gap.start),
            f"{prefix}page_below": self.rows(gap.stop, self.row - gap.stop),
        }
        for name, half in halves.items():
            book.define(name, half)
        for finish in self.on_close:
            finish()
        self.doubts.add(
            *integrity.page_checks(book, self.sheet, halves, self.input_names, self.tables)
        )
        self.doubts.add(*self.input_checks)
        rows = [f"{name}_row" for name in self.input_names]
        self.doubts.add(integrity.hidden_rows([*rows, *self.data]))
        self._fit_to_box(self.doubts.settled())

    def _warnings_box(self, first_row: int) -> None:
        box = self.across(
            Formula(f"{self._prefix}warnings_shown"), "warning", _LINE_POINTS * _WARNING_LINES + 3
        )
        self.book.define(f"{self._prefix}warnings", box.cell(0))
        self._gap = range(first_row, self.row)
        self.spacer()

    def _fit_to_box(self, text: str) -> None:
        """A row does not grow with a formula's text, so what is too long goes to the working."""
        book, prefix = self.book, self._prefix
        room = _WARNING_LINES * _CHARACTERS_IN_A_LINE
        is_cut = f"LEN({text})>{room}"
        cut = f"LEFT({text},{room - len(book.say(_CONTINUED))})&{book.quote(_CONTINUED)}"
        book.let(f"{prefix}warnings_shown", f"IF({is_cut},{cut},{text})")
        book.overflows.append(book.let(f"{prefix}warnings_in_full", f'IF({is_cut},{text},"")'))

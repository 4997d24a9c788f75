"""The arguments that the life-data functions share: times, status, counts and the law."""

import math
import re
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from xlreliab.cells.columns import Column
from xlreliab.cells.kinds import Choice, Number, Scalar
from xlreliab.cells.numbers import Comma
from xlreliab.cells.registry import Arg
from xlreliab.cells.values import CellError, is_blank, passed_on, quoted, wrong_value
from xlreliab.cells.words import fold, spellings
from xlreliab.core.arrays import Floats
from xlreliab.core.errors import InputError
from xlreliab.core.life.model_text import LAW_SYNONYMS, parse_law
from xlreliab.core.life.sample import Sample, life_sample
from xlreliab.core.text import Text
from xlreliab.functions.common import ANY_NUMBER, COUNT

# The lectures' Table 2, and a censored test (NIST/SEMATECH e-Handbook, 8.4.1.3).
EXAMPLE_TIMES = [2200, 5200, 8600, 8900, 9500, 19500, 21000, 27800, 35200, 59900]
EXAMPLE_TEST = [54, 187, 216, 240, 244, 335, 361, 373, 375, 386, 500]
EXAMPLE_STATUS = ["F"] * 10 + ["S"]
EXAMPLE_COUNTS = [1] * 10 + [10]

_ZERO_OR_ONE = Number(at_least=0, at_most=1, whole=True)


class Flag(Scalar):
    """1, TRUE or the first option, as 1.0; 0, FALSE or the second option, as 0.0."""

    def __init__(self, options: Mapping[str, tuple[str, ...]], expected: Text) -> None:
        self.options, self._expected = options, expected
        on, off = options
        names = spellings(
            {on: (*options[on], "1", "true", "истина"), off: (*options[off], "0", "false", "ложь")}
        )
        self._values = {word: float(name == on) for word, name in names.items()}

    def vocabulary(self) -> dict[str, tuple[str, ...]]:
        return dict(self.options)

    def read_cell(self, cell: Any, comma: Comma = None) -> float:
        if isinstance(cell, CellError):
            raise passed_on(cell)
        value = self._value(cell)
        if value is None:
            en, ru = self._expected
            raise wrong_value(
                f"{quoted(cell)} is not understood; {en}", f"{quoted(cell)} не распознано; {ru}"
            )
        return value

    def read_clean(self, cells: Sequence[Any]) -> Floats | None:
        if (numbers := _ZERO_OR_ONE.read_clean(cells)) is not None:
            return numbers
        try:
            values = {cell: self._value(cell) for cell in set(cells)}
        except TypeError:  # a cell that cannot be hashed is no flag
            return None
        if None in values.values():
            return None
        return np.fromiter(map(values.__getitem__, cells), float, len(cells))

    def _value(self, cell: Any) -> float | None:
        if isinstance(cell, str):
            # Folding drops signs and points, and "-1" or "0.1" is no flag.
            word = fold(cell)
            return None if word.isdigit() and word != cell.strip() else self._values.get(word)
        is_number = isinstance(cell, int | float | np.number | np.bool_)
        return float(cell) if is_number and cell in (0, 1) else None


_NAMES_SURVIVORS = re.compile(
    r"(?i)(?<!un)cens|surviv|suspen|running|working|alive|intact|removed|passed|\bok\b|"
    r"\b(not?|non|un)[ _-]?fail|ценз|приостан|снят|работает|(без|не|нет) ?отказ|отказ\w* нет|"
    r"(?<!не)(?<!не )(исправ|работоспособ|годен|годн)"
)
_NAMES_FAILURES = re.compile(r"(?i)fail|отказ|не ?исправ")
_DIGIT_MARKS = frozenset(map(fold, ("0", "1", "true", "false", "истина", "ложь")))


def _reverses_marks(header: str) -> bool:
    """Whether a header says that 1 is a survivor. A legend, as "1 = failed", has the last word."""
    for part in re.split(r"[,;/()\[\]\n]", header):
        digits = re.findall(r"\b[01]\b", part)
        if len(digits) == 1 and _NAMES_FAILURES.search(part) and not _NAMES_SURVIVORS.search(part):
            return digits == ["0"]
    return bool(_NAMES_SURVIVORS.search(header))


class _Status(Flag):
    def check_header(self, header: str, cells: Sequence[Any]) -> None:
        """Under "censored", 1 and 0 mean the opposite of ours; under "failed", so do blanks."""
        if _reverses_marks(header) and any(map(_is_digit_mark, cells)):
            raise wrong_value(
                f"under {quoted(header)} a 1 seems to mark a survivor, but here it is a failure; "
                'write F and S, or head the column "status" if 1 is a failure',
                f"под заголовком {quoted(header)} единица, видимо, означает отсутствие отказа, "
                "а здесь это отказ; пишите «отказ» и «без отказа» или назовите столбец «состояние»",
            )
        if self._value(header) == 1 and all(map(is_blank, cells)):
            raise wrong_value(
                f"nothing is marked under {quoted(header)}; write S for each survivor, or leave "
                "the argument out if all the units failed",
                f"под заголовком {quoted(header)} нет отметок; напишите «без отказа» для "
                "неотказавших изделий или пропустите аргумент, если отказали все",
            )


def _is_digit_mark(cell: Any) -> bool:
    return fold(cell) in _DIGIT_MARKS if isinstance(cell, str) else cell in (0, 1)


class _LawText(Choice):
    """A law's name, perhaps with fixed parameters. It stays a text for `parse_law`."""

    def read_cell(self, cell: Any, comma: Comma = None) -> str:
        if not isinstance(cell, str):
            return super().read_cell(cell)
        parse_law(cell)
        return cell


STATUS_MARK = _Status(
    {
        "failure": ("отказ", "отказал", "отказало", "отказала", "отк", "F", "fail", "failed"),
        "survivor": (
            *("без отказа", "не отказал", "не отказало", "нет отказа", "исправен", "исправно"),
            *("работает", "работоспособен", "снят", "снято", "приостановка", "приостановлено"),
            *("цензурирование", "цензурировано", "ценз", "П", "Ц", "S", "C", "survived"),
            *("suspended", "suspension", "censored", "right censored", "running"),
        ),
    },
    Text(
        "write 1 or F for a failure, and 0, S or C for a survivor",
        "отказ обозначают 1, F или «отказ», а его отсутствие — 0, S, C или «без отказа»",
    ),
)

TIMES = Arg(
    "times",
    Column(ANY_NUMBER),
    Text(
        "Each unit's time to failure, or the time that a survivor has run; in any order.",
        "Наработки до отказа или, для неотказавших изделий, до конца наблюдения; в любом порядке.",
    ),
)
LAW = Arg(
    "law",
    _LawText(LAW_SYNONYMS),
    Text(
        "exponential, exponential2, normal, truncated_normal, lognormal, weibull, weibull3, "
        'gamma or rayleigh. "weibull(shape=2)" fixes a parameter.',
        "Закон: экспоненциальный (и со сдвигом), нормальный, усечённый нормальный, логнормальный, "
        'Вейбулла (и со сдвигом), гамма, Рэлея. "Вейбулла(форма=2)" задаёт параметр.',
    ),
)
STATUS = Arg(
    "status",
    Column(STATUS_MARK, blank=math.nan),
    Text(
        "For each time: 1 or F for a failure, 0, S or C for a survivor. Default: all failures.",
        "Для каждой наработки: 1, F или «отказ»; 0, S, C или «без отказа». "
        "По умолчанию все — отказы.",
    ),
    default=None,
)
COUNTS = Arg(
    "counts",
    Column(COUNT, blank=1.0),
    Text(
        "How many units each row stands for; a blank is 1.",
        "Число изделий в каждой строке; пустая ячейка означает 1.",
    ),
    default=None,
)


def read_sample(times: Floats, status: Floats | None, counts: Floats | None) -> Sample:
    """A blank status is a failure only where survivors alone are marked."""
    if status is not None and np.isnan(status).any() and (status == 1).any():
        raise InputError(
            "the cell is blank, though other rows are marked as failures; mark this one too",
            "ячейка пуста, хотя в других строках отказы отмечены; отметьте и эту",
            "status",
            int(np.isnan(status).argmax()),
            code="#VALUE!",
        )
    return life_sample(times, None if status is None else status != 0, counts)

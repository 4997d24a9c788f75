"""The exact plan beside the printed one, with what each really achieves."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import TypeVar

from xlreliab.cells.working import Answer, Step, method, note, source, step, warning
from xlreliab.core.errors import InputError
from xlreliab.core.planning.printed import Printed
from xlreliab.core.planning.sizes import within
from xlreliab.core.text import Text, figure

APPENDIX = Text("App. 1", "прил. 1")
APPENDIX_AMENDED = Text("App. 1, amended for plan NUT", "прил. 1 с уточнением для плана NUT")
_WASTEFUL = 2  # times the exact size; the print's own rounding stays well under it

_Plan = TypeVar("_Plan")
_Tell = Callable[[str, str], Step]


@dataclass(frozen=True)
class Requirement:
    """An error to stay within or a confidence to reach, and what a plan of some size achieves."""

    name: Text
    wanted: float
    achieved: Callable[[float], float]
    is_met: Callable[[float], bool]


@dataclass(frozen=True)
class Question:
    """What is sought (`symbol`), and both ways to it. `details` describes the plan returned,
    and `quantiles` lets a reader check it.
    """

    symbol: str
    clause: str
    method: Text
    exact: Callable[[], float]
    printed: Callable[[], Printed]
    requirement: Requirement
    details: Callable[[float], Iterable[Step]]
    quantiles: Callable[[float], Iterable[Step]]
    formula_source: Text = APPENDIX
    larger_is_safer: bool = True
    by_formula: Callable[[], float] | None = None  # where the formula alone may give less


def error_within(error: float, error_of: Callable[[float], float]) -> Requirement:
    return Requirement(
        Text("error", "ошибка"), error, error_of, lambda size: within(error_of(size), error)
    )


def standard(clause: str, part: Text = APPENDIX) -> Step:
    return source(f"GOST 17510-79, §{clause}, {part.en}", f"ГОСТ 17510-79, п. {clause}, {part.ru}")


def answer(question: Question, rule: str) -> Answer:
    """The plan by `rule`. The other rule is consulted only for the working."""
    printed = _from_table(question) if rule == "table" else None
    size = printed.value if printed else question.exact()

    def working() -> Iterator[Step]:
        if printed:
            yield method("as printed in the standard", "по таблице стандарта")
            table = printed.entry.table
            yield standard(question.clause, Text(f"Table {table}", f"табл. {table}"))
        else:
            yield method(*question.method)
            yield standard(question.clause, question.formula_source)
        yield from question.details(size)
        exact = _attempt(question.exact) if printed else size
        yield from _plan_steps(question, Text("exact", "по расчёту"), exact)
        # A fault of the print stands against the result only if the print is the result.
        tell = warning if printed else note
        yield from _printed_steps(question, printed or _attempt(question.printed), exact, tell)
        yield from question.quantiles(size)
        if question.by_formula:
            symbol, alone = question.symbol, _attempt(question.by_formula)
            yield step(f"{symbol} by the formula alone", f"{symbol} только по формуле", alone)

    return Answer(size, working)


def _from_table(question: Question) -> Printed:
    try:
        return question.printed()
    except InputError as refusal:
        en, ru = refusal.args
        raise InputError(
            f"{en}; try rule exact", f"{ru}; попробуйте правило «точно»", refusal.argument
        ) from refusal


def _attempt(way: Callable[[], _Plan]) -> _Plan | Text:
    """A plan, or why there is none."""
    try:
        return way()
    except InputError as refusal:
        en, ru = refusal.args
        return Text(f"none: {en}", f"нет: {ru}")


def _plan_steps(question: Question, rule: Text, size: float | Text) -> Iterator[Step]:
    symbol, requirement = question.symbol, question.requirement
    yield step(f"{rule.en} {symbol}", f"{symbol} {rule.ru}", size)
    if not isinstance(size, Text):
        yield step(
            f"{requirement.name.en} with the {rule.en} {symbol}",
            f"{requirement.name.ru} при {symbol} {rule.ru}",
            _attempt(lambda: requirement.achieved(size)),
        )


def _printed_steps(
    question: Question, printed: Printed | Text, exact: float | Text, tell: _Tell
) -> Iterator[Step]:
    rule = Text("printed", "по таблице")
    if isinstance(printed, Text):
        yield from _plan_steps(question, rule, printed)
        return
    yield from _plan_steps(question, rule, printed.value)
    entry = printed.entry
    cell = Text(f"Table {entry.table}: {entry.place.en}", f"табл. {entry.table}: {entry.place.ru}")
    yield step("printed cell", "ячейка таблицы", cell)
    yield from (Step(label, value) for label, value in printed.figures)
    if entry.between:
        yield note(
            "the question lies between printed values, so the safer neighbour is taken",
            "исходные данные лежат между табличными, поэтому взята более осторожная ячейка",
        )
    yield from _verdict(question, printed.value, exact, tell)
    if entry.table == 7 and entry.at["cv"] != 1:
        yield tell(
            "Table 7 of GOST 17510-79 rests on a formula that holds only for V = 1: it asks too "
            "few units for a larger V, and too many for a smaller",
            "табл. 7 ГОСТ 17510-79 построена по формуле, верной только при V = 1: при большем V "
            "она занижает число объектов, при меньшем — завышает",
        )


def _verdict(question: Question, size: float, exact: float | Text, tell: _Tell) -> Iterator[Step]:
    requirement, plan = question.requirement, f"{question.symbol} = {figure(size)}"
    if not requirement.is_met(size):
        name, wanted = requirement.name, figure(requirement.wanted)
        achieved = _told_apart(requirement.achieved(size), requirement.wanted)
        yield tell(
            f"the printed {plan} falls short: its {name.en} is {achieved}, not {wanted}",
            f"табличное {plan} не выполняет требование: {name.ru} {achieved} вместо {wanted}",
        )
    elif question.larger_is_safer and not isinstance(exact, Text) and size > _WASTEFUL * exact:
        ratio = figure(size / exact, ".3g")
        yield note(
            f"the printed {plan} is {ratio} times what is needed",
            f"табличное {plan} больше необходимого: их отношение {ratio}",
        )


def _told_apart(achieved: float, wanted: float) -> str:
    """Three digits, or as many as show the miss."""
    forms = (f".{digits}g" for digits in range(3, 13))
    form = next((form for form in forms if float(format(achieved, form)) != wanted), ".12g")
    return figure(achieved, form).replace("inf", "∞")

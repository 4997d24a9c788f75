"""Steps of the working that several families share."""

from collections.abc import Iterator

from xlreliab.cells.working import Step, note, source, step, warning
from xlreliab.core.numerics.quantiles import f_quantile
from xlreliab.core.text import Text, figure

# A required reliability is seldom under a half. One that was measured or computed can be.
LOW_REQUIREMENT, LOW_RELIABILITY = 0.5, 0.21
_NO_SUFFIX = Text("", "")


def lectures(en: str, ru: str | None = None) -> Step:
    """A place in the lecture course, as the source."""
    return source(
        f"Reliability of Technical Systems (lectures, Samara, 2008), {en}",
        f"«Надёжность технических систем» (курс лекций, Самара, 2008), {ru or en}",
    )


def formula(en: str, ru: str | None = None) -> Step:
    return step("formula", "формула", Text(en, ru or en))


def f_steps(first: float, second: float, level: float, of: Text = _NO_SUFFIX) -> Iterator[Step]:
    """An F quantile as it is looked up in a table. `of` ends each label."""
    en, ru = of
    yield step(f"degrees of freedom ν₁{en}", f"число степеней свободы ν₁{ru}", first)
    yield step(f"degrees of freedom ν₂{en}", f"число степеней свободы ν₂{ru}", second)
    yield step(f"level of F{en}", f"уровень квантиля F(ν₁; ν₂){ru}", level)
    yield step(f"F quantile{en}", f"квантиль F{ru}", f_quantile(first, second, level))


def binomial_steps(
    tested: float, failed: float, level: float, upper: bool = False, of: Text = _NO_SUFFIX
) -> Iterator[Step]:
    """The exact bound on P from a pass/fail test, by the F quantile that tables print."""
    survived = tested - failed
    if upper and not failed:
        rule = Text("P = 1, as no unit failed", "P = 1, так как отказов нет")
    elif not upper and survived <= 0:
        rule = Text("P = 0, as every unit failed", "P = 0, так как отказали все")
    else:
        degrees = (2 * survived + 2, 2 * failed) if upper else (2 * failed + 2, 2 * survived)
        yield from f_steps(*degrees, level, of)
        rule = _UPPER_P if upper else LOWER_P
    yield step(f"formula of P{of.en}", f"формула ВБР{of.ru}", rule)


def doubt_p(name: str, p: float, under: float = LOW_REQUIREMENT) -> Iterator[Step]:
    """A warning where a reliability looks like a probability of failure."""
    if 0 < p < under:
        given, meant = figure(p), figure(1 - p)
        yield warning(
            f"{name} = {given} looks like a probability of failure, but it is read as that of "
            f"failure-free operation; is {meant} meant?",
            f"{name} = {given} похоже на вероятность отказа, а читается как вероятность "
            f"безотказной работы; не имелось ли в виду {meant}?",
        )


def doubt_gamma(gamma: float) -> Iterator[Step]:
    """A warning where γ looks like the share that fails, as the 10 of B10 is."""
    if gamma < LOW_REQUIREMENT:
        given, meant, b = figure(gamma), figure(1 - gamma), figure(100 * gamma)
        yield warning(
            f"γ = {given} is read as the share that outlasts the life; for B{b}, by which that "
            f"share has failed, write {meant}",
            f"γ = {given} читается как доля изделий, переживших ресурс; для ресурса, к которому "
            f"отказывает {b} %, введите {meant}",
        )


def weak_evidence(confidence: float) -> Iterator[Step]:
    """A note where a finished test is far from showing the requirement."""
    if confidence < 0.5:
        yield note(
            "a confidence under 50% shows nothing: the test is too short, or has too many failures",
            "доверительная вероятность меньше 50 % ничего не подтверждает: испытаний слишком мало "
            "или отказов слишком много",
        )


LOWER_P = Text(
    "P = ν₂/(ν₂ + ν₁·F), where ν₁ = 2·failures + 2 and ν₂ = 2·(tests − failures)",
    "P = ν₂/(ν₂ + ν₁·F), где ν₁ = 2·(число отказов + 1), ν₂ = 2·(число испытаний без отказа)",
)
_UPPER_P = Text(
    "P = ν₁·F/(ν₂ + ν₁·F), where ν₁ = 2·(tests − failures) + 2 and ν₂ = 2·failures",
    "P = ν₁·F/(ν₂ + ν₁·F), где ν₁ = 2·(число испытаний без отказа + 1), ν₂ = 2·(число отказов)",
)

"""The working behind the exact bound: enough for a reviewer to check its worst case by hand."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from xlreliab.cells.working import Step, note, step
from xlreliab.core.system.bounds.exact.bound import ExactBound
from xlreliab.core.system.bounds.exact.trials import ADDED_FAILURES, COUNTED_SINGLY, Trial
from xlreliab.core.text import Text, figure
from xlreliab.functions.steps import formula
from xlreliab.functions.system.inputs import element_step

_COUNTED = Text("outcomes counted", "число учтённых исходов")
_CHANCE = Text("their probability in the worst case", "их вероятность в наихудшем случае")
_ANY = Text("any number", "любое число")
_CHOSEN_FIRST = note(
    "this method is not in RD 50-476-84; its confidence holds if it was chosen before the results "
    "were seen",
    "этого метода нет в РД 50-476-84; доверительная вероятность верна, если он выбран до "
    "получения результатов",
)
_ROUNDED = note(
    "the outcomes are too many to list, so what each subsystem's failures add to the rank (to "
    "−ln P in a series, to ln(1 − P) in a parallel) is rounded down to whole steps. That counts a "
    "few more outcomes, and can only lower the bound",
    "исходов слишком много, поэтому вклад отказов каждой подсистемы в ранг (в −ln P для цепочки, "
    "в ln(1 − P) для резерва) округлён вниз до целых шагов сетки. Учтённых исходов становится "
    "чуть больше, и граница может только снизиться",
)
_IN_A_ROW = 200  # characters of listed outcomes


def failure_free_steps(confidence: float) -> Iterator[Step]:
    """With no failures, no other outcome ranks as well."""
    yield Step(_COUNTED, 1)
    yield Step(_CHANCE, 1 - confidence)
    yield _CHOSEN_FIRST


def outcome_steps(
    names: Sequence[str], bound: ExactBound, unit_of_time: float | None = None
) -> Iterator[Step]:
    """The worst case is shown by rates if `unit_of_time`, which hazards are over, is given."""
    yield Step(_COUNTED, bound.count if math.isfinite(bound.count) else _ANY)
    yield from _listed_steps(names, bound)
    for name, hazard in zip(names, bound.hazards.tolist(), strict=True):
        if unit_of_time and math.isfinite(hazard):
            label = Text("worst-case rate", "наихудшая интенсивность отказов")
            yield element_step(label, name, hazard / unit_of_time)
        else:
            yield element_step(Text("worst-case p", "наихудшая ВБР"), name, math.exp(-hazard))
    yield Step(_CHANCE, bound.chance)
    if bound.rank is not None:
        if unit_of_time:
            time = bound.ranking_time * unit_of_time
            yield step("time at which P ranks", "наработка, по ВБР за которую судят", time)
        yield step("rank of the outcome seen", "ранг наблюдаемого исхода", bound.rank)
    if bound.step is not None:
        yield step("step of the grid", "шаг сетки", bound.step)
        yield _ROUNDED
    yield _CHOSEN_FIRST


def _listed_steps(names: Sequence[str], bound: ExactBound) -> Iterator[Step]:
    if bound.listed is None or bound.most_failed.max() > COUNTED_SINGLY:
        label = Text("most counted failures", "наибольшее учтённое число отказов")
        for name, most in zip(names, bound.most_failed.tolist(), strict=True):
            yield Step(element_step(label, name, 0).label, most if math.isfinite(most) else _ANY)
        return
    yield step("each lists the failures of", "в исходе — числа отказов", ", ".join(names))
    outcomes = [f"({' '.join(map(str, row))})" for row in bound.listed.T.astype(np.int64).tolist()]
    in_a_row = _IN_A_ROW // (1 + max(map(len, outcomes)))
    for start in range(0, len(outcomes), in_a_row):
        row = outcomes[start : start + in_a_row]
        span = f"{start + 1}–{start + len(row)}"
        yield step(f"outcomes {span}", f"исходы {span}", " ".join(row))


def formula_steps(trials: Sequence[Trial], bounded: Text) -> Iterator[Step]:
    """`bounded` names what the worst case is the least of."""
    added = figure(ADDED_FAILURES)
    rules = {False: f"(N − d)/(N + {added})", True: f"exp(−τ·(d + {added})/S)"}
    used = [rules[timed] for timed in sorted({trial.timed for trial in trials})]
    en, ru = " or ".join(used), " или ".join(used)
    yield step(
        "ranking",
        "ранжирование",
        Text(
            f"an outcome counts if its rank is no lower: the structure's P with each p = {en}. "
            f"A d over {COUNTED_SINGLY} is rounded up, by 1/16 at most",
            f"исход учтён, если его ранг не ниже: ранг — это ВБР структуры при p = {ru}. "
            f"Число d больше {COUNTED_SINGLY} округляют вверх, не более чем на 1/16",
        ),
    )
    yield formula(
        f"the least {bounded.en} of the structure over all pᵢ at which the counted outcomes have "
        "a probability of at least 1 − confidence; failures are binomial, or by time Poisson",
        f"наименьшая {bounded.ru} структуры по всем pᵢ, при которых вероятность учтённых исходов "
        "не меньше, чем 1 − доверительная вероятность; число отказов биномиальное, а при "
        "испытаниях по наработке — пуассоновское",
    )

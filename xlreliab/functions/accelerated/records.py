"""The record of ALT_FIT: writing it, and reading it back."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from xlreliab.cells.kinds import Kind
from xlreliab.cells.models import parse_law
from xlreliab.cells.records import Record, record
from xlreliab.cells.registry import Arg
from xlreliab.cells.values import Cell, as_grid, wrong_value
from xlreliab.cells.working import Step
from xlreliab.core.accelerated.fit import StressFit
from xlreliab.core.accelerated.level_tests import LevelTests
from xlreliab.core.accelerated.model import StressModel
from xlreliab.core.arrays import Floats
from xlreliab.core.laws.location_scale import LocationScale
from xlreliab.core.text import Text
from xlreliab.functions.accelerated import cautions, scales
from xlreliab.functions.accelerated.arguments import LAW_TEXT, RELATION_TEXT, relations_of
from xlreliab.functions.common import ANY_NUMBER, POSITIVE, PROBABILITY
from xlreliab.functions.life.models import check_format

FORMAT = 1
_CORRECTED = ("shape_p_corrected", "relation_p_corrected")


def fit_record(fit: StressFit, tests: LevelTests) -> list[list[Cell]]:
    model, levels = fit.model, fit.log.levels
    failures, (lowest, highest) = levels.failures.sum(), cautions.failing_span(fit)
    both = tests.shape, tests.relation
    plain: list[Cell] = [test.p_value if test else "" for test in both]
    corrected: list[Cell] = [test.corrected if test else "" for test in both]
    return record(
        {
            "law": fit.law.name,
            "relation": ", ".join(relation.name for relation in model.relations),
            "intercept": model.intercept,
            **_numbered("slope_{}", model.slopes),
            **model.shape,
            "loglik": fit.loglik,
            "failures": int(failures),
            "censored": int(levels.units.sum() - failures),
            **dict(zip(("shape_p_value", "relation_p_value"), plain, strict=True)),
            **_numbered("slope_{}_se", fit.errors[1 : len(model.slopes) + 1]),
            "format": FORMAT,
            **dict(zip(_CORRECTED, corrected, strict=True)),
            **_numbered("lowest_{}", lowest),
            **_numbered("highest_{}", highest),
        }
    )


def _numbered(key: str, values: Floats) -> dict[str, float]:
    return {key.format(number): value for number, value in enumerate(values.tolist(), 1)}


@dataclass(frozen=True)
class GivenFit:
    """`span` is the lowest and the highest stresses with failures, if the record tells them."""

    model: StressModel
    p_values: tuple[float | None, ...]
    span: tuple[Floats, Floats] | None

    def doubts(self, levels: Floats) -> Iterator[Step]:
        """What stands against life at these levels, a row for each."""
        relations = self.model.relations
        yield from cautions.doubts_of_slopes(relations, self.model.slopes)
        yield from cautions.doubts_of_p_values(*self.p_values)
        if self.span is None:
            yield from scales.doubts_of_scale(relations, levels)
            return
        for use in np.unique([levels.min(axis=0), levels.max(axis=0)], axis=0):
            yield from cautions.doubts_of_reach(relations, *self.span, use)
            for relation, tested, stress in zip(relations, np.array(self.span).T, use, strict=True):
                yield from scales.doubts_of_mix(relation, tested, stress)


class _Fit(Kind):
    def read(self, value: Any) -> GivenFit:
        given = Record(as_grid(value))
        if "relation" not in given:
            raise wrong_value(
                "the record of ALT_FIT is expected, with its relation; select the whole record",
                "нужна запись функции ALT_FIT с ключом relation; выделите запись целиком",
            )
        check_format(given, FORMAT)
        return _read_record(given)


def _read_record(given: Record) -> GivenFit:
    law = parse_law(given.read("law", LAW_TEXT))
    kind, relations = law.kind, relations_of(given.read("relation", RELATION_TEXT))
    assert issubclass(kind, LocationScale)
    shape = dict(law.fixed)
    if kind.spread in law.free:
        shape[kind.spread] = given.read(kind.spread, POSITIVE)
        kind.check_parameter(kind.spread, shape[kind.spread])

    def keys(name: str) -> list[str]:
        return [f"{name}_{number}" for number in range(1, len(relations) + 1)]

    def numbers(name: str) -> Floats:
        return np.array([given.read(key, ANY_NUMBER) for key in keys(name)])

    if (spare := f"slope_{len(relations) + 1}") in given:
        raise wrong_value(
            f"the record has {spare}, but no relation for it",
            f"в записи есть {spare}, но нет зависимости для него",
        )
    model = StressModel(
        kind, relations, given.read("intercept", ANY_NUMBER), numbers("slope"), shape
    )
    p_values = tuple(given.read(key, PROBABILITY) if key in given else None for key in _CORRECTED)
    has_span = all(key in given for key in (*keys("lowest"), *keys("highest")))
    return GivenFit(model, p_values, (numbers("lowest"), numbers("highest")) if has_span else None)


FIT = Arg("fit", _Fit(), Text("The record of ALT_FIT.", "Запись функции ALT_FIT."))

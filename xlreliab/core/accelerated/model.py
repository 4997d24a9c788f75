"""Life as a function of stress."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from xlreliab.core.accelerated.relations import Relation, x_of
from xlreliab.core.arrays import Floats
from xlreliab.core.errors import InputError
from xlreliab.core.laws import Law, LifeModel
from xlreliab.core.laws.location_scale import LocationScale, LocationScaleFrame

_LONGEST_LOG = 600.0


def can_accelerate(kind: type[LifeModel]) -> bool:
    """Whether a stress that multiplies every life only moves the law's location."""
    is_scaled = issubclass(kind, LocationScale) and kind.logarithmic
    return is_scaled and "shift" not in kind.parameter_names()


@dataclass(frozen=True)
class StressModel:
    """`shape` has the law's parameter of scatter, if it has one."""

    kind: type[LocationScale]
    relations: tuple[Relation, ...]
    intercept: float
    slopes: Floats
    shape: Mapping[str, float]

    @property
    def spread(self) -> float:
        """The σ of ln(life)."""
        spread = self.kind.known_line(self.shape)[1]
        return self._located(0.0).location_and_spread()[1] if spread is None else spread

    def location(self, stresses: Floats, argument: str = "use") -> Floats:
        """Of ln(life), at one level or at each row of levels."""
        return np.asarray(self.intercept + x_of(self.relations, stresses, argument) @ self.slopes)

    def at(self, stresses: Floats, argument: str = "use") -> LocationScale:
        """The law of life at one level."""
        return self.at_x(x_of(self.relations, stresses, argument), argument)

    def at_x(self, x: Floats, argument: str = "stresses") -> LocationScale:
        """The law of life where the stresses have these x."""
        location = float(self.intercept + x @ self.slopes)
        if not abs(location) < _LONGEST_LOG:
            raise beyond_numbers(argument)
        return self._located(location)

    def times(self, stresses: Floats, p: Floats) -> Floats:
        """A row for each level, with the time at which P falls to each `p`."""
        location = self.location(stresses, "stresses")
        logs = location[:, None] + self.spread * self.kind.standard_z(p)
        if not (np.abs(logs) < _LONGEST_LOG).all():
            raise beyond_numbers("stresses")
        return np.exp(logs)

    def _located(self, location: float) -> LocationScale:
        frame, level = LocationScaleFrame(self.kind, 1.0), self.kind.level
        value = frame.parameter_of(level, self.kind.parameter_scores(location, 0.0)[level])
        model = Law(self.kind, self.shape).model(**{level: value})
        assert isinstance(model, LocationScale)
        return model


def acceleration_factor(
    relations: tuple[Relation, ...], use: Floats, test: Floats, slopes: Floats
) -> Floats:
    """Each stress's own factor. Their product is life in use over life on test."""
    logs = slopes * (x_of(relations, use, "use") - x_of(relations, test, "test"))
    if not np.abs(logs).sum() < _LONGEST_LOG:
        raise InputError(
            "the factor is beyond the range of numbers; check the slopes and their units",
            "коэффициент ускорения вне диапазона чисел; проверьте наклоны и их единицы",
            "slopes",
        )
    return np.exp(logs)


def beyond_numbers(argument: str) -> InputError:
    """For a level so far from the test that life there overflows."""
    return InputError(
        "life at this stress is beyond the range of numbers; check the stress and its unit",
        "наработка при такой нагрузке вне диапазона чисел; проверьте нагрузку и её единицу",
        argument,
    )

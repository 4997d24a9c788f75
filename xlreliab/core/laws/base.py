"""What every law provides, and a law that is yet to be fitted."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from functools import cache, cached_property
from typing import TYPE_CHECKING, ClassVar

import numpy as np

from xlreliab.core.arrays import Floats, Numbers
from xlreliab.core.errors import InputError
from xlreliab.core.laws.aliases import Aliases, in_russian
from xlreliab.core.laws.moments import Moments
from xlreliab.core.laws.paper import LineFreedom, Paper, PaperLine
from xlreliab.core.laws.terms import Cost, Data, Exact, WeibullForm
from xlreliab.core.text import Text, figure

if TYPE_CHECKING:
    from xlreliab.core.laws.frame import Placement

SMALLEST, LARGEST = 1e-300, 1e300
RANGES = {"mu": (-LARGEST, LARGEST), "shift": (0.0, LARGEST), "shape": (1e-6, 1e15)}


@dataclass(frozen=True)
class LifeModel(ABC):
    """The class is a law; an instance is a model, with the parameters as its fields.

    A function of time or of p takes a number or an array.
    """

    law: ClassVar[str]
    spellings: ClassVar[tuple[str, ...]]  # the Russian name first
    aliases: ClassVar[Aliases] = {}
    p_formula: ClassVar[str]
    mean_formula: ClassVar[str]
    level: ClassVar[str]  # the parameter that sets how long the lives are
    spread: ClassVar[str | None]  # the one that sets their scatter, if any does
    with_known_spread: ClassVar[Text]  # the law to advise where the data show no scatter
    fixable: ClassVar[tuple[str, ...]] = ()  # what a method other than likelihood can hold fixed
    has_pivots: ClassVar[bool] = False  # whether Lawless's conditional method is built for it
    ranges: ClassVar[Mapping[str, tuple[float, float]]] = RANGES  # other parameters are positive

    def __post_init__(self) -> None:
        for name, value in vars(self).items():
            self.check_parameter(name, value)

    @property
    def parameters(self) -> dict[str, float]:
        """By name, in the order of the fields."""
        return dict(vars(self))

    @np.errstate(all="ignore")
    def log_p(self, time: Numbers) -> Floats:
        """ln P(t), also where P underflows."""
        return np.asarray(self._log_p(np.asarray(time, float)))

    @np.errstate(all="ignore")
    def log_density(self, time: Numbers) -> Floats:
        """ln f(t)."""
        time = np.asarray(time, float)
        log_p = self._log_p(time)
        return np.where(log_p == -np.inf, -np.inf, self._log_hazard(time) + log_p)

    @np.errstate(all="ignore")
    def hazard(self, time: Numbers) -> Floats:
        """The failure rate λ(t)."""
        return np.asarray(np.exp(self._log_hazard(np.asarray(time, float))))

    @np.errstate(all="ignore")
    def time(self, p: Numbers) -> Floats:
        """The time at which reliability has fallen to `p`."""
        return np.asarray(self._time(np.asarray(p, float)))

    def p(self, time: Numbers) -> Floats:
        """The reliability P(t)."""
        return np.asarray(np.exp(self.log_p(time)))

    def q(self, time: Numbers) -> Floats:
        """1 − p, with all its digits where it is small."""
        return np.asarray(0.0 - np.expm1(self.log_p(time)))

    @np.errstate(all="ignore")
    def density(self, time: Numbers) -> Floats:
        """The density f(t)."""
        return np.asarray(np.exp(self.log_density(time)))

    @np.errstate(all="ignore")
    def moments(self) -> tuple[float, float]:
        """The mean life and its standard deviation."""
        mean, sd = self._moments()
        return float(mean), float(sd)

    def mean(self) -> float:
        """The mean life."""
        return self.moments()[0]

    @abstractmethod
    def _log_p(self, time: Floats) -> Floats: ...

    @abstractmethod
    def _log_hazard(self, time: Floats) -> Floats: ...

    @abstractmethod
    def _time(self, p: Floats) -> Floats: ...

    @abstractmethod
    def _moments(self) -> tuple[float, float]: ...

    @abstractmethod
    def paper_line(self) -> PaperLine:
        """The model's paper, and its line there."""

    @classmethod
    @abstractmethod
    def placement(cls, law: Law, data: Data, shift: float | None) -> Placement:
        """The coordinates of its likelihood for these data. `shift` stands in for a free shift."""

    @classmethod
    @abstractmethod
    def line_freedom(cls, law: Law) -> LineFreedom:
        """What a fit on paper may vary."""

    @classmethod
    @abstractmethod
    def blank_paper(cls, law: Law, place: float, first_failure: float) -> Paper:
        """The paper at a place in the span that `line_freedom` searches, if it searches one."""

    @classmethod
    @abstractmethod
    def of_line(cls, law: Law, line: PaperLine) -> LifeModel:
        """The model that is this line."""

    @classmethod
    def match_moments(cls, law: Law, moments: Moments) -> LifeModel:
        """The model with as many of mean, deviation and skewness as there are free parameters."""
        raise InputError(
            f"the method of moments is not available for {cls.law}; use mle",
            f"для закона {cls.title().ru} метод моментов недоступен; выберите ММП",
            "method",
        )

    @classmethod
    def complete_estimates(cls, law: Law, times: Floats, counts: Floats) -> dict[str, float] | None:
        """The maximum-likelihood estimates from a complete sample, if they have a closed form."""
        return None

    @classmethod
    def unbiased_spread(cls, model: LifeModel, units: float) -> float | None:
        """From a complete sample's fit, the deviation by N − 1, if the spread is a deviation."""
        return None

    @classmethod
    def limiting_law(cls) -> tuple[Law, InputError] | None:
        """A simpler law that this one tends to, and the refusal where that fits no worse."""
        return None

    @classmethod
    def exact_method(cls, law: Law, data: Data, of: str) -> Exact | None:
        """The bound on `of` that needs no large sample, if there is one."""
        return None

    @classmethod
    def weibull_form(cls, law: Law) -> WeibullForm | None:
        """A case of Weibull's law says so here, and gets the tuned path."""
        return None

    @classmethod
    def cost(cls, law: Law) -> Cost:
        """How much data it can take."""
        return Cost()

    @classmethod
    def title(cls) -> Text:
        """The name, as a message quotes it."""
        return Text(cls.law, f"«{cls.spellings[0]}»")

    @classmethod
    def parameter_names(cls) -> tuple[str, ...]:
        """In the order of the fields."""
        return _field_names(cls)

    @classmethod
    def check_parameter(cls, name: str, value: float) -> None:
        """Refuse a value outside the parameter's range."""
        low, high = cls.ranges.get(name, (SMALLEST, LARGEST))
        if low <= value <= high:
            return
        shown = figure(value)
        if value <= 0 < low:
            raise InputError(
                f"{name} must be more than 0, not {shown}",
                f"{in_russian(name)}: должно быть больше 0, а задано {shown}",
            )
        raise InputError(
            f"{name} must be from {figure(low)} to {figure(high)}, not {shown}",
            f"{in_russian(name)}: должно быть от {figure(low)} до {figure(high)}, а не {shown}",
        )


@cache
def _field_names(kind: type) -> tuple[str, ...]:
    return tuple(each.name for each in fields(kind))


@dataclass(frozen=True)
class Law:
    """A law to be fitted, with the parameters that the user has fixed."""

    kind: type[LifeModel]
    fixed: Mapping[str, float] = field(default_factory=dict)

    @property
    def name(self) -> str:
        """For messages and results; not for choosing what to do."""
        return self.kind.law

    @property
    def russian(self) -> str:
        """The name, as a Russian message quotes it."""
        return self.kind.title().ru

    @cached_property
    def free(self) -> tuple[str, ...]:
        """The parameters to be estimated."""
        return tuple(name for name in self.kind.parameter_names() if name not in self.fixed)

    @property
    def has_free_shift(self) -> bool:
        """The likelihood is then not regular: it ends at the first failure."""
        return "shift" in self.free

    @property
    def has_free_spread(self) -> bool:
        """Whether some free parameter can be estimated only from a scatter of the times."""
        return self.kind.spread in self.free or (
            self.has_free_shift and self.kind.level in self.free
        )

    @cached_property
    def weibull_form(self) -> WeibullForm | None:
        """None unless it is a case of Weibull's law."""
        return self.kind.weibull_form(self)

    @property
    def shifts_to_first_failure(self) -> bool:
        """Whether it is exponential past a free shift, whose estimate is the first failure."""
        form = self.weibull_form
        return form is not None and form.shift is None and form.shape == 1

    @cached_property
    def cost(self) -> Cost:
        """How much data it can take."""
        return self.kind.cost(self)

    def model(self, **fitted: float) -> LifeModel:
        """Fixed parameters prevail, and names that the law lacks are ignored."""
        values = {**fitted, **self.fixed}
        return self.kind(**{name: float(values[name]) for name in self.kind.parameter_names()})

"""How a stress becomes the x in which ln(life) is linear. x falls as the stress rises."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from xlreliab.core.arrays import Floats
from xlreliab.core.errors import InputError
from xlreliab.core.text import Text, figure

BOLTZMANN = 8.617333262e-5  # eV/K
ZERO_CELSIUS = 273.15
MOST_STRESSES = 3
_LARGEST = 1e100


@dataclass(frozen=True)
class Relation:
    """A stress must lie above `floor`. A temperature's floor is absolute zero on its scale."""

    name: str
    russian: str
    x: Callable[[Floats], Floats]
    x_formula: str
    slope: Text
    floor: float = -np.inf
    degrees: str = ""

    def check(self, stresses: Floats, argument: str) -> None:
        """Refuse a stress that has no x."""
        with np.errstate(all="ignore"):
            bad = ~((stresses > self.floor) & (np.abs(self.x(stresses)) < _LARGEST))
        if bad.any():
            row = int(bad.argmax())
            place = row if len(stresses) > 1 else None
            raise InputError(*self._why_not(float(stresses[row])), argument, place)

    def _why_not(self, stress: float) -> Text:
        shown = figure(stress)
        if stress > self.floor:
            return Text(
                f"{shown} is too extreme a stress to compute with",
                f"с нагрузкой {shown} расчёт невозможен",
            )
        if self.degrees:
            return Text(
                f"{shown} {self.degrees} is at or below absolute zero; check the value and scale",
                f"{shown} {self.degrees} не выше абсолютного нуля; проверьте значение и шкалу",
            )
        return Text(
            f"a stress must be more than 0 under {self.name}, not {shown}; use linear if it is not",
            f"при степенной зависимости нагрузка должна быть больше 0, а задано {shown}; "
            "иначе выберите линейную",
        )


_ENERGY = Text("activation energy, eV", "энергия активации, эВ")
CELSIUS = Relation(
    "arrhenius_c",
    "Аррениуса °C",
    lambda t: 1 / (BOLTZMANN * (t + ZERO_CELSIUS)),
    "1/(k·(s + 273.15))",
    _ENERGY,
    -ZERO_CELSIUS,
    "°C",
)
KELVIN = Relation(
    "arrhenius_k", "Аррениуса K", lambda t: 1 / (BOLTZMANN * t), "1/(k·s)", _ENERGY, 0.0, "K"
)
POWER = Relation(
    "power", "степенная", lambda s: -np.log(s), "−ln s", Text("exponent", "показатель степени"), 0.0
)
LINEAR = Relation(
    "linear",
    "линейная",
    np.negative,
    "−s",
    Text("fall of ln(life) for a unit of stress", "спад ln(наработки) на единицу нагрузки"),
)
RELATIONS = {relation.name: relation for relation in (CELSIUS, KELVIN, POWER, LINEAR)}


def x_of(relations: Sequence[Relation], stresses: Floats, argument: str) -> Floats:
    """Of one level, or of a matrix with a level in each row."""
    columns = np.atleast_2d(stresses).T
    for relation, column in zip(relations, columns, strict=True):
        relation.check(column, argument)
    x = [relation.x(column) for relation, column in zip(relations, columns, strict=True)]
    return np.column_stack(x).reshape(stresses.shape)

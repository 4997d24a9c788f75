"""The unit of a stress, in its header or after its number: °C, K, кВ, MPa."""

import re

from xlreliab.cells.numbers import number_or_none
from xlreliab.cells.vocabulary.units import plain_spelling

_LONGEST = 64
_DEGREES = r"(?:[°º˚] ?|\bdeg\.? ?|\bград\.? ?)"
_LETTER = rf"(?:{_DEGREES}|[,(\[_] ?| )[{{}}][)\]]?$"
_SCALES = {
    "°C": _LETTER.format("cс") + "|℃|celsius|цельси",
    "K": _LETTER.format("kк") + "|kelvin|кельвин",
    "°F": _LETTER.format("f") + "|℉|fahrenheit|фаренгейт",
}
# Case matters here: mV is not MV, and 12k is rather a thousandfold than a temperature.
_SPELLINGS = (
    "V/В/v mV/мВ kV/кВ A/А mA/мА W/Вт kW/кВт N/Н kN/кН Pa/Па kPa/кПа MPa/МПа bar/бар psi Hz/Гц "
    "kHz/кГц rpm kg/кг g"
)
_OTHERS = {name: each.split("/")[0] for each in _SPELLINGS.split() for name in each.split("/")}
_WITH_UNIT = re.compile(r"(.*[0-9])\s*([^0-9]+)")
_TEMPERATURE = re.compile(rf"(?i:{_DEGREES}[cсkкf]|[cсf℃℉])|[KК]")


def scale_named(header: str) -> str | None:
    """The scale of temperature: °C, K or °F."""
    text = " " + plain_spelling(header)
    return next((scale for scale, pattern in _SCALES.items() if re.search(pattern, text)), None)


def unit_named(header: str) -> str | None:
    """In one spelling, whatever the language."""
    last = re.split(r"[,(\[]", header)[-1].strip(" )]")
    return scale_named(header) or _OTHERS.get(last)


def is_stress_unit(text: str) -> bool:
    """Whether it is a unit alone, as a header or the line under one may be."""
    return _unit(text.strip(" ()[]")) is not None


def split_stress(text: str) -> tuple[str, str] | None:
    """The number and the unit of a text such as "125 °C"."""
    found = _WITH_UNIT.fullmatch(text.strip()) if len(text) <= _LONGEST else None
    if found is None or number_or_none(found[1]) is None:
        return None
    unit = _unit(found[2])
    return None if unit is None else (found[1], unit)


def _unit(text: str) -> str | None:
    return scale_named(text) if _TEMPERATURE.fullmatch(text) else _OTHERS.get(text)

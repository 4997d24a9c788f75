"""Laws and models as texts: "weibull", "weibull(shape=2)", "weibull(scale=1000; shape=2)"."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import lru_cache

from xlreliab.core.errors import InputError
from xlreliab.core.life.laws import LAWS, PARAMETERS, LifeModel, check_parameter
from xlreliab.core.text import figure

LONGEST_TEXT = 1000

# The Russian display name comes first.
LAW_SYNONYMS: Mapping[str, tuple[str, ...]] = {
    "exponential": ("экспоненциальный", "экспоненциальное", "показательный", "эксп", "ЭР", "exp"),
    "exponential2": ("экспоненциальный со сдвигом", "экспоненциальный2", "экспоненциальное2"),
    "normal": ("нормальный", "нормальное", "НР", "Гаусса", "gauss", "gaussian"),
    "truncated_normal": ("усечённый нормальный", "усечённое нормальное", "УНР"),
    "lognormal": (
        "логнормальный",
        "логнормальное",
        "логарифмически нормальный",
        "логарифмически нормальное",
        "ЛНР",
    ),
    "weibull": ("Вейбулла", "Вейбулл", "Вейбулла — Гнеденко", "РВ", "weibull2"),
    "weibull3": ("Вейбулла со сдвигом", "Вейбулла3", "Вейбулл3"),
    "gamma": ("гамма", "гамма-распределение"),
    "rayleigh": ("Рэлея", "Релея", "Рэлей", "Релей"),
}
PARAMETER_SYNONYMS: Mapping[str, tuple[str, ...]] = {
    "rate": ("интенсивность", "интенсивность отказов", "lambda", "лямбда", "λ"),
    "scale": ("масштаб", "параметр масштаба", "eta", "η"),
    "shape": ("форма", "параметр формы"),
    "shift": ("сдвиг", "параметр сдвига"),
    "mu": ("мю", "μ"),
    "sigma": ("сигма", "σ"),
}

_PLAIN = str.maketrans("авеёкмнорстух", "abeekmhopctyx", '_-–—[]"«»\ufeff\u200b')
_CALL = re.compile(r"([^()]*)(?:\(([^()]*)\))?\s*")
# A comma parts two parameters unless a digit follows it: then it is a decimal comma.
_SEPARATOR = re.compile(r";|,(?![0-9])")
_NUMBER = re.compile(
    r"([+-]?(?:[1-9][0-9]{0,2}(?: [0-9]{3})+|[0-9]+|(?=[.,][0-9]))(?:[.,][0-9]*)?)"
    r"(?:[eEеЕ]([+-]?[0-9]{1,4}))?"
)
_AMBIGUOUS = re.compile(r"[+-]?[1-9][0-9]{0,2},[0-9]{3}")


@dataclass(frozen=True)
class Law:
    """A law to be fitted, with the parameters that the user has fixed."""

    name: str
    fixed: Mapping[str, float] = field(default_factory=dict)

    @property
    def free(self) -> tuple[str, ...]:
        return tuple(name for name in PARAMETERS[self.name] if name not in self.fixed)

    def model(self, **fitted: float) -> LifeModel:
        values = {**fitted, **self.fixed}
        return LAWS[self.name](**{name: float(values[name]) for name in PARAMETERS[self.name]})


def _key(word: str) -> str:
    return "".join(word.casefold().translate(_PLAIN).split())


def _lookup(synonyms: Mapping[str, tuple[str, ...]]) -> dict[str, str]:
    return {_key(word): name for name, others in synonyms.items() for word in (name, *others)}


_LAW_NAMES, _PARAMETER_NAMES = _lookup(LAW_SYNONYMS), _lookup(PARAMETER_SYNONYMS)


def parse_model(text: str) -> LifeModel:
    """A model from a text that gives every parameter."""
    law = parse_law(text)
    if law.free:
        missing = ", ".join(law.free)
        sample = f"{law.name}({'; '.join(f'{name}=…' for name in PARAMETERS[law.name])})"
        raise _unreadable(
            f"the model lacks {missing}; write {sample}",
            f"в модели не задано: {missing}; напишите {sample}",
        )
    return law.model()


def parse_law(text: str) -> Law:
    if len(text) > LONGEST_TEXT:
        raise _unreadable(
            f"the text is longer than {LONGEST_TEXT} characters",
            f"текст длиннее {LONGEST_TEXT} знаков",
        )
    name, fixed = _parse(text)
    return Law(name, dict(fixed))


def model_text(model: LifeModel) -> str:
    values = "; ".join(f"{name}={figure(value)}" for name, value in model.parameters.items())
    return f"{model.law}({values})"


@lru_cache(maxsize=256)
def _parse(text: str) -> tuple[str, tuple[tuple[str, float], ...]]:
    parts = _CALL.fullmatch(text)
    if parts is None:
        raise _unreadable(
            f"{_quoted(text)} cannot be read; write it like weibull(scale=1000; shape=2)",
            f"{_quoted(text)} не удаётся прочесть; образец: weibull(scale=1000; shape=2)",
        )
    law = _LAW_NAMES.get(_key(parts[1]))
    if law is None:
        known = ", ".join(LAWS)
        raise _unreadable(
            f"{_quoted(parts[1])} is not one of: {known}",
            f"{_quoted(parts[1])} — нет такого закона; допустимы: {known}",
        )
    fixed: dict[str, float] = {}
    for entry in filter(str.strip, _SEPARATOR.split(parts[2] or "")):
        name, value = _parameter(law, entry)
        if name in fixed:
            raise _unreadable(f"{name} is given twice", f"{name} задано дважды")
        fixed[name] = value
    return law, tuple(fixed.items())


def _parameter(law: str, entry: str) -> tuple[str, float]:
    word, equals, number = entry.partition("=")
    name = _PARAMETER_NAMES.get(_key(word))
    if not equals or name is None or name not in PARAMETERS[law]:
        known = "; ".join(f"{each}=…" for each in PARAMETERS[law])
        raise _unreadable(
            f"{_quoted(entry)} is not a parameter of {law}, which takes {known}",
            f"{_quoted(entry)} — не параметр закона {law}; допустимы: {known}",
        )
    value = _number(name, " ".join(number.replace("−", "-").split()))
    check_parameter(law, name, value)
    return name, value


def _number(name: str, text: str) -> float:
    if _AMBIGUOUS.fullmatch(text):
        forms = text.replace(",", ""), text.replace(",", ".")
        raise _unreadable(
            f"{name}={text} is ambiguous: write {forms[0]} or {forms[1]}",
            f"{name}={text} неоднозначно: введите {forms[0]} или {forms[1]}",
        )
    parts = _NUMBER.fullmatch(text)
    if parts is None:
        raise _unreadable(
            f"{name}: {_quoted(text)} is not a number", f"{name}: {_quoted(text)} — не число"
        )
    return float(f"{parts[1].replace(' ', '').replace(',', '.')}e{parts[2] or 0}")


def _quoted(text: str) -> str:
    text = text.strip()
    return f'"{text[:40]}…"' if len(text) > 40 else f'"{text}"'


def _unreadable(en: str, ru: str) -> InputError:
    return InputError(en, ru, code="#VALUE!")

"""Laws and models as texts: "weibull", "weibull(shape=2)", "weibull(scale=1000; shape=2)"."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import lru_cache

from xlreliab.core.errors import InputError
from xlreliab.core.life.aliases import Alias
from xlreliab.core.life.laws import LAWS, PARAMETERS, LifeModel, check_parameter
from xlreliab.core.text import Text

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
    def kind(self) -> type[LifeModel]:
        return LAWS[self.name]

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


def model_text(model: LifeModel) -> Text:
    """Either spelling reads back as the same model."""
    digits = {name: f"{value:.12g}" for name, value in model.parameters.items()}
    en = "; ".join(f"{name}={number}" for name, number in digits.items())
    ru = "; ".join(f"{in_russian(name)}={_with_comma(n)}" for name, n in digits.items())
    return Text(f"{model.law}({en})", f"{LAW_SYNONYMS[model.law][0]}({ru})")


def in_russian(text: str) -> str:
    """A text with the Russian names of the parameters in it."""
    return re.sub("[a-z]+", lambda word: PARAMETER_SYNONYMS.get(word[0], (word[0],))[0], text)


def _with_comma(digits: str) -> str:
    """1,125 could be a thousand and more; 1,1250 cannot."""
    digits = digits.replace(".", ",")
    return f"{digits}0" if _AMBIGUOUS.fullmatch(digits) else digits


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
    known = "; ".join(f"{each}=…" for each in PARAMETERS[law])
    names = {_key(name): alias for name, alias in LAWS[law].aliases.items()}
    names |= {key: Alias(name) for key, name in _PARAMETER_NAMES.items() if name in PARAMETERS[law]}
    if not equals or _key(word) not in names:
        raise _unreadable(
            f"{_quoted(entry)} is not a parameter of {law}, which takes {known}",
            f"{_quoted(entry)} — не параметр закона {law}; допустимы: {in_russian(known)}",
        )
    alias, word = names[_key(word)], word.strip()
    if alias is None:
        raise _unreadable(
            f"{word} is ambiguous for {law}: books and programs mean different things by it; "
            f"write {known}, where P(t) = {LAWS[law].p_formula}",
            f"{word} для закона {law} неоднозначно: в книгах и программах это разные величины; "
            + in_russian(f"пишите {known}, где P(t) = {LAWS[law].p_formula}"),
        )
    value = _number(word, " ".join(number.replace("−", "-").split()))
    if alias.convert is not None:
        check_parameter(law, word, value)
        value = alias.convert(value)
    check_parameter(law, alias.parameter, value)
    return alias.parameter, value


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

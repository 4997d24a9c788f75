"""Laws and models as texts: "weibull", "weibull(shape=2)", "weibull(scale=1000; shape=2)"."""

import math
import re
from collections.abc import Mapping
from functools import cache, lru_cache
from types import MappingProxyType

from xlreliab.cells.numbers import read_number
from xlreliab.cells.values import quoted, wrong_value
from xlreliab.cells.words import fold
from xlreliab.core.errors import InputError
from xlreliab.core.laws import LAWS, Law, LifeModel
from xlreliab.core.laws.aliases import PARAMETER_SYNONYMS, Alias, in_russian
from xlreliab.core.text import Text

LONGEST_TEXT = 1000

# The Russian display name comes first.
LAW_SYNONYMS: Mapping[str, tuple[str, ...]] = {name: kind.spellings for name, kind in LAWS.items()}
_CALL = re.compile(r"([^()]*)(?:\(([^()]*)\))?\s*")
# A comma parts two parameters unless a digit follows it: then it is a decimal comma.
_SEPARATOR = re.compile(r";|,(?![0-9])")
_LIKE_THOUSANDS = re.compile(r"-?[1-9][0-9]{0,2},[0-9]{3}")


def find_law(word: str) -> type[LifeModel]:
    """The law with this name, in any of its spellings."""
    key = fold(word)
    for kind in LAWS.values():
        if key in _spellings(kind):
            return kind
    shown, known = quoted(word.strip()), ", ".join(LAWS)
    russian = ", ".join(kind.spellings[0] for kind in LAWS.values())
    raise wrong_value(
        f"{shown} is not one of: {known}", f"{shown} — нет такого закона; допустимы: {russian}"
    )


def parse_model(text: str) -> LifeModel:
    """A model from a text that gives every parameter."""
    law = parse_law(text)
    if law.free:
        missing, blanks = ", ".join(law.free), _blanks(law.kind)
        raise wrong_value(
            f"the model lacks {missing}; write {law.name}({blanks})",
            in_russian(
                f"в модели не задано: {missing}; напишите {law.kind.spellings[0]}({blanks})"
            ),
        )
    return law.model()


def parse_law(text: str) -> Law:
    """A law from a text that may fix some of its parameters."""
    if len(text) > LONGEST_TEXT:
        raise wrong_value(
            f"the text is longer than {LONGEST_TEXT} characters",
            f"текст длиннее {LONGEST_TEXT} знаков",
        )
    return _parse(text)


def model_text(model: LifeModel) -> Text:
    """Either spelling reads back as the same model."""
    digits = {name: f"{value:.12g}" for name, value in model.parameters.items()}
    en = "; ".join(f"{name}={number}" for name, number in digits.items())
    ru = "; ".join(f"{in_russian(name)}={_with_comma(n)}" for name, n in digits.items())
    return Text(f"{model.law}({en})", f"{model.spellings[0]}({ru})")


def _with_comma(digits: str) -> str:
    """1,125 could be a thousand and more; 1,1250 cannot."""
    digits = digits.replace(".", ",")
    return f"{digits}0" if _LIKE_THOUSANDS.fullmatch(digits) else digits


@lru_cache(maxsize=256)
def _parse(text: str) -> Law:
    parts = _CALL.fullmatch(text)
    if parts is None:
        shown = quoted(text.strip())
        raise wrong_value(
            f"{shown} cannot be read; write it like weibull(scale=1000; shape=2)",
            f"{shown} не удаётся прочесть; образец: Вейбулла(масштаб=1000; форма=2)",
        )
    kind = find_law(parts[1])
    fixed: dict[str, float] = {}
    for entry in filter(str.strip, _SEPARATOR.split(parts[2] or "")):
        name, value = _parameter(kind, entry)
        if name in fixed:
            raise wrong_value(f"{name} is given twice", in_russian(f"{name}: задано дважды"))
        fixed[name] = value
    return Law(kind, MappingProxyType(fixed))


def _parameter(kind: type[LifeModel], entry: str) -> tuple[str, float]:
    word, equals, number = (part.strip() for part in entry.partition("="))
    names, known = _parameter_names(kind), _blanks(kind)
    if not equals or fold(word) not in names:
        shown = quoted(entry.strip())
        raise wrong_value(
            f"{shown} is not a parameter of {kind.law}, which takes {known}",
            f"{shown} — не параметр закона {kind.title().ru}; допустимы: {in_russian(known)}",
        )
    alias = names[fold(word)]
    if alias is None:
        raise wrong_value(
            f"{word} is ambiguous for {kind.law}: books and programs mean different things by it; "
            f"write {known}, where P(t) = {kind.p_formula}",
            f"{word} для закона {kind.title().ru} неоднозначно: в книгах и программах это разные "
            + in_russian(f"величины; пишите {known}, где P(t) = {kind.p_formula}"),
        )
    value = _number(word, number)
    if alias.convert is not None:
        kind.check_parameter(word, value)
        value = alias.convert(value)
    kind.check_parameter(alias.parameter, value)
    return alias.parameter, value


def _number(name: str, text: str) -> float:
    try:
        return read_number(text)
    except InputError as error:
        if error.code == "#NUM!":  # too large: the parameter's own range says more
            return math.inf
        en, ru = error.cause
        raise wrong_value(f"{name}: {en}", f"{in_russian(name)}: {ru}") from error


def _blanks(kind: type[LifeModel]) -> str:
    return "; ".join(f"{name}=…" for name in kind.parameter_names())


@cache
def _spellings(kind: type[LifeModel]) -> frozenset[str]:
    return frozenset(map(fold, (kind.law, *kind.spellings)))


@cache
def _parameter_names(kind: type[LifeModel]) -> dict[str, Alias | None]:
    names = {fold(word): alias for word, alias in kind.aliases.items()}
    for name in kind.parameter_names():
        names |= {fold(word): Alias(name) for word in (name, *PARAMETER_SYNONYMS.get(name, ()))}
    return names

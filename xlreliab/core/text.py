"""Words that users see, in both languages."""

from typing import Literal, NamedTuple

Language = Literal["en", "ru"]
LANGUAGES: tuple[Language, ...] = ("en", "ru")

# Stands for the decimal mark until the language is known. A point could be part of a clause's
# number, as in 5.1.2, which keeps its points in Russian.
_DECIMAL_MARK = "\u2024"


class _Pair(NamedTuple):
    en: str
    ru: str


class Text(_Pair):
    """Each `figure` in it gets a decimal point in English, and a comma in Russian."""

    __slots__ = ()

    def __new__(cls, en: str, ru: str) -> "Text":
        return tuple.__new__(cls, (en.replace(_DECIMAL_MARK, "."), ru.replace(_DECIMAL_MARK, ",")))

    def say(self, language: str) -> str:
        return self.ru if language == "ru" else self.en


def figure(value: float, form: str = ".12g") -> str:
    """A number for a Text or an InputError to quote: 30, not 30.0. Not for a cell's own value."""
    return format(value, form).replace(".", _DECIMAL_MARK)

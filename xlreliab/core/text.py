"""Words that users see, in both languages."""

from typing import Literal, NamedTuple

Language = Literal["en", "ru"]
LANGUAGES: tuple[Language, ...] = ("en", "ru")


class Text(NamedTuple):
    en: str
    ru: str

    def say(self, language: str) -> str:
        return self.ru if language == "ru" else self.en


def figure(value: float) -> str:
    """A number as a message quotes it: 30, not 30.0."""
    return f"{value:.12g}"

"""What goes wrong outside the user's numbers: a file, a spreadsheet, an installation."""

from typing import NamedTuple

from xlreliab.core.text import Text


class HostError(Exception):
    """A fault, with its cause and its cure. A cure starts in lower case, and has no full stop."""

    def __init__(self, cause: Text, cure: Text | None = None) -> None:
        self.cause, self.cure = cause, cure
        super().__init__(self.say("en"))

    def say(self, language: str) -> str:
        return "; ".join(part.say(language) for part in (self.cause, self.cure) if part)


class Finding(NamedTuple):
    """One line of `install`, `uninstall` or `doctor`. Only a fault has a cure."""

    text: Text
    cure: Text | None = None

    def say(self, language: str) -> str:
        text = self.text.say(language)
        if self.cure is None:
            return text
        form = Text("FAULT {}\n      Cure: {}.", "ОШИБКА {}\n       Что делать: {}.")
        return form.say(language).format(text, self.cure.say(language))

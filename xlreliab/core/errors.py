"""The one error that bad input raises, and the one warning."""

from xlreliab.core.text import Text


class InputError(ValueError):
    """Bad input, with its cause in both languages and the place where it was found.

    `index` counts the values that the core was given, from 0. The cell layer turns it into `row`,
    the position in the user's range, which also counts headers and blank rows.
    `code` is the error value that a spreadsheet shows.
    """

    def __init__(
        self,
        en: str,
        ru: str,
        argument: str | None = None,
        index: int | None = None,
        column: str | None = None,
        code: str = "#NUM!",
    ) -> None:
        super().__init__(*Text(en, ru))
        self.argument = argument
        self.index = index
        self.row = None if index is None else index + 1
        self.column = column
        self.code = code

    @property
    def cause(self) -> Text:
        """The whole message, such as `failed, row 3: 31 is more than the 30 tested`."""
        en, ru = self.args
        return Text(self._place("row") + en, self._place("строка") + ru)

    def _place(self, row_word: str) -> str:
        row = None if self.row is None else f"{row_word} {self.row}"
        place = ", ".join(part for part in (self.argument, row, self.column) if part)
        return f"{place}: " if place else ""

    def __str__(self) -> str:
        return self.cause.en


class ReliabilityWarning(UserWarning):
    """The number may not mean what its user thinks: see the message before relying on it."""

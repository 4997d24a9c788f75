"""What an input cell accepts. The functions check it again, since pasting skips validation."""

from typing import Any, NamedTuple

from xlreliab.cells.kinds import Choice
from xlreliab.core.text import Text
from xlreliab.formulas.syntax import column_letters
from xlreliab.functions import find
from xlreliab.workbooks.parts.book import Book, Range


class Limits(NamedTuple):
    """`condition` is a formula in which x stands for the cell."""

    condition: str
    message: Text

    def holds(self, cell: str) -> str:
        return f"IF(ISNUMBER({cell}),{self.condition.replace('x', cell)},FALSE)"


class Options(NamedTuple):
    """A drop-down list: each option's key, and how the list shows it."""

    shown: dict[str, Text]

    def chosen(self, book: Book, cell: str, key: str) -> str:
        """In either language, since a value may be pasted."""
        return f"OR({','.join(f'{cell}={book.quote(text)}' for text in self.shown[key])})"


class Suggestions(NamedTuple):
    """A drop-down list that takes any other text too."""

    shown: tuple[Text, ...]


Rule = Limits | Options | Suggestions | None

PROBABILITY = Limits(
    "AND(x>0,x<1)", Text("Enter a number between 0 and 1.", "Введите число между 0 и 1.")
)
SHARE = Limits("AND(x>=0,x<=1)", Text("Enter a number from 0 to 1.", "Введите число от 0 до 1."))
RISK = Limits(
    "AND(x>0,x<=0.5)", Text("Enter a risk above 0, up to 0.5.", "Введите риск больше 0, до 0,5.")
)
CONFIDENCE = Limits(
    "OR(AND(x>=0.5,x<1),AND(x>=50,x<100))",
    Text(
        "Enter a number (not a text) from 0.5 to under 1, such as 0.9 or 90%.",
        "Введите число (не текст) от 0,5 до 1, например 0,9 или 90%.",
    ),
)
PERCENT = Limits(
    "OR(AND(x>0,x<1),AND(x>=50,x<100))",
    Text("Enter a share such as 0.9 or 90%.", "Введите долю, например 0,9 или 90%."),
)
POSITIVE = Limits("x>0", Text("Enter a number above 0.", "Введите число больше 0."))
NON_NEGATIVE = Limits("x>=0", Text("Enter a number, 0 or more.", "Введите число не меньше 0."))
COUNT = Limits(
    "AND(x>=0,x=INT(x))", Text("Enter a whole number, 0 or more.", "Введите целое число от 0.")
)
POSITIVE_COUNT = Limits(
    "AND(x>=1,x=INT(x))", Text("Enter a whole number, 1 or more.", "Введите целое число от 1.")
)

_PROPER_NAMES = {
    name.lower(): name for name in ("Weibull", "Weibull3", "Rayleigh", "Poisson", "Wald")
}
_FROM_LIST = Text("Choose from the list.", "Выберите значение из списка.")


def options(choice: Choice) -> Options:
    return Options(
        {
            key: Text(_PROPER_NAMES.get(key, key.replace("_", " ")), (*names, key)[0])
            for key, names in choice.options.items()
        }
    )


def options_of(function: str, argument: str) -> Options:
    kind = next(arg.kind for arg in find(function).args if arg.name == argument)
    assert isinstance(kind, Choice)
    return options(kind)


def validation(
    book: Book, place: Range, name: str, rule: Limits | Options | Suggestions
) -> dict[str, Any]:
    if isinstance(rule, Suggestions):
        return {"validate": "list", "source": list(map(book.say, rule.shown)), "show_error": False}
    if isinstance(rule, Options):
        book.store(f"{name}_options", [[book.say(text)] for text in rule.shown.values()])
        source = f"={name}_options"
        return {"validate": "list", "source": source, "error_message": book.say(_FROM_LIST)}
    condition = rule.holds(f"{column_letters(place.column)}{place.row + 1}")
    return {"validate": "custom", "value": f"={condition}", "error_message": book.say(rule.message)}

"""The self-test's checks of what passes between the cells and the add-in.

Only the real spreadsheet can show these: Excel hands over a range, an array and an array of one
row each in its own way.
"""

from typing import Any, NamedTuple

from xlreliab.cells.values import NOT_AVAILABLE
from xlreliab.core.text import Text


class Check(NamedTuple):
    """A list in `args` stands in cells. With `error_type`, the result's ERROR.TYPE must be that."""

    name: str
    label: Text | str
    function: str
    args: tuple[Any, ...]
    error_type: int | None = None


class Typed(NamedTuple):
    """An argument that is written in the formula, and the value that it must arrive as."""

    text: str
    value: Any


class LongColumn(NamedTuple):
    """Values at the top of a range so long that the add-in cuts it at the sheet's last row."""

    values: list[float]
    height: int = 5000


_VALUE, _NUM, _NOT_AVAILABLE = 3, 6, 7
_COLUMN, _ROW = Typed("{10;20}", [[10], [20]]), Typed("{0,1,2}", [[0, 1, 2]])
_LONG_TEXT = f"series(a,{' ' * 300}b)"

OF_CELLS = (
    Check(
        "bad_input",
        Text("Bad input gives an error", "Неверные данные дают ошибку"),
        "LOWER_P",
        (20, 21, 0.9),
        _NUM,
    ),
    Check(
        "ranges",
        Text(
            "A range for a number, with one bad cell", "Диапазон вместо числа, одна ячейка неверна"
        ),
        "LOWER_P",
        (20, [2, 21, 0], 0.9),
    ),
    Check(
        "blanks",
        Text("A header and a blank cell", "Заголовок и пустая ячейка"),
        "LIFE_SUMMARY",
        (["time", 10, "", 20, 35, 60],),
    ),
    Check(
        "russian",
        Text("Russian text, both ways", "Русский текст в обе стороны"),
        "SCHEME_TEXT",
        (1, [["элемент"], ["насос"], ["клапан"]]),
    ),
    Check(
        "row_array",
        Text("An array of one row gives a row", "Массив из одной строки даёт строку"),
        "LOWER_P",
        (20, _ROW, 0.9),
    ),
    Check(
        "grid_of_arrays",
        Text("Arrays: a column and a row give a table", "Массивы: столбец и строка дают таблицу"),
        "LOWER_P",
        (_COLUMN, _ROW, 0.9),
    ),
    Check(
        "grid_of_ranges",
        Text("Ranges: a column and a row give a table", "Ячейки: столбец и строка дают таблицу"),
        "LOWER_P",
        ([[10], [20]], [[0, 1, 2]], 0.9),
    ),
    Check(
        "computed_row",
        Text("A row that a formula computes", "Строка, вычисленная формулой"),
        "LOWER_P",
        (_COLUMN, Typed("TRANSPOSE({0;1})+1", [[1, 2]]), 0.9),
    ),
    Check(
        "block_array",
        Text("An array of rows and columns", "Массив из строк и столбцов"),
        "LOWER_P",
        (20, Typed("{0,1,2;3,4,5}", [[0, 1, 2], [3, 4, 5]]), 0.9),
    ),
    Check(
        "one_item",
        Text("An array of one number", "Массив из одного числа"),
        "LOWER_P",
        (Typed("{20}", 20), 2, 0.9),
    ),
    Check(
        "long_range",
        Text("A long range, mostly blank", "Длинный, почти пустой диапазон"),
        "LIFE_SUMMARY",
        (LongColumn([10, 20, 35, 60]),),
    ),
    Check(
        "left_out",
        Text("An argument left out in the middle", "Пропущенный аргумент в середине"),
        "LIFE_FIT",
        ([54, 187, 216], "weibull", Typed("", None), [1, 2, 1]),
    ),
    Check(
        "error_passed",
        Text("An error value is passed on", "Ошибка в аргументе переходит в результат"),
        "LOWER_P",
        (Typed("NA()", NOT_AVAILABLE), 2, 0.9),
        _NOT_AVAILABLE,
    ),
    Check(
        "text_refused",
        Text("A word for a number is refused", "Слово вместо числа не принимается"),
        "LOWER_P",
        ("many", 2, 0.9),
        _VALUE,
    ),
    Check(
        "logical",
        Text("TRUE and FALSE as the status", "ИСТИНА и ЛОЖЬ как состояние"),
        "LIFE_FIT",
        ([54, 187, 216], "weibull", Typed("{1;1;0}=1", [[True], [True], [False]])),
    ),
    Check(
        "long_text",
        Text("A text of over 255 characters", "Текст длиннее 255 знаков"),
        "SYSTEM_P",
        ([[_LONG_TEXT]], [["name", "p"], ["a", 0.9], ["b", 0.8]]),
    ),
)

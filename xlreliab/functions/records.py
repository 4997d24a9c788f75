"""RECORD_VALUE: one entry of a record, in any spreadsheet."""

from collections.abc import Iterator
from typing import Any

from xlreliab.cells.kinds import Kind, Scalar, Words
from xlreliab.cells.numbers import Comma, read_number
from xlreliab.cells.records import Record
from xlreliab.cells.registry import Arg, Nested, worksheet_function
from xlreliab.cells.values import quoted, wrong_value
from xlreliab.cells.working import Answer, Step, method, source
from xlreliab.core.errors import InputError
from xlreliab.core.text import Text


class _AnyRecord(Kind):
    def read(self, value: Any) -> Record:
        return Record(value)


class _Entry(Scalar):
    def read_cell(self, cell: Any, comma: Comma = None) -> float | str:
        return cell if isinstance(cell, str) else read_number(cell)


@worksheet_function(
    "RECORD_VALUE",
    Text(
        "The value under a key in a record, such as a plan or a fit. It does what VLOOKUP does in "
        "Excel, and works in Calc too.",
        "Значение по ключу из записи, например из плана или модели. Делает то же, что ВПР в Excel, "
        "но работает и в Calc.",
    ),
    (
        Arg(
            "record",
            _AnyRecord(),
            Text(
                "Two columns, keys and values, or the call that gives them.",
                "Два столбца (ключи и значения) или вызов функции, которая их возвращает.",
            ),
        ),
        Arg(
            "key",
            Words(),
            Text('The key in quotes, such as "n".', 'Ключ в кавычках, например "n".'),
        ),
    ),
    example=(Nested("SINGLE_PLAN", (0.99, 0.98, 0.1, 0.1)), "n"),
)
def record_value(record: Record, key: str) -> Answer:
    try:
        if key not in record:
            keys = ", ".join(record.filled_keys()[:20])
            raise wrong_value(
                f"there is no value under {quoted(key)}; there are values under {keys}",
                f"нет значения с ключом {quoted(key)}; есть ключи {keys}",
            )
        value = record.read(key, _Entry())
    except InputError as error:
        error.argument = "record"
        raise

    def working() -> Iterator[Step]:
        yield method("the row with this key", "строка с этим ключом")
        yield source("the given record", "заданная запись")

    return Answer(value, working)

"""What is known about each component type, and how a structure's names find it."""

import heapq
from collections.abc import Sequence
from dataclasses import dataclass

from xlreliab.cells.values import quoted
from xlreliab.core.errors import InputError

LAYOUT_COLUMNS = ("subsystem", "count", "branches", "copies", "fails_at")
DATA_COLUMNS = (
    *("tested", "failed", "total_time", "plan", "p", "p_lower", "rate_upper", "mttf_lower"),
    *("rate", "mttf", "life", "true_p"),
)
# The header by which a Russian message calls each column.
COLUMN_NAMES = {
    "name": "элемент",
    "tested": "число испытаний",
    "failed": "число отказов",
    "total_time": "суммарная наработка",
    "plan": "план",
    "p": "ВБР",
    "p_lower": "нижняя граница ВБР",
    "rate_upper": "верхняя граница интенсивности",
    "mttf_lower": "нижняя граница средней наработки",
    "rate": "интенсивность отказов",
    "mttf": "средняя наработка",
    "life": "закон",
    "true_p": "истинная ВБР",
    "subsystem": "подсистема",
    "count": "число элементов",
    "branches": "число ветвей",
    "copies": "число подсистем",
    "fails_at": "отказов до отказа подсистемы",
}
_LATIN_TWINS = str.maketrans("авекмнорстух", "abekmhopctyx")


@dataclass(frozen=True, slots=True)
class Component:
    """One row of the components table. `index` is its place there, for messages."""

    name: str
    index: int = 0
    named: bool = True  # false where the table has no names, and this one is made up
    tested: float | None = None
    failed: float | None = None
    total_time: float | None = None
    plan: str | None = None
    p: float | None = None
    p_lower: float | None = None
    rate_upper: float | None = None
    mttf_lower: float | None = None
    rate: float | None = None
    mttf: float | None = None
    life: str | None = None
    true_p: float | None = None
    subsystem: str | None = None
    count: int | None = None
    branches: int | None = None
    copies: int | None = None
    fails_at: int | None = None

    def filled(self, columns: Sequence[str] = DATA_COLUMNS) -> list[str]:
        return [column for column in columns if getattr(self, column) is not None]

    def error(self, en: str, ru: str, column: str | None = None) -> InputError:
        return InputError(en, ru, "components", self.index, column)

    def two_kinds(self, columns: Sequence[str]) -> InputError:
        return self.error(
            f"both {columns[0]} and {columns[1]} are filled; leave the one that is meant",
            f"заполнены и «{COLUMN_NAMES[columns[0]]}», и «{COLUMN_NAMES[columns[1]]}»; "
            "оставьте что-то одно",
        )


class Catalogue:
    """The types of a table. A type may stand in several subsystems, with its data given once."""

    def __init__(self, rows: Sequence[Component]) -> None:
        self.types: dict[str, Component] = {}
        self._spelled: dict[str, str] = {}
        self.rows = rows
        for row in rows:
            self._add(row)

    def resolve(self, typed: str) -> str:
        """The table's own spelling of a name."""
        name = typed if typed in self.types else self._spelled.get(name_key(typed))
        if name is None:
            raise self._unknown(typed)
        return name

    def _add(self, row: Component) -> None:
        spelled = self._spelled.setdefault(name_key(row.name), row.name)
        if spelled != row.name:
            raise row.error(
                f"{quoted(row.name)} and {quoted(spelled)} differ only in case or spaces",
                f"{quoted(row.name)} и {quoted(spelled)} различаются лишь регистром или пробелами",
                "name",
            )
        first = self.types.setdefault(row.name, row)
        if first is row:
            return
        if row.subsystem is None or row.subsystem == first.subsystem:
            raise row.error(
                f"{quoted(row.name)} is in the table twice; give each type one row",
                f"{quoted(row.name)} есть в таблице дважды; каждому типу нужна одна строка",
                "name",
            )
        if not first.filled():
            self.types[row.name] = row
        elif row.filled() and any(getattr(row, c) != getattr(first, c) for c in DATA_COLUMNS):
            raise row.error(
                f"{quoted(row.name)} has other data in an earlier row; give a type's data once",
                f"для {quoted(row.name)} выше заданы другие данные; задайте данные типа один раз",
            )

    def _unknown(self, typed: str) -> InputError:
        import difflib  # only bad input pays for it

        en, ru = f"{quoted(typed)} is not in components", f"{quoted(typed)} нет в таблице элементов"
        if not self.rows[0].named:
            en += ", which has no names; head their column with name"
            ru += ": в ней нет имён; озаглавьте их столбец словом «элемент»"
            return InputError(en, ru, "structure", code="#VALUE!")
        looks = {key.translate(_LATIN_TWINS)[:40]: name for key, name in self._spelled.items()}
        look = name_key(typed).translate(_LATIN_TWINS)[:40]
        if look in looks and len(look) < 40:
            twin = quoted(looks[look])
            en += f"; {twin} there looks the same, but Latin and Cyrillic letters differ"
            ru += f"; имя {twin} выглядит так же, но различаются латинские и русские буквы"
        else:
            alike = heapq.nlargest(200, looks, key=lambda key: len(set(key) & set(look)))
            guess = quoted(looks[difflib.get_close_matches(look, alike, n=1, cutoff=0)[0]])
            en, ru = f"{en}; the nearest name is {guess}", f"{ru}; ближайшее имя — {guess}"
        return InputError(en, ru, "structure", code="#VALUE!")


def name_key(name: str) -> str:
    return " ".join(name.casefold().split())

"""A sample split by a column of names, such as the old design and the new."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from xlreliab.cells.columns import Column
from xlreliab.cells.labels import Label, alike, numbered
from xlreliab.cells.registry import Arg
from xlreliab.cells.values import quoted
from xlreliab.cells.working import WARNING, Step, warning
from xlreliab.core.arrays import Floats
from xlreliab.core.errors import InputError
from xlreliab.core.laws import Law
from xlreliab.core.life.fitting.fit import Fit, fit_law
from xlreliab.core.life.inspections import logged_sample
from xlreliab.core.life.sample import Sample
from xlreliab.core.text import Text
from xlreliab.functions.life.arguments import marked_failures, read_sample

GROUPS = Arg(
    "groups",
    Column(Label()),
    Text(
        "For each time, the name of its group, such as old or new. There must be two groups.",
        "Для каждой наработки — название группы, например «старая» или «новая». Групп должно "
        "быть две.",
    ),
)


class NamedSample(NamedTuple):
    """`first_row` counts from 0. A sample that was not split has no name."""

    name: str
    sample: Sample
    first_row: int = 0

    def fit(self, law: Law) -> Fit:
        """A refusal says which group it is about."""
        try:
            return fit_law(self.sample, law)
        except InputError as error:
            if not self.name:
                raise
            en, ru = self._prefixed(Text(*error.args))
            raise InputError(en, ru, "groups", self.first_row) from error

    def labelled(self, steps: Iterable[Step]) -> Iterator[Step]:
        """Steps of this group, with its name in their labels, or in a warning's text."""
        for label, value in steps:
            if not self.name or label.en in ("note", "formula"):
                yield Step(label, value)
            elif label == WARNING and isinstance(value, Text):
                yield Step(label, self._prefixed(value))
            else:
                name = quoted(self.name)
                yield Step(Text(f"{label.en}, group {name}", f"{label.ru}, группа {name}"), value)

    def _prefixed(self, text: Text) -> Text:
        name = quoted(self.name)
        return Text(f"group {name}: {text.en}", f"группа {name}: {text.ru}")


def read_groups(
    groups: NDArray[Any] | None,
    most: int,
    times: Floats,
    status: Floats | None,
    counts: Floats | None,
    last_good: Floats | None,
    entry: Floats | None,
) -> list[NamedSample]:
    """In order of first appearance. Each group must have a failure."""
    whole = read_sample(times, status, counts, last_good, entry)  # a bad row gets its own number
    if groups is None:
        return [NamedSample("", whole)]
    codes, names = numbered(groups)
    if len(names) > most:
        extra, known = quoted(names[most]), ", ".join(map(quoted, names[:most]))
        raise InputError(
            f"{extra} is one group too many: the limit is {most}, and there are {known}",
            f"группа {extra} лишняя: предел — {most}, и уже есть {known}",
            "groups",
            int((codes == most).argmax()),
        )
    failed = marked_failures(status)
    failed = np.ones(len(times), bool) if failed is None else failed
    counted = failed if counts is None else failed & (counts > 0)
    parts = []
    for code, name in enumerate(names):
        rows = np.flatnonzero(codes == code)
        if not counted[rows].any():
            raise InputError(
                f"the group {quoted(name)} has no failure, so its life has no estimate; "
                "LIFE_BOUND with a fixed shape still bounds it",
                f"в группе {quoted(name)} нет отказов, и оценки наработки нет; границу при "
                "заданной форме можно найти в LIFE_BOUND",
                "groups",
                int(rows[0]),
            )
        others = (None if part is None else part[rows] for part in (counts, last_good, entry))
        sample = logged_sample(times[rows], failed[rows], *others)
        parts.append(NamedSample(name, sample, int(rows[0])))
    return parts


def doubts_of_names(names: Sequence[str]) -> Iterator[Step]:
    if twins := alike(names):
        one, other = map(quoted, twins)
        yield warning(
            f"groups: {one} and {other} are taken as two groups; if they are one, spell them alike",
            f"groups: {one} и {other} считаются разными группами; если это одна, напишите "
            "их одинаково",
        )

"""Which selected column the Probability plot button takes for what."""

import pytest

from xlreliab import InputError
from xlreliab.hosts.actions.areas import Area
from xlreliab.hosts.actions.paper import _by_role


def roles(*rows):
    return list(_by_role(Area("Sheet1", 1, 1, [list(row) for row in rows], 0).columns()))


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        ([(10, "F", 2), (20, "S", 3)], "status counts"),
        ([(10, "F", "old"), (20, "S", "new")], "status groups"),
        ([(10, "broke"), (20, "fine")], "status"),  # and is then refused, not drawn as two groups
        ([("Hours", "Lot"), (10, 1), (20, 0)], "groups"),
        ([("Hours", "Qty", "Failed"), (10, 4, 1), (20, 5, 0)], "counts status"),
        ([("Hours", "Age at entry", "Last seen good"), (10, 2, 5)], "entry last_good"),
        (
            [("Наработка", "Исправно при", "Состояние", "Группа"), (9, 5, 1, 2)],
            "last_good status groups",
        ),
    ],
)
def test_headers_name_the_columns_and_the_rest_go_by_order(rows, expected):
    assert roles(*rows) == ["times", *expected.split()]


def test_a_fourth_column_of_numbers_needs_its_header():
    with pytest.raises(InputError, match="need a header"):
        roles((10, "F", 2, 5), (20, "S", 3, 5))

"""The verdict on a lower bound against a required value."""

from xlreliab.core.text import Text
from xlreliab.workbooks.parts.page import Page

_SHOWN = Text(
    "REQUIREMENT DEMONSTRATED: the lower bound is not below the required value",
    "ТРЕБОВАНИЕ ПОДТВЕРЖДЕНО: нижняя граница не меньше заданного значения",
)
_NOT_SHOWN = Text(
    "REQUIREMENT NOT DEMONSTRATED: the lower bound is below the required value",
    "ТРЕБОВАНИЕ НЕ ПОДТВЕРЖДЕНО: нижняя граница меньше заданного значения",
)
NO_VERDICT = Text(
    "No verdict: an input is blank or bad",
    "Заключения нет: исходные данные не заданы или ошибочны",
)


def requirement_verdict(page: Page, bound: str, required: str) -> None:
    # A text compares as greater than any number, so both sides must be shown to be numbers.
    state = f"IF(AND(ISNUMBER({bound}),ISNUMBER({required})),IF({bound}>={required},1,2),0)"
    page.verdict(state, [(_SHOWN, "good"), (_NOT_SHOWN, "bad")], NO_VERDICT)

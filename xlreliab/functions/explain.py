"""RELIAB_EXPLAIN: the working behind any other function's result, or the cause of its error."""

from typing import Any

from xlreliab.cells.explain import as_rows, error_step, explain
from xlreliab.cells.kinds import Choice, Kind, Words
from xlreliab.cells.registry import Arg, worksheet_function
from xlreliab.cells.review import review
from xlreliab.cells.values import wrong_value
from xlreliab.cells.working import Answer, Step
from xlreliab.core.errors import InputError
from xlreliab.core.text import Text
from xlreliab.functions import find
from xlreliab.functions.common import LANGUAGE

NAME = "RELIAB_EXPLAIN"
_MOST_ARGUMENTS = 14
_SUFFIX = Choice({**LANGUAGE.kind.vocabulary(), "warnings": ("предупреждения",)})


@worksheet_function(
    NAME,
    Text(
        "The method, clause, intermediate values and warnings behind a function's result, or the "
        "cause of its error, as rows of (label, value).",
        "Метод, пункт стандарта, промежуточные значения и предупреждения для результата функции "
        "или причина её ошибки: строки (название, значение).",
    ),
    (
        Arg(
            "function_name",
            Kind(),
            Text(
                'The function in quotes: "LOWER_P". Add :ru for Russian: "LOWER_P:ru". Add '
                ":warnings for the errors and warnings alone.",
                'Имя функции в кавычках. Для пояснений на русском добавьте :ru — "LOWER_P:ru". '
                "С добавкой :warnings выводятся только ошибки и предупреждения.",
            ),
            may_be_blank=True,
        ),
        *(
            Arg(
                f"arg{n}",
                Kind(),
                Text(f"Argument {n} of that function.", f"Аргумент {n} этой функции."),
                default=None,
            )
            for n in range(1, _MOST_ARGUMENTS + 1)
        ),
    ),
    example=("LOWER_P", 20, 2, 0.9),
    returns="table",
)
def reliab_explain(function_name: Any, *args: Any) -> Answer:
    language, only_warnings = "en", False
    steps: list[Step]
    try:
        if function_name is None:
            raise wrong_value("the name of a function is needed", "нужно имя функции")
        name, *suffixes = (part.strip() for part in Words().read(function_name).split(":"))
        for suffix in filter(None, suffixes):
            chosen = _SUFFIX.read(suffix)
            language = language if chosen == "warnings" else chosen
            only_warnings |= chosen == "warnings"
        function = find(name.strip("=() "))
        if function.name == NAME:
            raise wrong_value("name the function to be explained", "укажите поясняемую функцию")
        steps = review(function, args).steps() if only_warnings else explain(function, args)
    except InputError as error:
        error.argument = "function_name"
        steps = [error_step(error.cause)]
    return Answer(as_rows(steps, language) or [["", ""]], tuple)

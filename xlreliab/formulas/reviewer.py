"""The evaluator behind `eval`: it keeps each call's warnings, and refuses misleading cells."""

from collections.abc import Sequence

from xlreliab.cells.registry import Function
from xlreliab.cells.review import review
from xlreliab.cells.triangle import Triangle
from xlreliab.cells.values import wrong_value
from xlreliab.core.text import Text
from xlreliab.formulas.data import DataFile
from xlreliab.formulas.evaluator import Evaluator, Source, as_given, traced
from xlreliab.formulas.native import NATIVE, RUSSIAN_NAMES
from xlreliab.formulas.rules import RULES, Use
from xlreliab.formulas.syntax import Call
from xlreliab.formulas.values import Value
from xlreliab.functions import find


def _takes_a_triangle(name: str) -> bool:
    is_ours = name not in NATIVE and name not in RUSSIAN_NAMES
    return is_ours and any(isinstance(arg.kind, Triangle) for arg in find(name).args)


class Reviewer(Evaluator):
    def __init__(self, source: Source | None) -> None:
        super().__init__(source)
        self.warnings: list[Text] = []

    def _call(self, node: Call) -> Value:
        file = self._source
        if not isinstance(file, DataFile):
            return super()._call(node)
        outer, file.as_it_is = file.as_it_is, _takes_a_triangle(node.name)
        try:
            return super()._call(node)
        finally:
            file.as_it_is = outer

    def _call_ours(self, function: Function, node: Call, args: Sequence[Value]) -> Value:
        warnings: list[Text] = []
        if self._source is not None:
            use = Use(function, node, args, self._source)
            for rule in RULES:
                for text in rule.find(use):
                    if rule.refuses:
                        raise wrong_value(*text)
                    warnings.append(text)
        outcome = review(function, as_given(function, args))
        if outcome.refusal is not None:
            return traced(outcome.refusal, function, args)
        for en, ru in (*warnings, *outcome.warnings):
            self.warnings.append(Text(f"{function.name}: {en}", f"{function.name}: {ru}"))
        return outcome.result

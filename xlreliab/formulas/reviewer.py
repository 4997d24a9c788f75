"""The evaluator behind `eval`: it keeps each call's warnings, and refuses misleading cells."""

from collections.abc import Sequence

from xlreliab.cells.registry import Function
from xlreliab.cells.review import review
from xlreliab.cells.values import wrong_value
from xlreliab.core.text import Text
from xlreliab.formulas.evaluator import Evaluator, Source, as_given, traced
from xlreliab.formulas.rules import RULES, Use
from xlreliab.formulas.syntax import Call
from xlreliab.formulas.values import Value


class Reviewer(Evaluator):
    def __init__(self, source: Source | None) -> None:
        super().__init__(source)
        self.warnings: list[Text] = []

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

"""Finding the calls of ours that a formula really makes, and reviewing each."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from xlreliab.cells.registry import Function
from xlreliab.cells.review import Review, review
from xlreliab.cells.values import CellError, is_blank
from xlreliab.cells.working import ERROR, WARNING
from xlreliab.core.errors import InputError
from xlreliab.core.text import Text
from xlreliab.formulas.evaluator import as_given, traced
from xlreliab.formulas.rules import RULES
from xlreliab.formulas.syntax import Call, Node, Operation, parts
from xlreliab.formulas.values import Cells, Value, as_array, as_logical, each, is_array, single
from xlreliab.hosts.check.calculation import Calculation
from xlreliab.hosts.check.report import NOT_CHECKED, Remark
from xlreliab.hosts.check.rules import CHECK_RULES, CellFormula, StoredUse

# It shows errors and warnings by itself.
EXPLAIN = "RELIAB_EXPLAIN"
# The functions that use only some of the arguments after their first.
_BRANCHING = ("IF", "IFS", "CHOOSE", "SWITCH", "IFERROR", "IFNA")
_CATCHING = ("IFERROR", "IFNA", "ISERROR", "ISERR", "ISNA", "ISNUMBER", "ISTEXT")


class Memory(NamedTuple):
    """Shared by a workbook's formulas, since a slow call such as a fit may be filled down."""

    reviews: dict[tuple[Any, ...], Review]
    by_shared_rules: dict[Call, list[Text]]


class Inspection:
    """Of one formula."""

    def __init__(self, formula: CellFormula, functions: frozenset[str], memory: Memory) -> None:
        self._formula, self._functions, self._memory = formula, functions, memory
        self._calculation = Calculation(formula.book, functions, self._call)
        self._remarks: list[Remark] = []
        self._has_ours: dict[int, tuple[Node, bool]] = {}
        self._is_caught = False

    def remarks(self) -> list[Remark]:
        self._visit(self._formula.tree)
        return list(dict.fromkeys(self._remarks))

    def has_ours(self, node: Node) -> bool:
        if isinstance(node, Call) and node.name in self._functions:
            return node.name != EXPLAIN
        if id(node) not in self._has_ours:  # the names of a LET share their nodes
            self._has_ours[id(node)] = node, any(map(self.has_ours, parts(node)))
        return self._has_ours[id(node)][1]

    def _visit(self, node: Node) -> None:
        """Only the calls of ours, their arguments and the conditions above them are worked out."""
        if not self.has_ours(node):
            return
        name, inner = node.name if isinstance(node, Call) else "", parts(node)
        if name in self._functions:
            try:
                self._calculation.value(node)
            except InputError as error:
                self._remarks.append(Remark(NOT_CHECKED, name, error.cause))
            else:
                return
        was_caught, self._is_caught = self._is_caught, self._is_caught or name in _CATCHING
        if name in _BRANCHING and isinstance(node, Call):
            self._visit(inner[0])
            self._is_caught = was_caught
            if any(map(self.has_ours, inner[1:])):
                self._visit_branches(node)
        else:
            for part in inner:
                self._visit(part)
        self._is_caught = was_caught

    def _visit_branches(self, node: Call) -> None:
        known = len(self._remarks)
        try:
            test = single(self._calculation.value(node.args[0]))
            taken = self._taken(node, test)
            whole = self._calculation.value(node) if is_array(test) else None
        except InputError as error:
            self._visit_doubtful(node.args[1:], error.cause, known)
            return
        del self._remarks[known:]  # the first argument has been visited
        for branch in taken:
            self._visit(branch)
        if whole is not None:  # cell by cell, the condition may hide a call's errors
            shown = {c.cause for row in as_array(whole) for c in row if isinstance(c, CellError)}
            found = self._remarks[known:]
            self._remarks[known:] = [r for r in found if r.level != ERROR or r.text in shown]

    def _taken(self, node: Call, test: Value) -> list[Node]:
        branches, cells = node.args[1:], [cell for row in as_array(test) for cell in row]
        if node.name in ("IFERROR", "IFNA"):
            codes = {cell.code for cell in cells if isinstance(cell, CellError)}
            return list(branches) if (codes if node.name == "IFERROR" else "#N/A" in codes) else []
        if node.name == "CHOOSE":
            chosen = {int(cell) for cell in cells if isinstance(cell, float)}
            return [branch for number, branch in enumerate(branches, 1) if number in chosen]
        if node.name == "SWITCH":
            for case, branch in zip(branches[::2], branches[1::2], strict=False):
                if self._calculation.value(Operation(node.args[0], (("=", case),))) is True:
                    return [branch]
            return list(branches[-1:]) if len(branches) % 2 else []
        holds = {cell for row in as_array(each(as_logical, test)) for cell in row}
        if node.name == "IFS":
            branches = (branches[0], Call("IFS", branches[1:]))
        return [b for b, answer in zip(branches, (True, False), strict=False) if answer in holds]

    def _visit_doubtful(self, branches: Sequence[Node], cause: Text, known: int) -> None:
        """If no branch has a fault, it does not matter which is taken."""
        del self._remarks[known:]
        for branch in branches:
            self._visit(branch)
        self._remarks[known:] = [
            Remark(
                NOT_CHECKED,
                function,
                Text(
                    f"{cause.en}. If this call is made: {text.en}",
                    f"{cause.ru}. Если этот вызов выполняется: {text.ru}",
                )
                if level != NOT_CHECKED
                else text,
            )
            for level, function, text in self._remarks[known:]
        ]

    def _call(self, function: Function, node: Call, args: Sequence[Value]) -> Value:
        use = StoredUse(function, node, args, self._formula)
        passed = list(args)
        if self._formula.book.saved_by_calc:
            for given in use.empty_cells:
                passed[given.position] = 0.0
        outcome = use.outcome = self._review(function, passed)
        value = traced(outcome.refusal, function, args) if outcome.refusal else outcome.result
        if function.name != EXPLAIN and not (self._is_caught and _awaits_input(use)):
            # An inner call's error is reported there, and not again by the call that gets it.
            said = {remark.text for remark in self._remarks if remark.level == ERROR}
            errors = [] if getattr(value, "cause", None) in said else outcome.errors
            warnings = [*self._by_rules(use), *outcome.warnings]
            self._remarks += [Remark(ERROR, function.name, text) for text in errors]
            self._remarks += [Remark(WARNING, function.name, text) for text in warnings]
        return value

    def _by_rules(self, use: StoredUse) -> list[Text]:
        known = self._memory.by_shared_rules
        if (shared := known.get(use.call)) is None:
            shared = known[use.call] = [text for rule in RULES for text in rule.find(use)]
        return [*shared, *(text for rule in CHECK_RULES for text in rule(use))]

    def _review(self, function: Function, args: Sequence[Value]) -> Review:
        key, known = (function.name, *map(_identity, args)), self._memory.reviews
        if key not in known:
            known[key] = review(function, as_given(function, args))
        return known[key]


def _awaits_input(use: StoredUse) -> bool:
    """As in the spare rows of a table, whose errors IFERROR hides on purpose."""
    return use.outcome.refusal is not None and any(
        all(is_blank(cell) for row in as_array(given.value) for cell in row)
        for given in use.arguments
        if not (given.arg.optional or given.arg.may_be_blank)
    )


def _identity(value: Value) -> Any:
    value = single(value)
    if isinstance(value, Cells) and value.area:
        return id(value)  # the workbook keeps each range that it has given
    return repr(value)

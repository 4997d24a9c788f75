"""Makes VLOOKUP and `=` work on our tables while Calc recalculates a workbook from Excel.

Calc 25.2 compares texts by their place in a pool, and leaves the texts of an add-in's table out of
that pool: VLOOKUP("n", SINGLE_PLAN(...), 2, 0) gives #N/A. Joining each text with "" enters it.
"""

import re

from xlreliab.functions import all_functions
from xlreliab.hosts.formula_tokens import called, to_closing_bracket, tokens

# The two TRANSPOSEs make the IF an array formula wherever it stands.
_POOLED = 'TRANSPOSE(TRANSPOSE(IF(ISTEXT({0}),{0}&"",{0})))'
_IS_POOLED = re.compile(r'TRANSPOSE\(TRANSPOSE\(IF\(ISTEXT\((.+?)\),\1&"",\1\)\)\)', re.DOTALL)


class Pooling:
    def __init__(self) -> None:
        functions = all_functions()
        self._tables = {function.name for function in functions if function.returns != "value"}
        self._safe_callers = {"INDEX", *(function.name for function in functions)}

    def added(self, formula: str, caller: str = "") -> str:
        rest, parts = tokens(formula), []
        for token in rest:
            text, name = token[0], called(token)
            if name:
                text += self.added("".join(t[0] for t in to_closing_bracket(rest)), name) + ")"
            is_needed = name in self._tables and caller not in self._safe_callers
            parts.append(_POOLED.format(text) if is_needed else text)
        return "".join(parts)

    def removed(self, formula: str) -> str:
        count = 1
        while count:
            formula, count = _IS_POOLED.subn(r"\1", formula)
        return formula

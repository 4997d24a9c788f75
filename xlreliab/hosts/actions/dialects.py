"""How each host's programming interface spells a formula."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Dialect:
    separator: str
    sheet_form: str
    intersection: str
    formula_text: str
    passes_blank_as_zero: bool

    def call(self, name: str, *args: object) -> str:
        return f"{name}({self.separator.join(map(str, args))})"

    def on_sheet(self, sheet: str, address: str) -> str:
        return self.sheet_form.format(sheet.replace("'", "''")) + address


EXCEL = Dialect(",", "'{}'!", " ", "FORMULATEXT", passes_blank_as_zero=False)
CALC = Dialect(";", "$'{}'.", "!", "FORMULA", passes_blank_as_zero=True)


def literal(text: str) -> str:
    return '"' + text.replace('"', '""') + '"'

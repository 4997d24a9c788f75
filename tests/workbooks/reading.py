"""An .xlsx file's formulas, stored values and names, whichever program wrote it."""

import math
import re
import zipfile
from xml.etree import ElementTree

from openpyxl.utils import get_column_letter, range_boundaries

# The last digits decide a record's checksum.
_UNSTABLE = ("check",)
_NUMBER = re.compile(r"-?\d+(?:[.,]\d+)?(?:[eE][+-]?\d+)?")


class Workbook:
    """`values` and `formulas` are keyed by (sheet, address). An error is its code, such as #N/A."""

    def __init__(self, path):
        with zipfile.ZipFile(path) as file:
            self.parts = {
                name: file.read(name).decode()
                for name in file.namelist()
                if name.endswith((".xml", ".rels"))
            }
            self.part_names = file.namelist()
        book = self.tree("xl/workbook.xml")
        self.names = {
            name.get("name"): name.text
            for name in book.iterfind(".//{*}definedName")
            if not name.get("name").startswith("_xlnm")
        }
        areas = book.iterfind(".//{*}definedName[@name='_xlnm.Print_Area']")
        self.printed_columns = {
            sheet.strip("'"): range_boundaries(area)[2]
            for sheet, area in (name.text.rsplit("!", 1) for name in areas)
        }
        self.sheets, self.hidden = {}, set()
        for number, sheet in enumerate(book.iterfind(".//{*}sheet"), 1):
            self.sheets[sheet.get("name")] = self.tree(f"xl/worksheets/sheet{number}.xml")
            if sheet.get("state") == "hidden":
                self.hidden.add(sheet.get("name"))
        texts = ["".join(item.itertext()) for item in self.tree("xl/sharedStrings.xml")]
        self.values, self.formulas, self.arrays = {}, {}, set()
        for name, sheet in self.sheets.items():
            for cell in sheet.iterfind(".//{*}c"):
                self._read((name, cell.get("r")), cell, texts)

    def _read(self, key, cell, texts):
        formula, text, kind = cell.find("{*}f"), cell.findtext("{*}v"), cell.get("t", "n")
        if formula is not None:
            self.formulas[key] = formula.text
            if formula.get("t") == "array":
                self.arrays.add(key)
        if text:
            self.values[key] = (
                texts[int(text)] if kind == "s" else float(text) if kind in "nb" else text
            )

    def tree(self, part):
        return ElementTree.fromstring(self.parts[part])

    def cells(self, reference):
        sheet, area = reference.rsplit("!", 1)
        left, top, right, bottom = range_boundaries(area)
        if left is None:  # a whole sheet
            return [(sheet.strip("'"), "A1")]
        return [
            (sheet.strip("'"), f"{get_column_letter(column)}{row}")
            for row in range(top, bottom + 1)
            for column in range(left, right + 1)
        ]

    def __getitem__(self, name):
        return self.values.get(self.cells(self.names[name])[0], "")

    def shown(self):
        return {key: value for key, value in self.values.items() if key[0] not in self.hidden}

    def printed(self):
        return {
            (sheet, address): value
            for (sheet, address), value in self.shown().items()
            if range_boundaries(address)[0] <= self.printed_columns[sheet]
        }

    def property(self, name):
        return "".join(self.tree("docProps/custom.xml").find(f"*[@name='{name}']").itertext())


def is_close(first, second):
    """Up to the last digits, which depend on the version of scipy; also those inside a text."""
    if isinstance(first, float) and isinstance(second, float):
        return math.isclose(first, second, rel_tol=1e-6, abs_tol=1e-12)
    if first == second or not (isinstance(first, str) and isinstance(second, str)):
        return first == second
    numbers = (
        [float(n.replace(",", ".")) for n in _NUMBER.findall(text)] for text in (first, second)
    )
    return _NUMBER.sub("0", first) == _NUMBER.sub("0", second) and all(map(is_close, *numbers))


def differing_values(first, second):
    keys = sorted(first.values.keys() | second.values.keys())
    unstable = {_to_the_right(key) for key in keys if first.values.get(key) in _UNSTABLE}
    pairs = (
        (key, first.values.get(key), second.values.get(key)) for key in keys if key not in unstable
    )
    return [(key, a, b) for key, a, b in pairs if not is_close(a, b)]


def _to_the_right(key):
    column, row, *_ = range_boundaries(key[1])
    return key[0], f"{get_column_letter(column + 1)}{row}"

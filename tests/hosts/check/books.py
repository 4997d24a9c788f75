"""Small workbooks for the check, and what it finds in them."""

import xlsxwriter

from xlreliab.hosts.check import check_workbook

TIMES = [120, 340, 410, 560, 800, 950, 1000, 1000]
CENSORED = [0, 0, 0, 1, 0, 0, 1, 1]
DATE, CLOCK = "dd.mm.yyyy", "[h]:mm"


def shown_as(number_format, values):
    return [(value, number_format) for value in values]


def write_book(path, sheets, prepare=None):
    """`sheets` maps each name to {cell: content}.

    A list runs down from its cell, a pair is a value with its format, a text that starts with = or
    {= is a formula, and a key such as A1:B9 is an array formula's range.
    """
    with xlsxwriter.Workbook(path, {"use_future_functions": True}) as book:
        for name, cells in sheets.items():
            sheet = book.add_worksheet(name)
            for address, content in cells.items():
                if ":" in address:
                    sheet.write_array_formula(address, content)
                    continue
                row, column = xlsxwriter.utility.xl_cell_to_rowcol(address)
                for down, entry in enumerate(content if isinstance(content, list) else [content]):
                    value, look = entry if isinstance(entry, tuple) else (entry, "General")
                    sheet.write(row + down, column, value, book.add_format({"num_format": look}))
        if prepare:
            prepare(book)
    return path


def found(path, language="en"):
    return check_workbook(path).lines(language)[:-1]

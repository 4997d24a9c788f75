"""A workbook as Excel saves it, with calls linked to the add-in's path."""

import xlsxwriter

from xlreliab.hosts.packages import read_parts, zipped

_MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
_OFFICE = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
_PACKAGE = "http://schemas.openxmlformats.org/package/2006/relationships"
_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.externalLink+xml"
TARGETS = (
    "file:///C:\\Tools\\other.xlam",
    "file:///C:\\Users\\%D0%98%20P\\AppData\\Roaming\\Microsoft\\Excel\\XLSTART\\xlreliab.xlam",
)


def write_linked_workbook(path):
    with xlsxwriter.Workbook(path) as workbook:
        sheet = workbook.add_worksheet()
        sheet.write_formula("A1", "=[2]!LOWER_P(20,2,0.9)", None, 0.5)
        sheet.write_formula("A2", '="[2]!LOWER_P("&ROUND([2]!UPPER_P(20,2,0.9),2)')
        sheet.write_formula("A3", "=[1]!LOWER_P(20,2,0.9)")
        sheet.write_formula("A4", "=_xludf.LOWER_P(20,2,0.9)")
        sheet.write_formula("D1", '=VLOOKUP("n",[2]!SINGLE_PLAN(0.99,0.98,0.1,0.1),2,0)')
        sheet.write_array_formula("E1:F3", "{=[2]!SINGLE_PLAN(0.99,0.98,0.1,0.1)}")
        sheet.write_formula("D2", '=IF(F1="single",VLOOKUP("n",E1:F3,2,0))')
        sheet.write_array_formula("B1:C1", '{=[2]!CHI2_BOUND(11,3308,0.9,"two-sided")}')
    parts = {name: data.decode() for name, data in read_parts(path).items()}
    references = relations = types = ""
    for n, target in enumerate(TARGETS, 1):
        part = f"externalLinks/externalLink{n}.xml"
        parts[f"xl/{part}"] = (
            f'<externalLink xmlns="{_MAIN}"><externalBook xmlns:r="{_OFFICE}" r:id="rId1">'
            '<sheetNames><sheetName val="Sheet1"/></sheetNames><definedNames>'
            '<definedName name="LOWER_P"/><definedName name="UPPER_P"/>'
            '<definedName name="CHI2_BOUND"/></definedNames></externalBook></externalLink>'
        )
        parts[f"xl/externalLinks/_rels/externalLink{n}.xml.rels"] = (
            f'<Relationships xmlns="{_PACKAGE}"><Relationship Id="rId1" TargetMode="External" '
            f'Type="{_OFFICE}/externalLinkPath" Target="{target}"/></Relationships>'
        )
        references += f'<externalReference r:id="link{n}"/>'
        relations += f'<Relationship Id="link{n}" Type="{_OFFICE}/externalLink" Target="{part}"/>'
        types += f'<Override PartName="/xl/{part}" ContentType="{_TYPE}"/>'
    for name, before, added in (
        ("xl/workbook.xml", "<calcPr", f"<externalReferences>{references}</externalReferences>"),
        ("xl/_rels/workbook.xml.rels", "</Relationships>", relations),
        ("[Content_Types].xml", "</Types>", types),
    ):
        parts[name] = parts[name].replace(before, added + before)
    path.write_bytes(zipped(parts))
    return path

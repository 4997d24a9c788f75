"""The built .xlam as a file: its VBA, its help and its ribbon."""

import io
import re
from xml.etree import ElementTree

import pytest
import xlwings
from pyopenvba import ExcelFile
from pyopenvba.apps.excel import ExcelApplication
from pyopenvba.cfb import CFB
from pyvbaanalysis import analyze_office_file

from tests.hosts.excel.spreadsheet import RUNTIME, add_in, modules, runnable
from xlreliab.functions import all_functions
from xlreliab.hosts import commands, resources
from xlreliab.hosts.excel import generated_vba, xlam
from xlreliab.hosts.faults import HostError
from xlreliab.hosts.packages import read_parts

pytestmark = pytest.mark.parametrize("language", ["en", "ru"])


def part(language, name):
    return ElementTree.fromstring(read_parts(io.BytesIO(add_in(language)))[name])


def problems(path):
    found = analyze_office_file(path)
    return [f"{module}: {p.code}: {p.message}" for module in found for p in found[module]]


def test_vba_passes_the_name_check(language, tmp_path):
    path = tmp_path / "xlreliab.xlam"
    path.write_bytes(add_in(language))
    assert problems(path) == []
    with ExcelFile(path) as workbook:
        assert workbook.validate() == []
        workbook.set_module("Links", workbook.get_module("Links").replace(".HasArray", ".HasAray"))
        workbook.save()
    assert any("HasAray" in problem for problem in problems(path))


def test_vba_passes_the_syntax_check(language):
    for name, source in modules(language).items():
        kind = "class" if "VB_PredeclaredId" in source else "standard"
        # This parser does not know WithEvents; the name check does.
        code = runnable(source).replace("WithEvents ", "")
        ExcelApplication().add_module(code, name=name, kind=kind)
        assert source.isascii()
        assert max(map(len, source.splitlines())) < 1023
        assert not re.search(r"(?: _\r\n.*){24}", source), "VBA allows 24 continued lines"


def test_no_procedure_nears_the_64_kb_that_vba_can_compile(language):
    code = "\n".join(modules(language).values())
    procedures = re.findall(r"(?ms)^\w+ (?:Sub|Function) .*?^End ", code)
    assert len(procedures) > len(all_functions())
    assert max(map(len, procedures)) < 8000


def test_every_help_text_fits_the_wizard(language):
    for function in all_functions():
        assert all(len(x.help.say(language)) <= 255 for x in (function, *function.args))


def test_project_lists_its_windows_without_a_gap(language):
    project = CFB.from_bytes(read_parts(io.BytesIO(add_in(language)))["xl/vbaProject.bin"])
    windows = project.get_stream("PROJECT").decode().partition("[Workspace]\r\n")[2]
    assert {line.partition("=")[0] for line in windows.splitlines()} == set(modules(language))


def test_ribbon_is_of_the_schema_that_the_package_declares(language):
    [kind] = [r.get("Type") for r in part(language, "_rels/.rels") if "customUI" in r.get("Target")]
    assert kind == "http://schemas.microsoft.com/office/2006/relationships/ui/extensibility"
    assert "/office/2006/01/customui}" in part(language, "customUI/customUI.xml").tag


def test_vba_takes_nothing_from_an_opened_workbook(language):
    code = "\n".join(modules(language).values())
    for stock in (
        "GetConfig",
        ".conf",
        "PYTHONPATH",
        "ActiveWorkbook.FullName",
        "Shell",
        "cmd.exe",
    ):
        assert stock not in code
    assert "Workbook" not in modules(language)["Bridge"].replace("opened workbook", "")
    assert f"xlwings64-{xlwings.__version__}.dll" in modules(language)["xlwings"]
    assert "BSD 3-clause" in modules(language)["xlwings"]


def test_wizard_has_help_for_every_function_and_argument(language):
    workbook = part(language, "xl/workbook.xml")
    helps = {n.get("name"): [d.text for d in n[0]] for n in workbook.iterfind(".//{*}definedName")}
    assert helps == {f.name: [a.help.say(language) for a in f.args] for f in all_functions()}
    assert workbook.find(".//{*}functionGroup").get("name") == commands.TITLE.say(language)
    described = re.findall(r"Attribute (\w+)\.VB_Description", modules(language)["Wrappers"])
    assert described == list(helps)
    in_russian = re.findall(r'"!(\w+)"', modules(language)["Descriptions"])
    assert in_russian == (described if language == "ru" else [])


def test_workbook_extensions_stand_in_excels_order(language):
    extensions = part(language, "xl/workbook.xml").find("{*}extLst")
    assert [ext[0].tag.partition("}")[2] for ext in extensions] == ["definedNames", "workbookPr"]


def test_ribbon_has_every_command_and_template(language):
    ribbon = part(language, "customUI/customUI.xml")
    assert ribbon.find(".//{*}tab").get("label") == commands.TITLE.say(language)
    buttons = ribbon.findall(".//{*}button")
    templates = {f"{c}:{n}" for c in ("template", "translated") for n in resources.template_names()}
    assert {b.get("tag") for b in buttons} == {c.name for c in commands.COMMANDS} | templates
    ids = [element.get("id") for element in ribbon.iter() if element.get("id")]
    assert len(set(ids)) == len(ids)
    for button in buttons:
        module, _, macro = button.get("onAction").partition(".")
        assert f"Public Sub {macro}(ByVal control As IRibbonControl)" in modules(language)[module]


def test_build_repeats_exactly(language):
    assert xlam.build_xlam(language, RUNTIME) == add_in(language)


def test_changed_xlwings_is_refused_with_a_cure(language, monkeypatch):
    changed = generated_vba.stock_vba().replace(", Optional ByVal mode As Long = 1", "")
    monkeypatch.setattr(generated_vba, "stock_vba", lambda: changed)
    with pytest.raises(HostError, match="pip install xlwings=="):
        xlam.build_xlam(language, RUNTIME)

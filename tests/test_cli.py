import subprocess
import sys

import pytest

from xlreliab.cli import main
from xlreliab.hosts import installation, resources
from xlreliab.hosts.calc import headless

README_FORMULA = "=LOWER_P_SERIES({30;16;25;18;24},{1;0;1;0;0},0.8)"


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return lambda *argv: (main(argv), *capsys.readouterr())


def test_eval_prints_the_result_and_loads_nothing_heavy():
    command = [sys.executable, "-X", "importtime", "-m", "xlreliab", "eval", README_FORMULA]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    assert done.stdout.startswith("0.81273")
    imported = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    assert "scipy.special._ufuncs" in imported
    heavy = ("scipy.stats", "scipy.optimize", "pandas", "xlwings", "openpyxl")
    assert not [name for name in imported if name.startswith(heavy)]


def test_eval_reads_a_data_file(run, tmp_path):
    (tmp_path / "d.csv").write_text("Испытано;Отказы\n30;1\n16;0\n25;1\n18;0\n24;0\n", "cp1251")
    code, out, _ = run("eval", "=LOWER_P_SERIES(испытано; B2:B6; 0,8)", "--data", "d.csv")
    assert (code, out[:7]) == (0, "0.81273")


def test_bad_input_prints_its_cause(run):
    cause = "xlreliab: failed: 21 is more than the 20 tested\n"
    assert run("eval", "=LOWER_P(20,21,0.9)") == (1, "", cause)
    assert "больше числа" in run("eval", "=LOWER_P(20,21,0.9)", "--language", "ru")[2]


def test_bad_element_prints_its_cause_beside_the_good_ones(run):
    code, out, err = run("eval", "=LOWER_P({20;1},2,0.9)")
    assert (code, out[:6], out.split()[1]) == (1, "0.7552", "#NUM!")
    assert err == "xlreliab: row 2: failed: 2 is more than the 1 tested\n"


def test_new_copies_a_template_and_never_replaces_work_unasked(run, tmp_path):
    path = tmp_path / "scheme-01.xlsx"
    assert run("new", "scheme-01", "--language", "ru")[0] == 0
    assert path.read_bytes() == resources.template_path("scheme-01", "ru").read_bytes()
    path.write_text("a day's work")
    code, _, err = run("new", "scheme-01")
    assert (code, path.read_text()) == (1, "a day's work")
    assert "--force" in err
    assert run("new", "scheme-01", "--force")[0] == 0
    assert path.read_bytes() == resources.template_path("scheme-01", "en").read_bytes()


def test_new_lists_and_suggests_templates(run):
    assert [line.split()[0] for line in run("new")[1].splitlines()] == resources.template_names()
    assert "did you mean life-data?" in run("new", "lifedata")[2]


def test_build_writes_everything_or_nothing(run, tmp_path):
    assert run("build", "out")[0] == 0
    written = {path.relative_to(tmp_path / "out").as_posix() for path in tmp_path.rglob("*.*")}
    templates = {f"{d}/{name}.xlsx" for d in ("en", "ru") for name in resources.template_names()}
    assert written == {"xlreliab.xlam", "xlreliab.oxt"} | templates
    (tmp_path / "out/ru/life-data.xlsx").write_text("a day's work")
    (tmp_path / "out/xlreliab.oxt").unlink()
    assert run("build", "out")[0] == 1
    assert not (tmp_path / "out/xlreliab.oxt").exists()


@pytest.mark.parametrize(
    ("argv", "cause"),
    [
        (("in.xlsx", "in.xlsx", "--force"), "the same file"),
        (("in.xlsx", "old.xlsx"), "old.xlsx exists"),
        (("in.xlsx", "new.csv"), "give it that ending"),
        (("in.xlsx", "new.xlsx"), "is not an .xlsx workbook"),
        (("absent.xlsx", "new.xlsx"), "absent.xlsx: No such file"),
    ],
)
def test_recalc_refuses_and_loses_nothing(run, tmp_path, argv, cause):
    for name in ("in.xlsx", "old.xlsx"):
        (tmp_path / name).write_text(name)
    code, _, err = run("recalc", *argv)
    assert code == 1
    assert cause in err
    assert {p.name: p.read_text() for p in tmp_path.iterdir()} == {
        n: n for n in ("in.xlsx", "old.xlsx")
    }


def test_without_a_spreadsheet_commands_say_what_to_get(run, monkeypatch):
    for module in (installation, headless):
        monkeypatch.setattr(module, "find_office", lambda: None)
    monkeypatch.setattr(installation.excel, "startup_folder", lambda: None)
    template = str(resources.template_path("scheme-01", "en"))
    for argv in (("install",), ("doctor",), ("recalc", template, "out.xlsx")):
        code, out, err = run(*argv, "--language", "en")
        assert code == 1
        assert "install LibreOffice Calc 25.2" in out + err

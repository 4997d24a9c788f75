"""The Reliability menu and the Function Wizard, in a running Calc with a Russian interface."""

import pytest

from tests.hosts.calc.linked import write_linked_workbook
from tests.hosts.calc.live import live_calc
from tests.hosts.calc.needs import needs_calc
from xlreliab import call
from xlreliab.functions import all_functions
from xlreliab.hosts import commands

pytestmark = needs_calc

PLAN = call("SEQUENTIAL_PLAN", 0.99, 0.97, 0.1, 0.1)
HELPERS = """
    def cell(address, sheet=-1):
        return document.Sheets[sheet].getCellRangeByName(address)

    def series(number=0):
        chart = document.Sheets[-1].Charts[number].EmbeddedObject
        return chart.FirstDiagram.CoordinateSystems[0].ChartTypes[0].DataSeries

    def drawn(one):
        xs, ys = (data.Values.NumericalData for data in one.DataSequences)
        return [[x, y] for x, y in zip(xs, ys) if x == x and y == y]

    def name(one):
        return one.DataSequences[1].Label.Data[0]
"""


@pytest.fixture(scope="module")
def session():
    with live_calc("ru") as run:
        run(HELPERS)
        yield run


@pytest.fixture
def calc(session):
    """A new workbook: a plan in an array that is too tall, and a log of two failures."""
    session(
        """
        document = load("")
        sheet = document.Sheets[0]
        sheet.Name = "Bob's test"
        cell("A1:B25").ArrayFormula = "=SEQUENTIAL_PLAN(0.99;0.97;0.1;0.1)"
        cell("D1:D2").DataArray = ((30,), (100,))
        """
    )
    yield session
    session("document.close(True)")


def test_wizard_and_menu_speak_russian(calc):
    described = calc(
        """
        found = service("com.sun.star.sheet.FunctionDescriptions")
        entries = ({p.Name: p.Value for p in found.getByName(n)} for n in functions)
        result = [[e["Description"], [a.Description for a in e["Arguments"]]] for e in entries]
        """,
        functions=[function.name for function in all_functions()],
    )
    assert described == [[f.help.ru, [a.help.ru for a in f.args]] for f in all_functions()]
    menu = calc(
        """
        settings = service("com.sun.star.configuration.ConfigurationProvider")
        path = options(nodepath="/org.openoffice.Office.Addons/AddonUI/OfficeMenuBar")
        access = "com.sun.star.configuration.ConfigurationAccess"
        menu = settings.createInstanceWithArguments(access, path).getByName("org.xlreliab")
        result = [menu.Title, *(menu.Submenu[n].Title for n in sorted(menu.Submenu.ElementNames))]
        """
    )
    assert menu == ["Надёжность", "Шаблоны", *(command.label.ru for command in commands.COMMANDS)]


def test_sequential_chart_follows_the_log_to_its_decision(calc):
    def points(log, so_far, first):
        rows = call("TEST_CHART", PLAN, log, so_far)[1:]
        pairs = [row[first : first + 2] for row in rows if not hasattr(row[first], "code")]
        return [pytest.approx(pair) for pair in pairs]

    state = "result = [[drawn(s) for s in series()], [name(s) for s in series()[4:]]]"
    calc('select(document, sheet, "A3", "D1:D2"); press(document, "sequential")')
    (accept, reject, path, decision, *_), names = calc(state)
    assert [accept, reject, path] == [points([30, 100], 100, first) for first in (0, 2, 4)]
    assert decision == []
    assert names == [
        "Приёмка",
        "Продолжение",
        "Браковка",
        "Продолжить испытания после 100; отказов: 2",
    ]

    calc('cell("D3:D5", 0).DataArray = ((101,), (102,), (400,))')
    (_, _, path, decision, *_), names = calc(state)
    assert path == points([30, 100, 101, 102, 400], 400, 4)
    assert decision == [[102, 4]]
    assert names[-1] == "Браковка при 102; отказов: 4"

    calc('cell("D3", 0).Value = 5')
    assert calc(state)[1][-1].startswith("Решения нет. failed_at, строка 3")
    assert calc("result = document.Sheets.ElementNames") == [
        "Bob's test",
        "Последовательный контроль",
    ]


def test_operating_characteristic_has_two_charts(calc):
    calc('select(document, sheet, "A1:B25"); press(document, "characteristic")')
    curve = call("TEST_CURVE", PLAN)[1:]
    for number in (0, 1):
        expected = [pytest.approx([row[0], row[number + 1]]) for row in curve]
        assert calc("result = drawn(series(number)[0])", number=number) == expected


def test_probability_plot_follows_the_times(calc):
    times = [54, 187, 216, 240, 335]
    calc(
        """
        cell("F1:F4").DataArray = tuple((time,) for time in times[:4])
        select(document, sheet, "F1:F4")
        press(document, "paper")
        cell("F5", 0).Value = times[4]
        """,
        times=times,
    )
    table = call("LIFE_PAPER", times, "weibull")[1:]
    assert calc("result = drawn(series()[3])") == [pytest.approx(row[:2]) for row in table[:5]]
    shown = calc("result = [name(s) for s in series()[4:19] if drawn(s)]")
    assert shown == [row[6] for row in table if row[6]]


def test_explain_cell_shows_the_cause_and_then_the_working(calc):
    calc(
        """
        cell("F1").Formula = "=1-LOWER_P(D1;D2;0.9)"
        select(document, sheet, "F1")
        press(document, "explain")
        """
    )
    assert calc('result = cell("A4:B5").DataArray') == [
        ["ошибка", "failed: 100 больше числа испытаний (30)"],
        ["", ""],
    ]
    calc('cell("D2", 0).Value = 2')
    assert calc('result = cell("B4").Value') == call("LOWER_P", 30, 2, 0.9)


def test_unsuitable_selection_changes_nothing(calc):
    calc('select(document, sheet, "D1:D2"); press(document, "sequential")')
    assert calc("result = document.Sheets.Count") == 1


@pytest.mark.parametrize(("command", "language"), [("template", "ru"), ("translated", "en")])
def test_template_opens_as_an_unsaved_copy(calc, command, language):
    from xlreliab.hosts.resources import template_title

    opened = calc(
        """
        press(document, command + ":scheme-01")
        [copy] = [other for other in desktop.Components if other != document]
        result = [copy.URL, copy.DocumentProperties.Title]
        copy.close(True)
        """,
        command=command,
    )
    assert opened == ["", template_title("scheme-01").say(language)]


def test_repair_links_mends_ours_alone(session, tmp_path):
    shown = session(
        """
        document = load(path)
        press(document, "repair")
        result = [cell(address).String[:7] for address in ("A1", "A3", "A4", "C1")]
        document.close(True)
        """,
        path=str(write_linked_workbook(tmp_path / "linked.xlsx")),
    )
    assert shown == ["0,75523", "#ИМЯ?", "0,75523", "536,228"]

"""The Reliability menu and the Function Wizard, in a running Calc with a Russian interface."""

import pytest

from tests.hosts.calc.linked import write_linked_workbook
from tests.hosts.calc.live import live_calc
from tests.hosts.calc.needs import needs_calc
from tests.support import warnings_of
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

    def printed_pages():
        page = document.Sheets[-1]
        return document.getRendererCount(page, ())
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
        "ПРИЁМКА",
        "ПРОДОЛЖЕНИЕ",
        "БРАКОВКА",
        "Продолжить испытания после 100; отказов: 2",
    ]

    calc('cell("D3:D5", 0).DataArray = ((101,), (102,), (400,))')
    (_, _, path, decision, *_), names = calc(state)
    assert path == points([30, 100, 101, 102, 400], 400, 4)
    assert decision == [[102, 4]]
    assert names[-1] == "Браковка при 102; отказов: 4"
    assert calc('result = cell("A31").String') == ""

    calc('cell("D3", 0).Value = 5')
    assert calc(state)[1][-1].startswith("Решения нет")
    assert calc('result = cell("A31").String').startswith("ошибка: failed_at, строка 3")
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
    table = call("LIFE_PAPER", times, "weibull", None, None, None, "ru")[1:]
    assert calc("result = drawn(series()[3])") == [pytest.approx(row[:2]) for row in table[:5]]
    shown = calc("result = [name(s) for s in series()[7:22] if drawn(s)]")
    assert shown == [row[6] for row in table if row[6]]


@pytest.mark.parametrize("place", ["L8", "L10"])
def test_total_typed_under_the_times_is_not_plotted(calc, place):
    times = [120, 340, 410, 560, 800, 950]
    points, shown, notice = calc(
        """
        cell("L1:L7").DataArray = tuple((value,) for value in ["hours", *times])
        select(document, sheet, "L1:L7")
        press(document, "paper")
        cell(place, 0).Formula = "=SUM(L2:L7)"
        result = [drawn(series()[3]), cell("B3").String, cell("A31").String]
        """,
        times=times,
        place=place,
    )
    table = call("LIFE_PAPER", times, "weibull")[1:]
    assert points == [pytest.approx(row[:2]) for row in table[:6]]
    assert (shown, notice) == ("Bob's test!L1:L7", "")


def test_log_takes_no_total_and_names_what_it_leaves_out(calc):
    state = 'result = [cell("A1").String, cell("A31").String]'
    calc('select(document, sheet, "A3", "D1:D2"); press(document, "sequential")')
    calc('cell("D3", 0).Formula = "=SUM(D1:D2)"')
    assert calc(state) == ["Продолжить испытания после 100; отказов: 2", ""]
    calc('cell("D3", 0).Formula = "=D2+1"; cell("D5", 0).Value = 102')
    title, notice = calc(state)
    assert title == "Продолжить испытания после 101; отказов: 3 (см. предупреждение внизу)"
    assert notice.startswith("предупреждение: число в ячейке D5 и числа под ним не учтены")


def test_log_that_outgrows_the_chart_is_not_cut_in_silence(calc):
    count, notice = calc(
        """
        cell("F1:F4").DataArray = ((54,), (187,), (216,), (240,))
        select(document, sheet, "F1:F4")
        press(document, "paper")
        cell("F5:F2000", 0).DataArray = tuple((300 + row,) for row in range(1996))
        result = [len(drawn(series()[3])), cell("A31").String]
        """
    )
    assert count == 4 + commands.ROOM_TO_GROW
    assert f"число в ячейке F{count + 1} и числа под ним не учтены" in notice


def test_chart_shows_the_warnings_of_its_test_as_they_come(calc):
    calc('select(document, sheet, "A3"); press(document, "sequential")')
    assert calc('result = cell("A31").String') == ""
    calc('cell("K2:K3").DataArray = ((300,), (310,))')
    [late] = warnings_of("TEST_DECISION:ru", PLAN, [300, 310], 310)
    assert calc('result = cell("A31").String') == f"предупреждение: {late}"


def test_total_inside_the_selection_warns(calc):
    calc('cell("D3:D4").FormulaArray = (("180",), ("=AVERAGE(D1:D3)",))')
    calc('select(document, sheet, "D1:D4"); press(document, "paper")')
    assert "в выделении есть итог" in calc('result = cell("A31").String')


def test_chart_shows_its_plans_warning_until_the_plan_is_another(calc):
    [risk] = warnings_of("SEQUENTIAL_PLAN:ru", 0.99, 0.97, 0.1, 0.1, None, None, "wald")
    enter = 'cell("A1:B25", 0).ArrayFormula = f"=SEQUENTIAL_PLAN(0.99;0.97;0.1;0.1{rule})"'
    calc(enter, rule=';;;"wald"')
    calc('select(document, sheet, "A3"); press(document, "characteristic")')
    assert calc('result = cell("A41").String') == f"предупреждение: {risk}"
    calc(enter, rule="")
    assert "формула плана изменилась" in calc('result = cell("A41").String')


def test_plot_of_dates_warns(calc):
    notice = calc(
        """
        cell("F1:F4").DataArray = ((45000,), (45100,), (45150,), (45400,))
        as_date = document.NumberFormats.getStandardFormat(2, cell("F1").CharLocale)
        cell("F1:F4").NumberFormat = as_date
        select(document, sheet, "F1:F4")
        press(document, "paper")
        result = cell("A31").String
        """
    )
    assert "это даты" in notice


@pytest.mark.parametrize(
    ("command", "selected"), [("sequential", "A3"), ("characteristic", "A3"), ("paper", "D1:D2")]
)
def test_chart_is_one_page_without_helpers_and_one_step_of_undo(calc, command, selected):
    pages, in_view, points, undone = calc(
        """
        select(document, sheet, selected)
        press(document, command)
        visible = cell("A1:BZ60").queryVisibleCells()
        in_view = [a.AbsoluteName for a in visible if any(None in row for row in a.DataArray)]
        result = [printed_pages(), in_view, drawn(series()[0])]
        frame = document.CurrentController.Frame
        service("com.sun.star.frame.DispatchHelper").executeDispatch(frame, ".uno:Undo", "", 0, ())
        result.append([document.Sheets.ElementNames, cell("D2", 0).Value])
        """,
        command=command,
        selected=selected,
    )
    assert (pages, in_view, undone) == (1, [], [["Bob's test"], 100])
    assert points


def test_check_reads_the_unsaved_workbook_and_leaves_it_alone(calc):
    rows, link, before, after, url = calc(
        """
        cell("F1").Formula = "=ROUND(LOWER_P(D1;E1;0.9);3)"
        cell("F2").Formula = '=IF(D1>99;LOWER_P(1;2;0.9);LOWER_P("=1+1";2;0.9))'
        cell("F3").Formula = "=TEST_OC(A1:B25;0.98)"
        cell("F4").Formula = "=lowerp(20;2;0.9)"
        before = cell("A1:H30").FormulaArray
        press(document, "check")
        after = cell("A1:H30", 0).FormulaArray
        result = [cell("A5:E9").DataArray, cell("B5").Formula, before, after, document.URL]
        """
    )
    assert (after, url) == (before, "")
    assert [row[:4] for row in rows] == [
        ["Bob's test", "F1", "предупреждение", "LOWER_P"],
        ["Bob's test", "F2", "ошибка", "LOWER_P"],
        ["Bob's test", "F3", "предупреждение", "TEST_OC"],
        ["Bob's test", "F4", "ошибка", ""],
        ["", "", "", ""],
    ]
    assert rows[0][4].startswith("failed: ячейка E1 пуста, а Calc передаёт пустую ячейку как 0")
    assert '"=1+1"' in rows[1][4]
    assert "хотя функция даёт результат" in rows[2][4]
    assert rows[3][4].endswith("возможно, LOWER_P?")
    assert link == """=HYPERLINK("#$'Bob''s test'.F1";"F1")"""


def test_explain_cell_follows_a_table_row_a_let_and_a_name_of_the_sheet(calc):
    shown, explained = calc(
        """
        cell("F1:H3").DataArray = (("tested", "failed", "bound"), (20, 2, ""), (50, 1, ""))
        document.DatabaseRanges.addNewByName("Tests", cell("F1:H3").RangeAddress)
        sheet.NamedRanges.addNewByName("level", "0.8", cell("A1").CellAddress, 0)
        cell("H3").Formula = (
            "=LET(n;Tests[[#This Row];[tested]];LOWER_P(n;Tests[[#This Row];[failed]];level))"
        )
        select(document, sheet, "H3")
        press(document, "explain")
        result = [cell("H3", 0).Value, cell("B4").Value]
        """
    )
    assert shown == explained == call("LOWER_P", 50, 1, 0.8)


def test_explain_cell_warns_while_a_cell_is_empty(calc):
    calc('cell("F1").Formula = "=LOWER_P(D1;E1;0.9)"; select(document, sheet, "F1")')
    assert "failed: ячейка пуста" in calc('press(document, "explain"); result = cell("B3").String')
    assert calc('cell("E1", 0).Value = 0; result = cell("B3").String') == ""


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


def test_explain_cell_says_why_calc_did_not_call_the_function(calc):
    calc(
        """
        cell("F1:F3").FormulaArray = (("10",), ("30",), ("=NA()",))
        cell("G1").Formula = '=LIFE_FIT(F1:F3;"weibull")'
        select(document, sheet, "G1")
        press(document, "explain")
        """
    )
    assert "#Н/Д в лишних строках" in calc('result = cell("B4").String')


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


def test_plots_of_an_accelerated_test_follow_the_rows_and_the_level_in_use(calc):
    rows = [["Часы", "Состояние", "T, °C", "U, В"], [900, "отказ", 85, 5], [700, "отказ", 85, 9]]
    rows += [[410, "отказ", 125, 5], [160, "отказ", 125, 9], [500, "без отказа", 125, 5]]
    notice = calc(
        """
        cell("F1:I6").DataArray = tuple(map(tuple, rows))
        select(document, sheet, "F1:I6"); press(document, "accelerated")
        result = cell("A53").String
        """,
        rows=rows,
    )
    assert "Введите уровни в эксплуатации" in notice
    rows.append([290, "отказ", 125, 9])
    notice, in_use, harshest, pages = calc(
        """
        cell("F7:I7", 0).DataArray = (tuple(rows[-1]),)
        cell("B4:C4").DataArray = ((55, 4),)
        result = [cell("A53").String, drawn(series()[2]), drawn(series(1)[9]), printed_pages()]
        """,
        rows=rows,
    )
    times, status = ([row[at] for row in rows] for at in (0, 1))
    test = times, [row[2:] for row in rows], "arrhenius_c, power", "weibull", [55, 4], status
    table = {name: cells for name, *cells in zip(*call("ALT_PAPER", *test), strict=True)}
    for points, x, y in ((in_use, "line_x", "line_y"), (harshest, "life_x_5", "life_y_5")):
        assert points == [pytest.approx([table[x][at], table[y][at]]) for at in (0, 1)]
    assert ("Введите" in notice, pages) == (False, 1)

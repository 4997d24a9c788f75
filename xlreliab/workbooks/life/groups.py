"""The sheet Groups: a fit for each group of the log on one paper, and two groups compared."""

from xlreliab.core.text import Text
from xlreliab.functions.life.paper import MOST_GROUPS
from xlreliab.workbooks.life.paper import chart_of, paper_call, with_remark
from xlreliab.workbooks.life.sample import MARKS, WATCH
from xlreliab.workbooks.parts.book import Book, Formula
from xlreliab.workbooks.parts.calls import Call, call
from xlreliab.workbooks.parts.doubts import Check
from xlreliab.workbooks.parts.kept import entry, is_kept, keep
from xlreliab.workbooks.parts.logs import plot_limit
from xlreliab.workbooks.parts.page import Page

POOLED = Check(
    "has_groups",
    Text(
        "The log holds several groups, and this page pools them. The sheet Groups compares them. "
        "For a verdict leave one group in the log, or clear the column Group.",
        "В журнале несколько групп, а на этом листе они объединены. Их сравнивает лист «Группы». "
        "Для заключения оставьте в журнале одну группу или очистите столбец «Группа».",
    ),
)
_NO_GROUPS = Text(
    "To compare designs or lots, fill in the column Group on the sheet Log",
    "Для сравнения конструкций или партий заполните столбец «Группа» на листе «Журнал»",
)
_TESTS = {
    "p_value": (
        Text("Equal lives, p-value", "Равенство наработок, p-значение"),
        Text("A small value shows a difference.", "Малое значение говорит о различии."),
    ),
    "shape_p_value": (
        Text("Common shape, p-value", "Общая форма, p-значение"),
        Text("Under 0.05, no single ratio holds.", "Меньше 0,05 — единого отношения нет."),
    ),
    "log_rank_p_value": (
        Text("Log-rank test, p-value", "Логранговый критерий, p-значение"),
        Text("It assumes no law.", "Не зависит от выбора закона."),
    ),
}
_FINDINGS = 8


def sheet(book: Book) -> None:
    # A row of data begins with a digit, as no header does.
    is_data = '(LEN(TRIM(times))>0)*ISNUMBER(1*(LEFT(TRIM(times),1)&"0"))'
    first = f"TRIM(INDEX(groups,MATCH(1,{is_data},0)))"
    book.compute("has_groups", f"IFERROR(SUM({is_data}*(TRIM(groups)<>{first}))>0,FALSE)")
    page = Page(book, Text("Groups", "Группы"))
    page.continuation_title(Text("The groups compared", "Сравнение групп"))
    page.heading(
        Text(
            "Each group's own fit, with a two-sided confidence band",
            "Закон каждой группы с двусторонней доверительной полосой",
        )
    )
    paper = paper_call(book, "groups")
    chart = chart_of(book, "group_paper", f"IF(has_groups,{paper},NA())", MOST_GROUPS)
    page.charts(340, with_remark(book, chart, "no_groups", "NOT(has_groups)", _NO_GROUPS))
    plot_limit(page, "group_paper_points")
    _findings(page, "group_paper_note", paper, "group_paper_points>0")
    _difference(page)


def _difference(page: Page) -> None:
    book = page.book
    source = call(
        book, "LIFE_DIFFERENCE", "times", "groups", "fitted_law", "confidence", *MARKS, *WATCH
    )
    keep(book, "difference", f"IF(has_groups,{source},NA())", 10)
    page.heading(Text("Two groups, at a common shape", "Две группы при общей форме"))
    first, second = (entry("difference", f"{which}_group") for which in ("first", "second"))
    page.figure(
        "life_ratio",
        Text(
            "Life of the second group over the first's",
            "Отношение наработок: вторая группа к первой",
        ),
        entry("difference", "ratio"),
        "quantity",
        Formula(f'IFERROR({second}&" / "&{first},"")'),
    )
    page.pair(
        Text("Its two-sided interval", "Его двусторонний интервал"),
        {f"ratio_{end}": f"1*{entry('difference', end)}" for end in ("lower", "upper")},
        "quantity",
        Text(
            "An interval that holds 1 shows no difference.",
            "Если он содержит 1, различие не доказано.",
        ),
    )
    for key, (label, remark) in _TESTS.items():
        page.figure(f"difference_{key}", label, f"1*{entry('difference', key)}", "share", remark)
    _findings(page, "difference_note", source, is_kept("difference"))


def _findings(page: Page, name: str, source: Call, has_result: str) -> None:
    """A call's warnings, or the cause of its error."""
    book, rows = page.book, f"{name}_rows"
    book.compute(rows, f'IF(has_groups,{source.findings},"")', _FINDINGS, 2)
    first = f'INDEX({rows},1,2)&""'
    others = (
        f'IFERROR(IF(INDEX({rows},{row},2)&""={first},"",'
        f'IF(INDEX({rows},{row},1)&""=""," ","; ")&INDEX({rows},{row},2)),"")'
        for row in range(2, _FINDINGS + 1)
    )
    said = f'IF({has_result},IFERROR({first}&{"&".join(others)},""),{source.cause})'
    book.define(name, page.across(Formula(f'IF(has_groups,{said},"")'), "warning", 45).cell(0))

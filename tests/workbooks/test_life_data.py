"""The life-data template with inspections, late entry and groups."""

from pytest import approx

from tests.functions.life.test_groups import GROUPS, TIMES
from tests.functions.life.test_inspections import LOG, SURPYVAL_FITS
from tests.hosts.calc.needs import needs_calc
from tests.support import record
from tests.workbooks.editing import NO_VERDICT
from xlreliab.drawing.paper_chart import GROUP_COLUMNS, table_width

pytestmark = needs_calc


def key(form, table, group):
    return form.rows(table)[1][table_width(group) + GROUP_COLUMNS.index("key_label")]


def test_inspections_late_entry_and_groups(opened):
    form = opened("life-data")
    form.paste("times", [list(row) for row in LOG])
    fitted = {form[f"parameter_{n}_label"].lower(): form[f"parameter_{n}"] for n in (1, 2)}
    assert fitted == approx(SURPYVAL_FITS["weibull"][1], rel=1e-5)
    assert form["fit_p_note"].startswith("Pearson")
    assert key(form, "paper", 0) == "scale 694.3, shape 1.344"
    assert (form["warnings"], form["life_ratio"]) == ("", "—")

    rows = [[time, "F", None, None, None, name] for time, name in zip(TIMES, GROUPS, strict=True)]
    form.paste("times", [*rows, [None] * 6])
    assert form["verdict"].startswith(NO_VERDICT)
    assert "several groups" in form["warnings"]
    found = record("LIFE_DIFFERENCE", TIMES, GROUPS, "weibull")
    shown = [form[name] for name in ("life_ratio", "ratio_lower", "difference_log_rank_p_value")]
    assert shown == approx([found[name] for name in ("ratio", "lower", "log_rank_p_value")])
    assert key(form, "group_paper", 1).startswith("new: scale")

    form.paste("last_good", [[500]])
    assert "Log (Last seen good), row 2" in form["difference_note"]

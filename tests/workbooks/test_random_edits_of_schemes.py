from tests.hosts.calc.needs import needs_calc
from tests.workbooks.random_edits import assert_fair_share, edited_at_random
from xlreliab.workbooks import TEMPLATES


@needs_calc
def test_verdict_follows_from_the_sheet_or_is_withheld(opened, template):
    names = [name for name in TEMPLATES if name.startswith("scheme")]
    assert_fair_share(edited_at_random(opened, template, names, steps=3))

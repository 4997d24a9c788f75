"""Reading and rewriting users' formulas."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from xlreliab import InputError
from xlreliab.hosts.actions import moved_call
from xlreliab.hosts.actions.areas import Area
from xlreliab.hosts.actions.dialects import CALC, EXCEL
from xlreliab.hosts.calc.lookups import Pooling
from xlreliab.hosts.formula_tokens import tokens
from xlreliab.hosts.links import Unlinker


def our_call(formula, sheet, dialect):
    """Of the cell C5, in the table Tests, on a sheet with its own name `level`."""
    cell = Area.described(sheet, 5, 3, 0.0, 0, formula, "Tests", "Level")
    found = moved_call.our_call(cell, dialect)
    return found and (found.name, dialect.separator.join(found.arguments))


@pytest.mark.parametrize(
    ("formula", "arguments"),
    [
        ("=LOWER_P(A1,$B$2:B9,0.9)", "'S'!A1,'S'!$B$2:B9,0.9"),
        ("=1-xlreliab.xlam!LOWER_P(A:A,3:3,1E3)+A7", "'S'!A:A,'S'!3:3,1E3"),
        ("=LOWER_P(Data!A1:B2,'a (b)'!C3,[Book]T!A1)", "Data!A1:B2,'a (b)'!C3,[Book]T!A1"),
        ('=LOWER_P("A1)",LOG10(A2),my_A1)', "\"A1)\",LOG10('S'!A2),my_A1"),
        ("=LOWER_P(T[[A1]:[B1]],(A1#+1),{1,2;3,4})", "T[[A1]:[B1]],('S'!A1#+1),{1,2;3,4}"),
        ('=RECORD_VALUE(LOWER_P(A1,,2),"n")', "'S'!A1,,2"),
        (
            "=LOWER_P([@tested],T[@[a '[b']]],[c])",
            "(Tests[tested] 'S'!$5:$5),(T[[a '[b']]] 'S'!$5:$5),Tests[c]",
        ),
        ("=LOWER_P(T[[#This Row],[a]:[b]],T[@])", "(T[[a]:[b]] 'S'!$5:$5),(T[#Data] 'S'!$5:$5)"),
        ('=LOWER_P(level,Other!level,"level",levels)', "'S'!level,Other!level,\"level\",levels"),
        ("=LET(n, A1+1, level, n*2, LOWER_P(n, level))", "('S'!A1+1),(('S'!A1+1)*2)"),
        ("=LET(n,B1,p,LOWER_P(n,LET(n,2,n+1)),1-p)", "'S'!B1,(2+1)"),
        ("=LOWER_P(ROW(),COLUMN(A1))", "ROW('S'!$C$5),COLUMN('S'!A1)"),
    ],
)
def test_excel_arguments_are_tied_to_their_sheet(formula, arguments):
    assert our_call(formula, "S", EXCEL) == ("LOWER_P", arguments)


@pytest.mark.parametrize(
    ("formula", "cause"),
    [
        ("=MAP(A1:A9,LAMBDA(n,LOWER_P(n,0,0.9)))", "n, a LAMBDA's parameter"),
        ('=LOWER_P(INDIRECT("A1"),0,0.9)', "INDIRECT"),
    ],
)
def test_call_that_cannot_move_says_why(formula, cause):
    with pytest.raises(InputError, match=cause):
        our_call(formula, "S", EXCEL)


def test_calc_arguments_are_tied_to_their_sheet():
    formula = "=ORG.XLRELIAB.FUNCTIONS.LOWER_P(A1:A3;$Лист2.$B$1:$B$3;$'a b'.C1;Data.D1;1.5)"
    arguments = "$'It''s'.A1:A3;$Лист2.$B$1:$B$3;$'a b'.C1;Data.D1;1.5"
    assert our_call(formula, "It's", CALC) == ("LOWER_P", arguments)


@pytest.mark.parametrize("formula", ["", "=SUM(A1)", '="LOWER_P(1)"', "=MY_LOWER_P(1)"])
def test_other_formulas_have_nothing_to_explain(formula):
    assert our_call(formula, "S", EXCEL) is None


@pytest.mark.parametrize(
    "link", ["[2]!", "xlreliab.xlam!", r"'C:\Bob''s (x86)\xlreliab.xlam'!", "_xludf."]
)
def test_our_links_are_dropped(link):
    assert Unlinker({"[1]"}).unlinked(f"1+{link}lower_p(1)") == "1+LOWER_P(1)"


@pytest.mark.parametrize(
    "formula", ["[1]!LOWER_P(1)", "other.xlam!LOWER_P(1)", "[2]!OTHER(1)", '"[2]!LOWER_P(1)"']
)
def test_other_links_and_texts_stay(formula):
    assert Unlinker({"[1]"}).unlinked(formula) == formula


def test_pooling_is_added_only_where_texts_are_compared_and_comes_off_again():
    formula = (
        'VLOOKUP("n",SINGLE_PLAN(VLOOKUP("p",LIFE_FIT(A:A,"x"),2,0),1),2,0)+TEST_OC(SINGLE_PLAN(1))'
    )
    pooling = Pooling()
    pooled = pooling.added(formula)
    assert pooled.count("ISTEXT(") == 4
    assert pooled.endswith("+TEST_OC(SINGLE_PLAN(1))")
    assert pooling.removed(pooled) == formula


@given(st.text("A1$:!'\"[](). ,\n_Я", max_size=40))
def test_tokens_lose_nothing(formula):
    assert "".join(token[0] for token in tokens(formula)) == formula

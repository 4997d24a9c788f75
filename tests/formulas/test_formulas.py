import contextlib
import math
import random

import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from xlreliab import CellError, InputError, call
from xlreliab.formulas import evaluate_formula, evaluator, render
from xlreliab.formulas.dialects import MAX_LENGTH
from xlreliab.formulas.native import NATIVE
from xlreliab.formulas.parser import MAX_DEPTH


def cause(text):
    with pytest.raises(InputError) as caught:
        evaluate_formula(text)
    return str(caught.value)


@pytest.mark.parametrize(
    "text",
    [
        "=LOWER_P_SERIES({30;16;25;18;24},{1;0;1;0;0},0.8)",
        "lower_p_series( {30,16,25,18,24} , {1,0,1,0,0} ,\n 80% , )",
        "=LOWER_P_SERIES({30;16;25;18;24};{1;0;1;0;0};0,8)",
        "=LOWER_P_SERIES({30:16:25:18:24};{1:0:1:0:0};0,8;)",
        "=LOWER_P_SERIES({30\\16\\25\\18\\24};{1|0|1|0|0};0.8)",
        '=ЕСЛИ(ИСТИНА;LOWER_P_SERIES({30;16;25;18;24};{1;0;1;0;0};"0,8");#Н/Д)',
    ],
)
def test_every_way_of_writing_example_1_gives_its_bound(text):
    assert evaluate_formula(text) == pytest.approx(0.81274, abs=1e-5)


def test_calls_nest_and_keep_every_digit():
    text = render(evaluate_formula("=1-LOWER_P(10*2,INDEX({5,2},2),90%)"))
    assert float(text) == 1 - call("LOWER_P", 20, 2, 0.9)
    assert float(text) == pytest.approx(stats.beta.ppf(0.9, 3, 18))


@pytest.mark.parametrize(
    ("text", "shown"),
    [
        ("=1+2*3^2", "19"),
        ("=-2^2", "4"),
        ("=2^3^2", "64"),
        ("=2^-1", "0.5"),
        ("=8/4/2-1-1", "-1"),
        ("=2*3+4*5&1+1", "262"),
        ("=200%^2", "4"),
        ("=0.1+0.2=0.3", "TRUE"),
        ('="a"="A"', "TRUE"),
        ('="text">=0.9', "TRUE"),
        ('="1"=1', "FALSE"),
        ('="say ""hi"", 1,5;"', 'say "hi", 1,5;'),
        ('="a\tb"', "a\\tb"),
        ("={1, 2;3, 4}*{10;100}", "10\t20\n300\t400"),
        ("={1,5;2:3;-4,5%}", "1.5\t2\n3\t-0.045"),
        ("={1,,3}", "1\t\t3"),
        ("={1;2;3}+{1;2}", "2\n4\n#N/A"),
        ("=1/{1;0}", "1\n#DIV/0!"),
        ("=0,5*2", "1"),
        ("=SQRT(6,25)", "2.5"),
        ("=СУММ(1,5)", "1.5"),
        ("=SUM(1, 5)", "6"),
        ("=SUM(1,5,2)", "8"),
        ("=SUM(1,500;1)", "2.5"),
        ("=ROUND(2,5)", "2"),
        ("=ROUND(2.675,2)&ROUND(-2.5,0)&ROUNDUP(0.07*100,0)&ROUNDDOWN(1299,-2)", "2.68-371200"),
        ("=IF(1>2,1/0,5)", "5"),
        ("=IF({1;0},{5;6},7)", "5\n7"),
        ('=IFERROR(LOWER_P(1,2,0.9),"bad")', "bad"),
        ('=VLOOKUP("B",{"a",1;"b",2},2,0)', "2"),
        ("=VLOOKUP(2.5,{1,10;2,20;3,30},2)", "20"),
        ('=MATCH("c",{"a","b","c"},0)', "3"),
        ("=INDEX({1,2;3,4},0,2)", "2\n4"),
        ("=INDEX({1,2;3,4},2)", "3\t4"),
        ('=COUNT({1,"2",TRUE,#N/A})&COUNTA({1,"",,2})', "13"),
        ('=AVERAGE({"x";1;"";3})+SUMPRODUCT({1,2},{3,4})', "13"),
        ("=SMALL({3;1;2},{1;3;4})", "1\n3\n#NUM!"),
        ('=LEN(TRIM(" a  b "))&CHAR(65)&LEFT("xyz",2)', "3Axy"),
        ("=AND(1,TRUE())&OR(0,FALSE)&NOT(0)", "TRUEFALSETRUE"),
    ],
)
def test_values_are_those_of_a_spreadsheet(text, shown):
    assert render(evaluate_formula(text)) == shown


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("=SUM(1,5)", 'character 6: 1,5 is ambiguous: write "1.5" or "1, 5"'),
        ("=MAX({1,5;2,5})", "1,5 is ambiguous"),
        ("=1,500*2", 'write "1.500" or "1500"'),
        ("=LOWER_P_SERIES({30,16};{1,0};0.8)", "30,16 has a decimal comma, but another"),
        ("=LOWER_P(20,2,0.9", 'character 18: "," or ")" is expected at the end'),
        ("=LOWER_P(20;2;0,9", 'character 18: ";" or ")" is expected at the end'),
        ("=1+*2", 'character 4: a value is expected at "*2"'),
        ("", "a value is expected"),
        ('="abc', "character 2: the text has no closing quote"),
        ("={1,2,3;4}", "rows differ in length"),
        ("=1e999", "too large"),
        ("=LOWER_P(20,2)", "confidence: a value is needed"),
        ("=IFERROR(LOWERP(20,2,0.9),0)", "did you mean LOWER_P?"),
        ("=IF(1)", "number of arguments of IF is 2–3, not 1"),
        ("=SUM(A1:A3)", "--data FILE is needed"),
        ("=1/0", "division by zero"),
        ("=(-8)^0.5", "does not exist"),
        ('="x"+1', '"x" is not a number'),
        ("=INDEX({1,2,3},4)", "from 1 to 3"),
        ('=VLOOKUP("n",{"n",1;"kind",2},2)', "add 0 as the last argument"),
        ("=1+LOWER_P(20,2,LOWER_P(3,4,0.9))", "failed: 4 is more than the 3 tested"),
        ("=__import__('os')", "character"),
    ],
)
def test_a_bad_formula_names_its_cause(text, expected):
    assert expected in cause(text)


def test_a_bad_element_keeps_its_cause_and_spoils_only_its_cell():
    [[good], [bad]] = evaluate_formula("=LOWER_P(10,{0;11},0.9)")
    assert good == pytest.approx(0.1**0.1)
    assert "11 is more than" in bad.cause.en


def test_limits(monkeypatch):
    assert evaluate_formula("1=1&1+1*1^ABS(" * MAX_DEPTH + "1" + ")" * MAX_DEPTH) is False
    assert evaluate_formula("1" + "+1" * 20_000) == 20_001
    assert evaluate_formula("-" * 5_000 + "1") == 1
    assert "deeper than the limit" in cause("(" * (MAX_DEPTH + 1) + "1" + ")" * (MAX_DEPTH + 1))
    assert "longer than the limit" in cause("1" * (MAX_LENGTH + 1))
    assert "more than the limit" in cause("{1" + ",1" * 2000 + "}*{1" + ";1" * 2000 + "}")
    monkeypatch.setattr(evaluator, "SECONDS_ALLOWED", -1)
    assert "takes more than" in cause("=1")


_SUMS = st.recursive(
    st.integers(1, 999).map(lambda n: str(n / 8)),
    lambda inner: (
        st.tuples(inner, st.sampled_from("+-*"), inner).map("".join) | inner.map("({})".format)
    ),
)


@given(_SUMS)
def test_arithmetic_agrees_with_python_in_both_dialects(text):
    assert evaluate_formula(text) == eval(text)
    assert evaluate_formula(f"=SUM({text.replace('.', ',')};0)") == eval(text)


def _assert_fit_for_cells(text):
    with contextlib.suppress(InputError):
        result = evaluate_formula(text)
        for row in result if isinstance(result, list) else [[result]]:
            assert all(isinstance(c, str | CellError) or math.isfinite(c) for c in row), text


def test_any_text_gives_a_result_or_a_cause():
    pieces = [
        *"(){},;:|\\\"'!$%^&*+-/=<>. []#«»1905eAЯıſ²٣\0",
        "IF(",
        "A1",
        "#N/A",
        "TRUE",
        "1e308",
    ]
    chance = random.Random(1)
    for _ in range(5_000):
        _assert_fit_for_cells("".join(chance.choices(pieces, k=chance.randint(1, 9))))


def test_any_arguments_give_a_result_or_a_cause():
    values = ["", "0", "-1", "2.5", "1e308", '"a"', '""', "TRUE", "#N/A", "{1;2}", '{1,"a";,#NUM!}']
    chance = random.Random(2)
    for name, native in NATIVE.items():
        for _ in range(80):
            count = chance.randint(native.fewest, min(native.most, 4))
            _assert_fit_for_cells(f"{name}({', '.join(chance.choices(values, k=count))})")


def test_a_date_runs_over_as_in_a_spreadsheet():
    for text in ("DATE(2024, 3, 15)", "ДАТА(2023; 15; 15)", "DATE(2024, 4, -16)"):
        assert evaluate_formula(text) == 45366
    assert "in full" in cause("DATE(24, 3, 15)")

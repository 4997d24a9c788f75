"""Sheets as test engineers keep them, each with formulas on it and the same call on clean data.

A row is its cells between bars. 12 is a number and '12 a text; 2024-03-01 is a date, and 36:30 a
duration. `right` formulas must give the clean result without a word. `told` formulas cannot be
read with certainty, and must be refused or warned of with the given words.
"""
# ruff: noqa: E501

import datetime
import re
from typing import NamedTuple

import xlsxwriter


class Sheet(NamedTuple):
    rows: str
    clean: str
    right: tuple[str, ...] = ()
    by_name: tuple[str, ...] = ()  # right too, but only `eval` knows columns by their headers
    told: tuple[tuple[str, str], ...] = ()
    merged: tuple[str, ...] = ()
    hidden: tuple[int, ...] = ()


_LIVES = "{410;655;720;980;1130;1500;1500}"
_MARKS = "{1;1;1;1;1;0;0}"
_B10 = f'=LIFE_BOUND({_LIVES},"weibull","time",0.9,0.9,"lower",{_MARKS})'
_SERIES = "=LOWER_P_SERIES({30;16;25;18},{1;0;2;0},0.9)"
_RATES = '=SYSTEM_P(1,{"name","rate","count";"A",2e-6,4;"B",5e-7,12;"C",1.2e-5,1},1000)'


def _b10(times, status, counts=""):
    return f'=LIFE_BOUND({times},"weibull","time",0.9,0.9,"lower",{status}{counts and ","}{counts})'


SHEETS = {
    "bearings": Sheet(
        """
        Bearing endurance, rig 3
        Specimen | Result     |                | Remarks
                 | Life, h    | Outcome        |
        B-01     | 410        | Failed         | outer race
        B-02     | 655        | FAILED         |
        B-03     | 720        | Fractured      |
        B-04     | 980        | Failure        | see photo 4
        B-05     | 1130       | Failed.        |
        B-06     | 1500       | No failure     |
        B-07     | 1500       | Did not fail   |
        """,
        _B10,
        (_b10("B4:B10", "C4:C10"), _b10("B2:B10", "C2:C10"), _b10("B:B", "C:C")),
        (_b10("life", "outcome"),),
        merged=("A1:D1", "A2:A3", "B2:C2", "D2:D3"),
    ),
    "протокол": Sheet(
        """
        Приложение Б к протоколу № 14/24
        № п/п | Зав. № | Наработка | Результат испытаний
              |        | ч         |
        1     | 2      | 3         | 4
        1     | 24017  | 410       | Отказ
        2     | 24021  | 655       | отказ
        3     | 24022  | 720       | Отказ
        4     | 24030  | 980       | разрушение
        5     | 24031  | '1 130    | отказ
        6     | 24035  | '1 500    | отказов нет
        7     | 24036  | 1500      | снят с испытаний
        """,
        _B10,
        (_b10("C5:C11", "D5:D11"),),
        (_b10("наработка", "[результат испытаний]"),),
        ((_b10("C2:C11", "D2:D11"), "row"),),
        merged=("A1:D1", "A2:A3", "B2:B3", "D2:D3"),
    ),
    "numbered form": Sheet(
        """
        Изделие | Наработка до отказа, ч
        1       | 2
        А-1     | 410
        А-2     | 655
        А-3     | 720
        А-4     | 980
        А-5     | 1130
        """,
        '=LIFE_BOUND({410;655;720;980;1130},"weibull","mean",0.9)',
        ('=LIFE_BOUND(B3:B7,"weibull","mean",0.9)',),
        ('=LIFE_BOUND([наработка до отказа],"weibull","mean",0.9)',),
        (('=LIFE_BOUND(B1:B7,"weibull","mean",0.9)', "numbers the columns"),),
    ),
    "units in cells": Sheet(
        """
        Unit | Life, h         | Status
        1    | 410 h           | F
        2    | 655 h           | F
        3    | 720h            | F
        4    | 980 hrs         | F
        5    | 1130 h          | F
        6    | 1500 h          | S
        7    | 1500 h          | S
        """,
        _B10,
        (_b10("B1:B8", "C1:C8"),),
        (_b10("life", "status"),),
        ((_b10("B2:B8", "C2:C8"), "with a unit"),),
    ),
    "filtered": Sheet(
        """
        Lot | Hours | Status
        A   | 410   | F
        A   | 655   | F
        B   | 95    | F
        A   | 720   | F
        B   | 130   | F
        A   | 980   | F
        A   | 1130  | F
        A   | 1500  | S
        A   | 1500  | S
        """,
        _B10,
        told=((_b10("B2:B10", "C2:C10"), "hidden"),),
        hidden=(4, 6),
    ),
    "merged survivors": Sheet(
        """
        Образец | Циклы | Состояние
        1       | 410   | отказ
        2       | 655   | отказ
        3       | 720   | отказ
        4       | 980   | отказ
        5       | 1130  | отказ
        6       | 1500  | без отказа
        7       |       |
        """,
        _B10,
        told=((_b10("B2:B8", "C2:C8"), "merged"),),
        merged=("B7:B8", "C7:C8"),
    ),
    "merged status": Sheet(
        """
        Unit | Hours | Note
        1    | 410   |
        2    | 655   |
        3    | 720   |
        4    | 980   |
        5    | 1130  |
        6    | 1500  | suspended
        7    | 1500  |
        """,
        _B10,
        told=((_b10("B2:B8", "C2:C8"), "merged"),),
        merged=("C7:C8",),
    ),
    "two pages": Sheet(
        """
        Unit | Hours | Status
        1    | 410   | F
        2    | 655   | F
        3    | 720   | F
        4    | 980   | F

        Unit | Hours | Status
        5    | 1130  | F
        6    | 1500  | S
        7    | 1500  | S
        """,
        _B10,
        (_b10("B1:B10", "C1:C10"), _b10("B:B", "C:C")),
        (_b10("hours", "status"),),
    ),
    "footnote": Sheet(
        """
        Unit | Hours | Status
        1    | 410   | F
        2    | 655   | F
        3    | 720   | F
        4    | 980   | F
        5    | 1130  | F
        6    | 1500  | S
        7    | 1500  | S

        Note: the test was stopped at 1500 h
        Tested by | QA lab
        """,
        _B10,
        (_b10("B1:B8", "C1:C8"),),
        told=((_b10("B:B", "C:C"), "QA lab"),),
    ),
    "statistics below": Sheet(
        """
        Образец               | Ресурс, ч
        1                     | 410
        2                     | 655
        3                     | 720
        4                     | 980
        5                     | 1130
        Средний ресурс        | 780
        Коэффициент вариации  | 0.36
        """,
        '=LIFE_BOUND({410;655;720;980;1130},"weibull","mean",0.9)',
        ('=LIFE_BOUND(B2:B6,"weibull","mean",0.9)',),
        told=(('=LIFE_BOUND(B:B,"weibull","mean",0.9)', "total"),),
    ),
    "components": Sheet(
        """
        Component | Test results |          | Comment
                  | Tested, pcs  | Failures |
        Pump      | 30           | 1        |
        Valve     | 16           | none     | as new
        Sensor    | '25          | 2        |
        Relay     | 18           | 0        |
        TOTAL:    | 89           | 3        |
        """,
        _SERIES,
        ("=LOWER_P_SERIES(B2:B6,C2:C6,0.9)", "=LOWER_P_SYSTEM(1,A1:D6,0.9)"),
        told=(("=LOWER_P_SERIES(B3:B7,C3:C7,0.9)", "total"),),
        merged=("A1:A2", "B1:C1", "D1:D2"),
    ),
    "элементы": Sheet(
        """
        Таблица 3 — Результаты испытаний элементов
        Наименование элемента | Число     |         | Примечание
                              | испытаний | отказов |
        Насос                 | 30        | 1       |
        Клапан                | 16        | нет     |
        Датчик                | 25        | 2       | акт № 7
        Реле                  | 18        | 0       |
        """,
        _SERIES,
        ("=LOWER_P_SYSTEM(1,A1:D7,0.9)", "=LOWER_P_SERIES(B2:B7,C2:C7,0.9)"),
        ("=LOWER_P_SERIES(испытаний,отказов,0.9)",),
        merged=("A1:D1", "A2:A3", "B2:C2", "D2:D3"),
    ),
    "перечень": Sheet(
        """
        Наименование       | Кол., шт. | λ·10⁶, 1/ч | n·λ·10⁶, 1/ч
        Плата питания      |           |            |
        Резистор           | 4         | 2          | 8
        Конденсатор        | 12        | '0,5       | 6
        Плата управления   |           |            |
        Реле               | 1         | 12         | 12
        """,
        _RATES,
        told=(("=SYSTEM_P(1,A1:D6,1000)", "Плата питания"),),
        merged=("A2:D2", "A5:D5"),
    ),
    "parts list": Sheet(
        """
        Part      | Q'ty | Failure rate          | Source
                  |      | (per million hours)   |
        Resistor  | 4    | 2                     | handbook
        Capacitor | 12   | 0.5                   | handbook
        Relay     | 1    | 12                    | field
        """,
        _RATES,
        ("=SYSTEM_P(1,A1:D5,1000)",),
        merged=("A1:A2", "B1:B2", "D1:D2"),
    ),
    "factor above": Sheet(
        """
        Элемент     | Кол-во | Интенсивность отказов, 10⁻⁶ 1/ч |
                    |        | λ                               | λ в резерве
        Резистор    | 4      | 2                               |
        Конденсатор | 12     | 0.5                             |
        Элемент     | Кол-во | Интенсивность отказов, 10⁻⁶ 1/ч |
                    |        | λ                               | λ в резерве
        Реле        | 1      | 12                              |
        """,
        _RATES,
        ("=SYSTEM_P(1,A1:D7,1000)",),
        merged=("A1:A2", "B1:B2", "C1:D1"),
    ),
    "statistics aside": Sheet(
        """
        Hours | | Statistic | Value
        410   | |           |
        655   | |           |
        720   | | Count     | 5
        980   | | Mean      | 779
        1130  | | Std dev   | 281.9
        """,
        '=LIFE_BOUND({410;655;720;980;1130},"weibull","mean",0.9)',
        ('=LIFE_BOUND(A:A,"weibull","mean",0.9)', '=LIFE_BOUND(A2:A6,"weibull","mean",0.9)'),
        ('=LIFE_BOUND(hours,"weibull","mean",0.9)',),
    ),
    "merged quantity": Sheet(
        """
        Name | Qty | Rate
        A    | 4   | 0.000002
        B    |     | 0.0000005
        C    | 1   | 0.000012
        """,
        _RATES,
        told=(("=SYSTEM_P(1,A1:C4,1000)", "merged"),),
        merged=("B2:B3",),
    ),
    "простои": Sheet(
        """
        Журнал работы компрессора
        Дата       | Время, ч |         | Причина
                   | работы   | ремонта |
        2024-01-15 | 312      | 4.5     | клапан
        2024-02-20 | 845      | '2,5    | ремень
        2024-03-11 | 470      | 8       |
        2024-05-02 | 1220     | 3       | фильтр
        """,
        '=RECORD_VALUE(AVAILABILITY_ESTIMATE({312;845;470;1220},{4.5;2.5;8;3},0.9),"lower")',
        ('=RECORD_VALUE(AVAILABILITY_ESTIMATE(B2:B7,C2:C7,0.9),"lower")',),
        ('=RECORD_VALUE(AVAILABILITY_ESTIMATE(работы,ремонта,0.9),"lower")',),
        (('=RECORD_VALUE(AVAILABILITY_ESTIMATE(C4:C7,B4:B7,0.9),"lower")', "up_times"),),
        merged=("A1:D1", "A2:A3", "B2:C2", "D2:D3"),
    ),
    "unit row": Sheet(
        """
        Event | Uptime | Repair
              | [h]    | [min]
        1     | 312    | 270
        2     | 845    | 150
        3     | 470    | 480
        4     | 1220   | 180
        """,
        '=RECORD_VALUE(AVAILABILITY_ESTIMATE({312;845;470;1220},{4.5;2.5;8;3},0.9),"lower")',
        ('=RECORD_VALUE(AVAILABILITY_ESTIMATE(B1:B6,C1:C6,0.9),"lower")',),
        ('=RECORD_VALUE(AVAILABILITY_ESTIMATE(uptime,repair,0.9),"lower")',),
        (('=RECORD_VALUE(AVAILABILITY_ESTIMATE(B3:B6,C3:C6,0.9),"lower")', "min"),),
    ),
    "header above the unit": Sheet(
        """
        No. | Time between failures
            | h
        1   | 120
        2   | 210
        3   | 340
        4   | 515
        """,
        '=TOTAL_TEST_TIME("NRr",1,{120;330;670;1185})',
        told=(
            ('=TOTAL_TEST_TIME("NRr",1,B3:B6)', "between"),
            ('=TOTAL_TEST_TIME("NRr",1,B2:B6)', "between"),
            ('=TOTAL_TEST_TIME("NRr",1,B1:B6)', "between"),
        ),
    ),
    "интервалы": Sheet(
        """
        Интервал наработки, ч |     | Число отказов
        от                    | до  |
        0                     | 100 | 3
        100                   | 200 | 7
        200                   | 300 | 0
        300                   | 400 | 9
        400                   | ∞   | 31
        """,
        '=LIFE_MEAN(LIFE_FIT_GROUPED({0;100;200;300;400},{100;200;300;400;""},{3;7;0;9;31},"weibull"))',
        (
            '=LIFE_MEAN(LIFE_FIT_GROUPED(A3:A7,B3:B7,C3:C7,"weibull"))',
            '=LIFE_MEAN(LIFE_FIT_GROUPED(A1:A7,B1:B7,C1:C7,"weibull"))',
        ),
        merged=("A1:B1", "C1:C2"),
    ),
    "across": Sheet(
        """
        Specimen  | 1   | 2   | 3   | 4   | 5    | 6      | 7      | Mean
        Life, h   | 410 | 655 | 720 | 980 | 1130 | 1500   | 1500   | 985
        Failed?   | yes | yes | yes | yes | yes  | no     | no     |
        """,
        _B10,
        (_b10("A2:H2", "A3:H3"),),
        told=(('=LIFE_BOUND(A2:I2,"weibull","mean",0.9)', "mean"),),
    ),
    "ovens": Sheet(
        """
        T, °C  | Hours | Status
        125    | 2100  | F
               | 3400  | F
               | 4000  | S
        150    | 610   | F
               | 890   | F
               | 1320  | F
        """,
        '=RECORD_VALUE(ALT_FIT({2100;3400;4000;610;890;1320},{125;125;125;150;150;150},"arrhenius_c","weibull",{1;1;0;1;1;1}),"slope_1")',
        told=(
            (
                '=RECORD_VALUE(ALT_FIT(B2:B7,A2:A7,"arrhenius_c","weibull",C2:C7),"slope_1")',
                "blank",
            ),
        ),
        merged=("A2:A4", "A5:A7"),
    ),
    "парк": Sheet(
        """
        Борт. № | Пробег, тыс. км | Событие
        101     | 12.5            | отказ
        101     | 31              | отказ
        101     | 60              | конец наблюдения
        102     | '22,4           | отказ
        102     | 48              | отказ
        102     | 55              | конец наблюдения
        """,
        '=RECORD_VALUE(REPAIR_FIT({12.5;31;60;22.4;48;55},{1;1;0;1;1;0},{1;1;1;2;2;2}),"mtbf")',
        ('=RECORD_VALUE(REPAIR_FIT(B1:B7,C1:C7,A1:A7),"mtbf")',),
        ('=RECORD_VALUE(REPAIR_FIT(пробег,событие,[Борт. №]),"mtbf")',),
    ),
    "summary block": Sheet(
        """
        Reliability demonstration
        Units tested       | 45 pcs
        Failures           | none
        Confidence, %      | 90
        """,
        "=LOWER_P(45,0,0.9)",
        told=(("=LOWER_P(B2,B3,B4)", "45 pcs"),),
    ),
    "sequential log": Sheet(
        """
        Контрольные испытания, план 0,99/0,97
        № отказа | Номер наблюдения | Дата
        1        | 37               | 2024-04-02
        2        | 112              | 2024-04-09
        3        |                  |
        4        |                  |
        """,
        '=RECORD_VALUE(TEST_DECISION(SEQUENTIAL_PLAN(0.99,0.97,0.1,0.1),{37;112},150),"failures")',
        ('=RECORD_VALUE(TEST_DECISION(SEQUENTIAL_PLAN(0.99,0.97,0.1,0.1),B2:B6,150),"failures")',),
        (
            '=RECORD_VALUE(TEST_DECISION(SEQUENTIAL_PLAN(0.99,0.97,0.1,0.1),[номер наблюдения],150),"failures")',
        ),
    ),
    "возвраты": Sheet(
        """
        Рекламации по месяцам
        Месяц выпуска | Отгружено | Месяц рекламации |            |            | Всего
                      |           | 2024-02-01       | 2024-03-01 | 2024-04-01 |
        2024-01-01    | 1000      | 3                | 2          | 6          | 11
        2024-02-01    | '1 400    | -                | 2          | 4          | 6
        2024-03-01    | 1500      | -                | -          | 4          | 4
        Итого         | 3900      | 3                | 4          | 14         | 21
        """,
        "=INDEX(WARRANTY_LIVES({1000;1400;1500},{3,2,6;0,2,4;0,0,4}),3,3)",
        ("=INDEX(WARRANTY_LIVES(B2:B7,A1:F7),3,3)", "=INDEX(WARRANTY_LIVES(B4:B6,C4:E6),3,3)"),
        merged=("A1:F1", "A2:A3", "B2:B3", "C2:E2", "F2:F3"),
    ),
}


def write_sheet(book, name, sheet):
    page = book.add_worksheet(name)
    for area in sheet.merged:
        page.merge_range(area, None, book.add_format())
    for row in sheet.hidden:
        page.set_row(row - 1, None, None, {"hidden": True})
    date = book.add_format({"num_format": "dd.mm.yyyy"})
    for row, line in enumerate(sheet.rows.strip("\n ").split("\n")):
        for column, cell in enumerate(map(str.strip, line.split("|"))):
            if re.fullmatch(r"\d{4}-\d\d-\d\d", cell):
                page.write_datetime(row, column, datetime.date.fromisoformat(cell), date)
            elif re.fullmatch(r"[\d.]+", cell):
                page.write_number(row, column, float(cell))
            elif cell:
                page.write_string(row, column, cell.removeprefix("'"))
    return page


def write_book(path, sheet, formulas=()):
    """The formulas stand in column L."""
    with xlsxwriter.Workbook(path) as book:
        page = write_sheet(book, "Data", sheet)
        for row, formula in enumerate(formulas):
            page.write_formula(30 + row, 11, formula)
    return path

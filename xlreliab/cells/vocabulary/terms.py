"""What a header can name, and the words for it in English and Russian."""

from typing import NamedTuple

from xlreliab.core.text import Text


class Term(NamedTuple):
    """`synonyms` are whole headers, the usual Russian one first.

    `also` are those that a table often has beside the term's own column, so they give way to it.
    `pattern` is searched for in a header that has lost its unit. It tells what a range holds,
    but is too loose to pick a table's column. `symbols` may stand beside the words.
    """

    meaning: Text
    synonyms: tuple[str, ...] = ()
    also: tuple[str, ...] = ()
    pattern: str = ""
    symbols: str = ""


def _words(listed: str) -> tuple[str, ...]:
    return tuple(listed.split(", "))


_NUMBER_OF = r"^(?:total )?(?:number|no\.?|num|count|qty|#|n)(?: of)? "
_NUMBER_OF_RU = r"^(?:общее )?(?:число|количество|кол-во|кол\.?) "
_SERIAL = r"(?:no\.?|nr\.?|num\.?|number|id|#|№)"

TERMS = {
    "name": Term(
        Text("names", "названия"),
        _words("элемент, имя, название, наименование, тип элемента"),
        _words(
            "component, components, component name, part, part name, element, item, unit, "
            "device, module, assembly, компонент, элементы, наименование элемента, изделие, "
            "узел, блок, модуль, деталь, обозначение, type, тип"
        ),
    ),
    "tested": Term(
        Text("numbers of tests", "числа испытаний"),
        _words("испытано, число испытаний, испытаний, количество испытаний"),
        _words(
            "tests, trials, units tested, number tested, no. tested, number of tests, "
            "sample size, кол-во испытаний, объём выборки, объём испытаний"
        ),
        symbols="n",
    ),
    "failed": Term(
        Text("failures", "отказы"),
        _words("отказов, число отказов, количество отказов, failures"),
        _words(
            "fails, units failed, number failed, no. failed, number of failures, "
            "no. of failures, failure count, отказы, отказало, кол-во отказов"
        ),
        r"^(?:fail|failure|broken|defects|defectives|отказ|отказал[ио]?|брак)$",
        symbols="dkmnr",
    ),
    "total_time": Term(
        Text("operating times", "наработки"),
        _words("суммарная наработка, наработка"),
        _words(
            "total operating time, total test time, total hours, unit-hours, device hours, "
            "общая наработка"
        ),
        symbols="stτт",
    ),
    "plan": Term(Text("plans", "планы"), _words("план, план испытаний"), _words("test plan")),
    "p": Term(
        Text("reliabilities", "значения ВБР"),
        _words("ВБР, оценка ВБР, вероятность безотказной работы"),
        _words("reliability, P(t), R(t), надёжность"),
        symbols="prр",
    ),
    "p_lower": Term(
        Text("lower bounds of reliability", "нижние границы ВБР"),
        _words("нижняя граница ВБР, ВБР нижняя"),
    ),
    "rate_upper": Term(
        Text("upper bounds of a rate", "верхние границы интенсивности отказов"),
        _words("верхняя граница интенсивности, верхняя граница интенсивности отказов"),
    ),
    "mttf_lower": Term(
        Text("lower bounds of a mean life", "нижние границы средней наработки"),
        _words("нижняя граница средней наработки"),
    ),
    "rate": Term(
        Text("failure rates", "интенсивности отказов"),
        _words("интенсивность отказов, интенсивность, λ, failure rate"),
        _words("lambda, hazard rate, FR, FIT rate, лямбда, λ0, λэ, λi"),
        symbols="λ",
    ),
    "mttf": Term(
        Text("mean lives", "средние наработки"),
        _words("средняя наработка, средняя наработка до отказа"),
        _words(
            "MTBF, mean life, mean time to failure, mean time between failures, "
            "средняя наработка на отказ, наработка на отказ, Тср"
        ),
        symbols="mtθт",
    ),
    "life": Term(Text("laws of life", "законы"), _words("закон, закон наработки, модель")),
    "true_p": Term(Text("true reliabilities", "истинные ВБР"), _words("истинная ВБР")),
    "subsystem": Term(Text("subsystems", "подсистемы"), _words("подсистема, номер подсистемы")),
    "count": Term(
        Text("numbers of units", "числа изделий"),
        _words("количество, кол-во, число элементов, количество элементов, quantity, qty"),
        _words(
            "counts, pcs, number of elements, number of components, шт, кол, к-во, кол-во элементов"
        ),
        symbols="kmnq",
    ),
    "branches": Term(Text("branches", "ветви"), _words("ветвей, число ветвей, ветви")),
    "copies": Term(
        Text("copies of a subsystem", "числа подсистем"),
        _words("подсистем в группе, число подсистем, копий, копии"),
    ),
    "fails_at": Term(
        Text("failures that stop a subsystem", "числа отказов до отказа подсистемы"),
        _words("отказ при, отказов до отказа подсистемы, число отказов до отказа подсистемы"),
    ),
    "cost": Term(
        Text("costs", "стоимости"),
        _words("стоимость, стоимость испытания, стоимость одного испытания, test cost"),
        _words("cost per test, cost of a test, cost of one test, unit cost, price, цена, затраты"),
        r"\b(?:costs?|price)\b|стоимост|\bцена\b|затрат",
        symbols="cс",
    ),
    "mttr": Term(
        Text("mean times to repair", "средние времена восстановления"),
        _words("среднее время восстановления, время восстановления, mean time to repair"),
        _words("repair time, mean repair time, time to repair, MDT, время ремонта, Тв"),
        symbols="tт",
    ),
    "standby_rate": Term(
        Text("failure rates in standby", "интенсивности отказов в резерве"),
        _words("интенсивность отказов в резерве, интенсивность в резерве, standby failure rate"),
        _words("dormant rate, dormant failure rate, rate in standby, λ в резерве"),
        symbols="λ",
    ),
    "switch_p": Term(
        Text("chances of switching", "вероятности переключения"),
        _words("вероятность переключения, ВБР переключателя, switching probability"),
        _words("switch probability, switch reliability, p switch, Pпер"),
        symbols="psр",
    ),
    # The rest name no column of a table.
    "failure_count": Term(
        Text("numbers of failures", "числа отказов"),
        pattern=rf"{_NUMBER_OF}(?:failures|fails|failed(?: units)?|defect\w*)$|^failure count$|"
        rf"{_NUMBER_OF_RU}(?:отказов|отказавших(?: \w+)?|дефект\w+)$",
    ),
    "survivors": Term(
        Text("units that did not fail", "неотказавшие изделия"),
        pattern=rf"(?:{_NUMBER_OF}|{_NUMBER_OF_RU}|^)(?:survivors|survived|surviving|successes|"
        r"pass(?:ed|es)?|good|suspensions|suspended|censored|at risk|still working|годных|"
        r"исправных|работоспособных|неотказавших|успешных|успехов|без отказов?а?)(?: units| "
        r"изделий| объектов| испытаний)?$",
    ),
    "status": Term(
        Text("a status", "состояния"),
        pattern=r"(?:^| )(?:status|state|статус|состояние)$|^(?:status|статус|состояние)\b|"
        r"^(?:event|censor(?:ing)?|cens|f/s|s/f|pass/fail|событие|цензурирование)$",
    ),
    "time": Term(
        Text("times", "наработки"),
        pattern=r"^(?:(?:test|failure|service|total) )?(?:times?|life|lives|lifetimes?|age|"
        r"duration|mileage)$|^(?:время|наработк[аи]|ресурс|срок службы|пробег|возраст|"
        r"длительность|продолжительность|момент отказа|время отказа|время испытаний)$",
    ),
    # Too vague to be foreign to any argument, but surely a header.
    "timing": Term(
        Text("times", "наработки"),
        pattern=r"\b(?:times?|hours|cycles|moment|observation|life)\b|врем[яе]|наработк|момент|"
        r"наблюдени",
    ),
    "up_time": Term(
        Text("working times", "наработки"),
        pattern=r"\b(?:up ?times?|ttf|(?:operating|running|working|run) ?(?:times?|hours)|"
        r"times? to failure)\b|^(?:up|operating|running|working|работ[аы])$|^наработк[аи]\b|"
        r"^время (?:безотказной )?работы$",
    ),
    "gaps": Term(
        Text("times between failures", "наработки между отказами"),
        pattern=r"\bbetween (?:\w+ )?(?:fail|breakdown|event)|\btbfs?\b|\binter-? ?(?:arrival|"
        r"failure)|\bsince (?:the )?(?:last|previous) fail|^(?:gaps?|intervals?|интервалы?)$|"
        r"между (?:\w+ )?отказ|(?:от|с|после) (?:предыдущего|последнего) отказа",
    ),
    "last_good": Term(
        Text("ages at the last good inspection", "наработки при последнем осмотре без отказа"),
        pattern=r"\blast[ _](?:seen |known )?(?:good|ok|inspect)|\bprevious inspect|"
        r"(?:последн|предыдущ)\w+ (?:осмотр|проверк)|\bисправ[ен]\w* при\b",
    ),
    "edge": Term(
        Text("ends of intervals", "границы интервалов"),
        pattern=r"^(?:from|to|start|end|от|до|начало|конец)$",
    ),
    "entry": Term(
        Text("ages at the start of observation", "наработки к началу наблюдения"),
        pattern=r"^(?:late |age at )?entry(?: age| time)?$|\bstart of observation|"
        r"начал\w+ наблюдени",
    ),
    "stress": Term(
        Text("stresses", "уровни нагрузки"),
        pattern=r"^(?:test )?(?:temp\.?|temperature|stress|voltage|load|humidity|rh|pressure)$|"
        r"^(?:температура|напряжение|нагрузка|влажность|давление)$|°",
    ),
    "down_time": Term(
        Text("repair or idle times", "времена восстановления или простоя"),
        pattern=r"\b(?:down ?times?|m?ttr|(?:repair|idle|outage|restoration) (?:times?|hours|"
        r"duration)|time to (?:repair|restore)|(?:non|not)[ -](?:operating|running|working))\b|"
        r"^(?:down|repairs?|outages?|ремонта?|"
        r"восстановлени[ея]|просто[ийя])$|(?:время|времена|длительность|продолжительность) "
        r"(?:восстановлени|ремонт|просто)",
    ),
    "cumulative": Term(
        Text("running totals", "накопленные суммы"),
        pattern=r"\b(?:cumulative|cum|accumulated|running total|odometer)\b|накопленн|"
        r"нарастающ|с начала",
    ),
    "date": Term(
        Text("dates", "даты"),
        pattern=r"^(?:(?!to )\w+ )?(?:dates?|timestamp)$|^date (?:of|and)\b|^дат[аы]\b",
    ),
    "serial": Term(
        Text("serial numbers", "порядковые или заводские номера"),
        pattern=rf"^(?:serial|s/n|sn|id|index|row)(?: {_SERIAL})?$|^(?:failure|event|record) "
        rf"{_SERIAL}$|\w id$|п/п|^(?:№|номер) (?:отказа|записи|строки)$|"
        r"^(?:зав|инв|сер|поряд)\w*\.? ?(?:№|номер)",
    ),
    "unit_number": Term(
        Text("the units' own numbers", "номера изделий"),
        pattern=rf"^(?!(?:total|cycle|rev|failed|tested|\w+s)\b)[a-z]+ ?(?:no\.|#|№)$|"
        rf"^(?:unit|item|sample|specimen|part|lot|batch|machine|device|test) {_SERIAL}$|"
        r"^(?:№|номер) ?(?!цикл|срабат|включ|интервал|недел|месяц)\w",
    ),
    # A bare "No." heads a count as often as a numbering; the values decide.
    "number": Term(
        Text("the rows' numbers", "номера строк"), pattern=rf"^(?:{_SERIAL}|номер|unit|item)$"
    ),
    "maybe_count": Term(
        Text("numbers of units", "числа изделий"),
        pattern=r"^(?:n|ni|nj|k|m|q|x|number|num|units|amount|multiplicity|число|кратность)$|"
        r"\b(?:count|qty|quantity|pcs|installed|used|per (?:system|unit|board))\b|"
        rf"{_NUMBER_OF}(?:units|parts|items)|кол-во|колич|\bшт\b|в (?:системе|изделии|блоке)",
    ),
    # Numbers that describe a component, and have no bearing on its reliability here.
    "description": Term(
        Text("a description", "описания"),
        pattern=r"\b(?:notes?|comments?|remarks?|descr\w*|cost|price|mass|weight|years?|lot|"
        r"batch|pos|position|ref\w*|page|sheet|drawing|code|p/?n|rev\w*|version|temp\w*|volt\w*|"
        r"current|power|pressure|load|stress|size|length|diameter|rating|value|class|grade|"
        r"category|priority|rank|order|source|supplier|vendor|maker|manufacturer|site|location|"
        r"report|stand|rig|bench|week|month|date|line|time|duration|hours|confidence|passed|"
        r"level|zone|slot|rack|channel|protocol|operator|mission|criticality|severity|rpn|block|"
        r"group|section|area|target|required|planned|remaining|age|speed|torque)\b|^№$|"
        r"уровень|зона|стойка|канал|групп[аы]$|участок|раздел|критичн|требуе|план|остал|"
        r"примеч|коммент|описан|стоимост|цена|масса|\bвес\b|\bгод|партия|\bпоз|лист|чертеж|\bкод|"
        r"шифр|артикул|верси|температур|напряж|\bток\b|мощност|давлен|нагруз|размер|длина|"
        r"диаметр|номинал|класс|категор|источник|поставщик|изготовит|\bцех|протокол|стенд|срок|"
        r"\bгост\b|\bту\b|дата|время|[,(\[] ?(?:k?g|mm|m|k?v|m?a|k?w|°.?|[km]?pa|usd|eur|\$|€|"
        r"к?г|мм|м|к?в|м?а|к?вт|[км]?па|руб\.?)[)\]]?$",
    ),
}

"""The marks of a failure and of a survivor, and what a header makes of 1, Yes and a blank."""

import re
from functools import lru_cache
from typing import Literal

from xlreliab.cells.vocabulary.units import plain_spelling

STATUS_WORDS = {
    "failure": (
        *("отказ", "отказал", "отказало", "отказала", "отк", "F", "fail", "failed"),
        *("broken", "dead", "не годен", "неисправен", "неисправно", "брак", "вышел из строя"),
        *("broke", "fractured", "разрушение", "разрушен", "разрушился", "поломка", "не выдержал"),
    ),
    "survivor": (
        *("без отказа", "не отказал", "не отказало", "нет отказа", "исправен", "исправно"),
        *("работает", "работоспособен", "снят", "снято", "приостановка", "приостановлено"),
        *("цензурирование", "цензурировано", "ценз", "П", "Ц", "S", "C", "survived"),
        *("suspended", "suspension", "censored", "right censored", "running"),
        *("pass", "passed", "OK", "good", "working", "alive", "runout", "susp", "not failed"),
        *("still running", "годен", "в работе", "не отказала", "выдержал", "б/о"),
        *("no failure", "no fail", "did not fail", "unfailed", "in service", "end of test"),
        *("отказов нет", "отказа нет", "без отказов", "снят с испытаний", "снято с испытаний"),
        *("не разрушился", "без разрушения", "в эксплуатации"),
    ),
}
YES_WORDS = ("да", "yes", "y", "д", "x", "+", "✓", "✔", "v", "есть")
NO_WORDS = ("нет", "no", "n", "н")

# `plain` is a header such as "status", under which 1 is a failure only by our own convention.
Marked = Literal["failure", "survivor", "plain"]

_SURVIVORS = (
    r"(?<!un)cens|surviv|\bsusp|run-? ?out|running|working|alive|intact|removed|withdrawn|"
    r"\bpass|success|\bgood\b|\bok\b|in service|\b(?:not?|non|un)[ _-]?fail|^[cs]$|ценз|приостан|"
    r"снят|работает|в работе|в эксплуатации|выдерж|(?:без|не|нет) ?отказ|отказ\w* нет|^[цп]$|"
    r"(?<!не)(?<!не )(?:исправ|работоспособ|годен|годн)"
)
_FAILURES = (
    r"fail|uncens|\bdead\b|death|\bdied\b|broke|fractur|defect|burst|crack|leak|^[fdeδо]$|"
    r"^(?:delta|observed)$|"
    r"\bevents?\b|отказ|^отк$|не ?исправ|не ?годен|брак|разруш|полом|вышел из строя|событие"
)
_NO_FAILURES = r"none|nil|no failures?|нет|не было|нет отказов|отказов нет|без отказов"
_PLAIN = r"status|\bstate\b|\bstat\b|статус|состояни"
_LEGEND_PARTS = r"[,;/()\[\]\n]|(?<=[^\W\d]) (?=[01] ?[=:–—-])"


def says_no_failures(cell: object) -> bool:
    """In place of a number of failures. A dash is not that: it may mean "not known"."""
    return isinstance(cell, str) and bool(re.fullmatch(_NO_FAILURES, plain_spelling(cell[:40])))


@lru_cache(maxsize=256)
def marked_by_one(header: str) -> Marked | None:
    """What 1 or Yes means under a header, if it says. A legend, "1 = failed", has the last word."""
    text = plain_spelling(header[:200]).replace("_", " ")
    for part in re.split(_LEGEND_PARTS, text):
        digits = re.findall(r"\b[01]\b", part)
        named = _named(re.sub(r"\b[01]\b|[=:–—-]", " ", part).strip())
        if len(digits) == 1 and named is not None:
            return "failure" if (named == "failure") == (digits == ["1"]) else "survivor"
    if re.fullmatch(r"(?:f|fail|failed) ?(?:/| or ) ?(?:[sc]|susp)", text):
        return "plain"
    if re.search(_SURVIVORS, text) and _names_both(text):
        return None
    return _named(text.strip(" ?.:")) or ("plain" if re.search(_PLAIN, text) else None)


def _named(words: str) -> Marked | None:
    if re.search(_SURVIVORS, words):
        return "survivor"
    return "failure" if re.search(_FAILURES, words) else None


def _names_both(text: str) -> bool:
    """As "Pass/Fail" does."""
    return {"failure", "survivor"} <= {_named(part.strip()) for part in re.split(r"/| or ", text)}

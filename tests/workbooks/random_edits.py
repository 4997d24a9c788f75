"""Seeded edits of a template in Calc. After each, its verdict is the onlooker's, or there is none.

XLRELIAB_EDITS=10 makes ten times as many edits, in both languages.
"""

import contextlib
import os
import random
from collections import Counter

from pytest import approx

from tests.workbooks.onlooker import LOGS, Onlooker, UnclearError, is_header, judged

LENGTH = int(os.environ.get("XLRELIAB_EDITS", "1"))
VERDICTS = (
    ("No verdict", "Заключения нет"),
    ("REQUIREMENT DEMONSTRATED", "ACCEPT", "ENOUGH", "ТРЕБОВАНИЕ ПОДТВ", "ПРИЁМКА", "ЗАПАСА ДОСТ"),
    ("REQUIREMENT NOT", "REJECT", "TOO FEW", "ТРЕБОВАНИЕ НЕ", "БРАКОВКА", "ЗАПАС МАЛ"),
    ("CONTINUE", "ПРОДОЛЖАТЬ"),
)
_FIGURES = {
    "warranty": "expected",
    "system-test-plan": "total_cost",
    "combined-plans": "typed_true_beta",
    "observation-plan": "nun_mean_exact",
}


class User:
    """Each edit is a method. One that only fills cells returns them, so it can be taken back."""

    def __init__(self, form, onlooker, rng):
        self.form, self.onlooker, self.rng = form, onlooker, rng
        self.view = onlooker.look()
        self._example = self._data()
        self._names = iter(range(1000))

    def retype_input(self):
        deciding = ("required", "so_far", "failures", "confidence", "error", "reject_level")
        value, at = self._input(deciding)
        factor = self.rng.choice((0.01, 0.3, 0.7, 1.4))
        if value < 1:
            changed = 1 - (1 - value) * factor if value > 0.5 else value * max(factor, 0.7)
            return at, [[value - 0.005 if value in (0.97, 0.98) and factor > 1 else changed]]
        return at, [[round(value * max(factor, 0.7) + 2)]]

    def blank_input(self):
        return self._input()[1], [[None]]

    def cut_input_aside(self):
        value, at = self._input()
        row = at._replace(column=0, width=at.column + 2) if self.rng.random() < 0.3 else at
        self.form.cut_and_paste(row, at.at(self.rng.choice((0, 90)), 14))
        self.form.write(at, [[value * 1.001 if value % 1 else value + 1]])

    def insert_row_on_the_page(self):
        at = self._input()[1].at(self.rng.randint(0, 12))._replace(column=0)
        self.form.insert(at)
        if self.rng.random() < 0.4:
            self.form.write(at, [["More", None, 3]])

    def delete_input_row(self):
        self.form.delete(self._input()[1])

    def cut_input_row(self):
        at = self._input()[1]
        self.form.cut_and_paste(at.whole_rows, at.at(120).whole_rows)

    def copy_input_row(self):
        (_, source), (_, target) = self._input(), self._input()
        row = self.form.seen(source.sheet)[source.row][: source.column + 1]
        self.form.write(target._replace(column=0), [row])

    def insert_row(self):
        at = self._row(self.rng.choice([*self.view.rows, max(self.view.rows) + 1]))
        self.form.insert(at)
        self.form.write(at, [self._new_row(at.row)])

    def add_row(self):
        row = max(self.view.rows) + self.rng.randint(1, 2)
        return self._row(row), [self._new_row(row)]

    def delete_rows(self):
        self.form.delete(self._row(self._data_row())._replace(height=self.rng.randint(1, 2)))

    def sort_rows(self):
        top, width = min(self._data_rows()), len(self.onlooker.header)
        body = self._row(top).at(0, 0, max(self.view.rows) - top + 1, width)
        self.form.sort(body, self.rng.randrange(width), self.rng.random() < 0.6)

    def cut_and_paste_rows(self):
        first, width = self._data_row(), len(self.onlooker.header)
        cut = self._row(first).at(0, 0, max(self.view.rows) - first + 1, width)
        to = cut.at(self.rng.choice((1, 1, 2, 9)), self.rng.choice((0, 0, 0, 1, width)))
        if self.rng.random() < 0.3:
            cut, to = cut.whole_rows, to.whole_rows
        self.form.cut_and_paste(cut, to)

    def paste_over_the_header(self):
        return self._pasted(0, [])

    def paste_with_own_header(self):
        header = self.onlooker.header
        if self.onlooker.table in ("times", "failure_times"):
            header = ["Time to failure", *header[1:]]
        return self._pasted(self.rng.randint(0, 1), [header])

    def paste_beside(self):
        column = [[self.rng.randint(2, 900)] for _ in self.view.rows]
        return self.view.corner.at(0, len(self.onlooker.header) + self.rng.randint(0, 2)), column

    def fill_past_the_end(self):
        top = self.view.end - 2
        return self._row(top), [self._new_row(top + n) for n in range(self.rng.randint(1, 4))]

    def leave_a_blank(self):
        column = self.rng.randrange(len(self.onlooker.header))
        return self._row(self._data_row()).at(0, column), [[None]]

    def _input(self, among=None):
        return self.rng.choice(
            [
                (value, at)
                for name, (value, at) in self.view.inputs.items()
                if isinstance(value, float) and (among is None or name in among)
            ]
        )

    def _row(self, number):
        return self.view.corner._replace(row=number)

    def _data_rows(self):
        return [number for number, row in self.view.rows.items() if not is_header(row)]

    def _data_row(self):
        return self.rng.choice(self._data_rows())

    def _data(self):
        return [self.view.rows[number] for number in self._data_rows()]

    def _new_row(self, number):
        """Like its neighbour above, so that a log stays in order."""
        above = [self.view.rows[r] for r in self._data_rows() if r < number]
        row = list(above[-1] if above else self._example[0])
        if self.onlooker.table in LOGS and isinstance(row[0], float):
            row[0] += (1 if row[0] > 9 else 0.001) * (1 if above else -1)
        elif isinstance(row[0], str):
            row[0] = f"N{next(self._names)}"
        return row

    def _pasted(self, top, header):
        """Fewer rows, and blanks over what is left of the old ones."""
        rows = [*header, *self._data()[: max(1, len(self._data()) - self.rng.randint(0, 1))]]
        left = max(self.view.rows) + 1 - self.view.corner.row - top - len(rows)
        return self.view.corner.at(top), rows + [[None] * len(rows[0])] * left

    @property
    def can_go_on(self):
        has_inputs = any(isinstance(value, float) for value, _ in self.view.inputs.values())
        return has_inputs and (not self.onlooker.table or len(self._data()) > 0)


OF_INPUTS = [
    *[User.retype_input] * 3,
    *(User.blank_input, User.cut_input_aside, User.insert_row_on_the_page),
    *(User.delete_input_row, User.cut_input_row, User.copy_input_row),
]
OF_TABLES = [
    *(User.insert_row, User.add_row, User.delete_rows, User.sort_rows, User.cut_and_paste_rows) * 2,
    *(User.paste_over_the_header, User.paste_with_own_header, User.paste_beside),
    *(User.fill_past_the_end, User.leave_a_blank),
]


def _shuffled_again_and_again(edits, rng):
    while True:
        yield from rng.sample(edits, len(edits))


def edited_at_random(opened, template, names, steps):
    """How often each edit left each verdict: by its number, 0 for none, None for plain results."""
    rng, tally = random.Random(11), Counter()
    decks = {
        has_table: _shuffled_again_and_again(OF_INPUTS + OF_TABLES * has_table, rng)
        for has_table in (False, True)
    }
    for language in ("en", "ru")[: 1 + (LENGTH > 1)]:
        for name in names:
            form, book = opened(name, language), template(name, language)
            user, story = User(form, Onlooker(form, book), rng), [name, language]
            for _ in range(steps * LENGTH // (1 + (LENGTH > 1))):
                edit = next(decks[bool(user.onlooker.table)])
                story.append(edit.__name__)
                tally[edit.__name__, _step(user, name, book, edit, story)] += 1
    return tally


def _step(user, name, book, edit, story):
    """An edit that costs the verdict is taken back, so the next starts from a sound page."""
    form, cells = user.form, edit(user)
    with form.trying(*cells) if cells else contextlib.nullcontext():
        user.view = user.onlooker.look()
        verdict = _checked_verdict(form, name, book, user.view, story)
    if cells and verdict != 0:
        form.write(*cells)
    user.view = user.onlooker.look()
    if form["doubts"] != "" or not user.can_go_on:
        form.reopen()
        user.view = user.onlooker.look()
        del story[2:]
    return verdict


def _checked_verdict(form, name, book, view, story):
    if "verdict" in book.names:
        shown = form.value("verdict")
        verdict = next((n for n, texts in enumerate(VERDICTS) if str(shown).startswith(texts)), 0)
    else:
        verdict = None if form["doubts"] == "" else 0
    if verdict == 0:
        assert form["doubts"] != "", story
        return verdict
    try:
        figures, right = judged(name, view)
    except UnclearError:
        # A page without a verdict has no green to withhold: it must show no figure instead.
        assert verdict is None, (story, view)
        assert not isinstance(form.value(_FIGURES[name]), float), (story, view)
        return 0
    assert verdict == right, (story, view)
    shown = {key: form.value(key) for key in figures}
    assert {k: v for k, v in shown.items() if v is not None} == approx(
        {key: figures[key] for key in figures if shown[key] is not None}
    ), (story, view)
    return verdict


def assert_fair_share(tally):
    """A template that never gave a verdict would pass every comparison."""
    given = sum(count for (_, verdict), count in tally.items() if verdict != 0)
    assert given >= 0.35 * tally.total(), tally
    assert {0, 1, 2} <= {verdict for _, verdict in tally}, tally

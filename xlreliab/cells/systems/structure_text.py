"""Reading a structure text such as `series(pump, parallel(2*valve))`."""

import re
from collections import Counter
from collections.abc import Callable
from typing import NamedTuple

from xlreliab.cells.values import quoted
from xlreliab.core.errors import InputError
from xlreliab.core.system import limits
from xlreliab.core.system.structure.blocks import (
    PLAIN_NAME,
    Block,
    Kind,
    Node,
    Part,
    Unit,
    as_text,
    places,
)
from xlreliab.core.text import Text

_KEYWORDS: dict[Kind, tuple[str, ...]] = {
    "series": ("последовательно", "послед", "посл"),
    "parallel": ("параллельно", "паралл", "пар"),
    "kofn": ("kизn", "кизн", "k_of_n", "k-of-n"),
    "standby": ("замещение", "ненагруженный"),
}
_KINDS = {word: kind for kind, words in _KEYWORDS.items() for word in (kind, *words)}
_TOKEN = re.compile(
    rf"""(?P<word>{PLAIN_NAME.pattern})|(?P<mark>[(),;*×#])"""
    r"""|(?P<quoted>"(?:[^"]|"")*+"|'[^']*+'|«[^«»]*+»|[“„][^“”„]*+[”“])|(?P<stray>\S)"""
)
_SAME_MARKS = {";": ",", "×": "*"}


class _Token(NamedTuple):
    sort: str  # word, quoted, end, or the mark itself
    text: str
    position: int


def parse_structure(text: str, resolve: Callable[[str], str] = str) -> Node:
    """`resolve` turns a name as typed into the name of its type, or refuses it."""
    if len(text) > limits.MAX_TEXT_LENGTH:
        raise limits.too_large(
            f"the text is longer than the limit of {limits.MAX_TEXT_LENGTH} characters",
            f"текст длиннее предела в {limits.MAX_TEXT_LENGTH} знаков",
        )
    return _Parser(text, resolve).whole()


def in_both_languages(node: Node) -> Text:
    """A structure's text, which the parser reads back in either language."""
    russian = {kind: words[0] for kind, words in _KEYWORDS.items()}
    return Text(as_text(node), as_text(node, russian, "; "))


def check_unit_count(node: Node) -> None:
    if sum(copies for _, copies in places(node)) > limits.MAX_UNITS:
        raise limits.too_large(
            f"the copies multiply to more than the limit of {limits.MAX_UNITS:.0e} units",
            f"с учётом копий число элементов больше предела {limits.MAX_UNITS:.0e}",
        )


def _error(token: _Token, en: str, ru: str) -> InputError:
    at = token.position
    return InputError(f"position {at}: {en}", f"позиция {at}: {ru}", "structure", code="#VALUE!")


def _unexpected(token: _Token, en: str, ru: str) -> InputError:
    if token.sort == "end":
        return _error(token, f"{en} is expected, but the text ends", f"нужно: {ru}, а текст кончен")
    found = quoted(token.text)
    return _error(token, f"{en} is expected, not {found}", f"нужно: {ru}, а стоит {found}")


class _Parser:
    def __init__(self, text: str, resolve: Callable[[str], str]) -> None:
        self._matches = _TOKEN.finditer(text)
        self._end = _Token("end", "", len(text.rstrip()) + 1)
        self._resolve = resolve
        self._parts = 0
        self._bare: set[str] = set()
        self._tagged: set[str] = set()
        self._shared: list[Unit] = []
        self._copied: list[tuple[_Token, int, int]] = []  # each n*block: its span of _shared
        self._next = self._read()

    def whole(self) -> Node:
        first = self._next
        node, copies = self._part(0)
        if self._next.sort != "end":
            raise _unexpected(self._next, "the end of the text", "конец текста")
        if copies > 1:
            raise _error(
                first,
                "copies must stand inside series(...) or parallel(...)",
                "копии должны стоять внутри последовательно(...) или параллельно(...)",
            )
        check_unit_count(node)
        self._check_copied_blocks()
        return node

    def _read(self) -> _Token:
        match = next(self._matches, None)
        if match is None:
            return self._end
        text, sort, position = match[0], match.lastgroup or "", match.start() + 1
        if sort == "stray":
            token = _Token(sort, text, position)
            raise _error(token, "this quotation mark has no pair", "у этой кавычки нет пары")
        if sort == "quoted":
            text = (text[1:-1].replace('""', '"') if text[0] == '"' else text[1:-1]).strip()
        return _Token(_SAME_MARKS.get(text, text) if sort == "mark" else sort, text, position)

    def _take(self) -> _Token:
        token, self._next = self._next, self._read()
        return token

    def _skip(self, mark: str) -> bool:
        return self._next.sort == mark and bool(self._take())

    def _part(self, depth: int) -> Part:
        self._parts += 1
        if self._parts > limits.MAX_PARTS:
            raise limits.too_large(
                f"the text has more than the limit of {limits.MAX_PARTS} names and blocks",
                f"число имён и блоков в тексте больше предела {limits.MAX_PARTS}",
            )
        first = token = self._take()
        counted = first.sort == "word" and self._skip("*")
        copies = self._number(first, limits.MAX_COPIES) if counted else 1
        if counted:
            token = self._take()
        if token.sort not in ("word", "quoted") or not token.text:
            raise _unexpected(token, "a name or a block", "имя или блок")
        if token.sort == "quoted" or not self._skip("("):
            return self._unit(token, counted, copies), copies
        shared_before = len(self._shared)
        block = self._block(token, depth + 1)
        if copies > 1 and len(self._shared) > shared_before:
            self._copied.append((first, shared_before, len(self._shared)))
        return block, copies

    def _number(self, token: _Token, most: int) -> int:
        digits = token.text
        whole = token.sort == "word" and digits.isascii() and digits.isdigit() and len(digits) < 20
        if not whole or not 1 <= int(digits) <= most:
            raise _unexpected(
                token, f"a whole number from 1 to {most}", f"целое число от 1 до {most}"
            )
        return int(digits)

    def _name(self, token: _Token) -> str:
        try:
            return self._resolve(token.text)
        except InputError:
            if token.sort != "word" or self._next.sort != "word":
                raise
            whole = quoted(f"{token.text} {self._next.text}")
            raise _error(
                token,
                f"a name with spaces needs quotes, as in {whole}",
                f"имя с пробелами пишут в кавычках, например {whole}",
            ) from None

    def _unit(self, token: _Token, counted: bool, copies: int) -> Unit:
        name, tag = self._name(token), ""
        if self._skip("#"):
            label = self._take()
            if label.sort != "word":
                raise _unexpected(label, "the unit's number", "номер элемента")
            tag = label.text.casefold().lstrip("0") or "0"
        short = token.text[:30]
        if tag and copies > 1:
            raise _error(
                token,
                f"{short}#{tag[:9]} is one unit and has no copies; write {copies}*{short}",
                f"{short}#{tag[:9]} — один элемент, у него нет копий; напишите {copies}*{short}",
            )
        bare = not tag and not counted
        if ((bare or tag) and name in self._bare) or (bare and name in self._tagged):
            raise _error(
                token,
                f"{quoted(name)} is used twice, which is ambiguous: write 1*{short} for separate "
                f"units, or {short}#1 in each place for one shared unit",
                f"{quoted(name)} встречается дважды, это неоднозначно: напишите 1*{short} для "
                f"разных элементов или {short}#1 в каждом месте для одного общего",
            )
        if bare:
            self._bare.add(name)
        if tag:
            self._tagged.add(name)
            self._shared.append(Unit(name, tag))
        return Unit(name, tag)

    def _block(self, word: _Token, depth: int) -> Block:
        kind = _KINDS.get(word.text.casefold())
        if kind is None:
            raise _unexpected(
                word,
                "series, parallel, kofn or standby",
                "последовательно, параллельно, kизn или замещение",
            )
        if depth > limits.MAX_DEPTH:
            raise limits.too_large(
                f"blocks are nested deeper than the limit of {limits.MAX_DEPTH}",
                f"вложенность блоков больше предела {limits.MAX_DEPTH}",
            )
        need, shared_before = 0, len(self._shared)
        if kind == "kofn":
            need = self._number(self._take(), limits.MAX_COPIES)
            if not self._skip(","):
                raise _unexpected(self._next, "a comma after k", "запятая после k")
        parts = [self._part(depth)]
        while self._skip(","):
            parts.append(self._part(depth))
        if self._next.sort == "word":
            raise _unexpected(
                self._next,
                'a comma or ")" (a name with spaces takes quotes)',
                'запятая или ")" (имя с пробелами берут в кавычки)',
            )
        if not self._skip(")"):
            raise _unexpected(self._next, 'a comma or ")"', 'запятая или ")"')
        block = Block(kind, tuple(parts), need)
        self._check_block(word, block, len(self._shared) > shared_before)
        return block

    def _check_block(self, word: _Token, block: Block, holds_shared: bool) -> None:
        if block.need > block.size:
            raise _error(
                word,
                f"kofn needs {block.need} working parts, but has only {block.size}",
                f"в блоке kизn должны работать {block.need} частей, а их всего {block.size}",
            )
        if block.kind == "kofn" and block.size > limits.MAX_COPIES:
            raise _error(
                word,
                f"kofn has more than the limit of {limits.MAX_COPIES} parts",
                f"число частей в блоке kизn больше предела {limits.MAX_COPIES}",
            )
        if block.kind == "standby" and holds_shared:
            raise _error(
                word,
                "a unit in standby waits switched off, so it cannot be a shared unit (#)",
                "элемент ненагруженного резерва выключен и не может быть общим (#)",
            )

    def _check_copied_blocks(self) -> None:
        """In 2*bridge the marks may mean two bridges, or one bridge twice."""
        everywhere = Counter(self._shared)
        for token, start, end in self._copied:
            for unit, uses in Counter(self._shared[start:end]).items():
                if 1 < uses == everywhere[unit]:
                    name = quoted(f"{unit.name}#{unit.tag}")
                    raise _error(
                        token,
                        f"it is unclear whether these copies share {name}: write each copy "
                        "out, with its own numbers after # if it has its own units",
                        f"неясно, общий ли {name} для этих копий: выпишите каждую копию, "
                        "со своими номерами после #, если элементы у неё свои",
                    )

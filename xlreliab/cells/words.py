"""Options, headers and keys as people type them."""

from collections.abc import Iterable, Mapping

DASHES = ("-", "–", "—", "−")
_LOOK_ALIKES = str.maketrans("авеёкмнорстух", "abeekmhopctyx", "[](){}_-–—.'\"«»\ufeff\u200b")


def fold(text: str) -> str:
    """A word without case, spaces, brackets and the Cyrillic twins of Latin letters."""
    return "".join(text.casefold().translate(_LOOK_ALIKES).split())


def spellings(synonyms: Mapping[str, Iterable[str]]) -> dict[str, str]:
    """Every folded spelling, with the name that it stands for."""
    names: dict[str, str] = {}
    for name, others in synonyms.items():
        for spelling in (name, *others):
            if names.setdefault(fold(spelling), name) != name:
                raise ValueError(f"{spelling!r} would mean two things")
    return names


def nearest(word: str, known: Iterable[str], cutoff: float = 0.6) -> str | None:
    """The known word that `word` most likely is a slip for."""
    import difflib  # only bad input pays for it

    matches = difflib.get_close_matches(word[:100], list(known), n=1, cutoff=cutoff)
    return matches[0] if matches else None

"""How a page cites the source that has no designation."""

from xlreliab.core.text import Text


def lectures(en: str, ru: str) -> Text:
    return Text(
        f"Reliability of Technical Systems (lectures, Samara, 2008), {en}",
        f"«Надёжность технических систем» (курс лекций, Самара, 2008), {ru}",
    )

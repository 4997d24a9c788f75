"""Rows as a log has them: a time and a status, the last good inspection, and the age at entry."""

import numpy as np

from xlreliab.core.arrays import Bools, Floats
from xlreliab.core.errors import InputError
from xlreliab.core.life.sample import Sample, check_times, grouped_sample, life_sample
from xlreliab.core.text import figure


def logged_sample(
    times: Floats,
    failed: Bools | None = None,
    counts: Floats | None = None,
    last_good: Floats | None = None,
    entry: Floats | None = None,
    stresses: Floats | None = None,
) -> Sample:
    """A failure came after `last_good` and by its time; with a NaN there, exactly at its time."""
    plain = life_sample(times, failed, counts)
    if last_good is None and entry is None and stresses is None:
        return plain
    failed = np.ones(len(times), bool) if failed is None else failed
    counts = np.ones(len(times)) if counts is None else counts
    start = times
    if last_good is not None:
        given = ~np.isnan(last_good) & (counts > 0)
        _check_last_good(np.where(given, last_good, 0.0), times, failed)
        start = np.where(given & failed, last_good, times)
    if entry is not None:  # a unit that failed as it entered was at risk at that moment
        entry = np.where(
            failed & (start == times) & (entry == times), np.nextafter(entry, 0), entry
        )
    return grouped_sample(start, np.where(failed, times, np.inf), counts, entry, stresses)


def _check_last_good(last_good: Floats, times: Floats, failed: Bools) -> None:
    check_times(last_good, "last_good")
    # A survivor may repeat its own time, or hold the 0 that a spreadsheet makes of a blank.
    bad = (last_good > times) | (~failed & (last_good > 0) & (last_good < times))
    if not bad.any():
        return
    row = int(bad.argmax())
    good, time = figure(last_good[row]), figure(times[row])
    if failed[row]:
        raise InputError(
            f"the unit cannot be good at {good}, as it had failed by {time}; "
            "check the order of the columns",
            f"изделие не могло быть исправно при {good}: оно отказало не позже {time}; "
            "проверьте порядок столбцов",
            "last_good",
            row,
        )
    raise InputError(
        f"a survivor was last seen good at its own time, {time}, not at {good}; leave the cell "
        "blank, or mark the row as a failure",
        f"неотказавшее изделие в последний раз было исправно при своей наработке {time}, а не при "
        f"{good}; оставьте ячейку пустой или отметьте в строке отказ",
        "last_good",
        row,
    )

"""What equal failure times say about how the times were rounded.

The step need not be even: times may keep two digits, or be the days of inspections. A time with
few failures between two with many, such as one exact time among rounded ones, marks no step.
"""

from collections.abc import Iterator
from dataclasses import replace
from typing import Literal

import numpy as np

from xlreliab.core.arrays import Bools, Floats
from xlreliab.core.life.sample import Sample

# At inspections the failures are rounded up, but the survivors' times are exact.
Reading = Literal["nearest", "inspections", "up", "down"]
READINGS: tuple[Reading, ...] = ("nearest", "inspections", "up", "down")

_LEAST_HEAP, _LIGHTER, _REACH = 4, 3, 0.75  # a heap claims lighter times within 3/4 of its step
_NEIGHBOURS = 5  # the smallest gap among so many is the step; of the two sides, the coarser counts
_FIRST_MARK = 1.25  # in steps: a mark this near 0 also took what would have been rounded to 0


def has_ties(sample: Sample) -> bool:
    """Whether some failures are equal, though not all."""
    counts = sample.merged.failed
    return len(counts) > 1 and bool(counts.max() > 1)


def companions(sample: Sample) -> float:
    """How many others share an exact failure's time, on average."""
    counts = sample.merged.failed
    return float(np.sum(counts * (counts - 1)) / max(counts.sum(), 1))


def local_steps(sample: Sample) -> Floats:
    """The step of the rounding at each of the merged failure times; 0 without ties."""
    merged = sample.merged
    steps = np.zeros(len(merged.failed))
    if has_ties(merged):
        marks = _marks(merged.failed_at, merged.failed)
        gaps = np.pad(np.diff(merged.failed_at[marks]), _NEIGHBOURS, constant_values=np.inf)
        least = np.lib.stride_tricks.sliding_window_view(gaps, _NEIGHBOURS).min(axis=1)
        sides = np.array([least[:-_NEIGHBOURS], least[_NEIGHBOURS:]])
        steps[marks] = np.where(sides < np.inf, sides, 0).max(axis=0)
    return steps


def unrounded(sample: Sample, reading: Reading, is_coarse: bool) -> Sample:
    """The sample with each tie as failures within its step of the rounding.

    The test may have stopped anywhere within the last step, so it is taken to end before that.
    """
    sample = sample.merged
    if not has_ties(sample):
        return sample
    times, counts = sample.failed_at, sample.failed
    marks = _marks(times, counts)
    start, end = times.copy(), times.copy()
    start[marks], end[marks] = _cells(times[marks], reading)
    if not is_coarse:  # many steps are empty, so the next time may be several steps away
        half = local_steps(sample) / 2
        start, end = np.maximum(start, times - half), np.minimum(end, times + half)
    tied = marks & (counts > 1)
    tied |= marks & np.convolve(tied, [1, 1, 1])[1:-1].astype(bool)  # the thin ends of a grid
    survived_to = sample.survived_to
    if reading in ("up", "down"):
        at = np.minimum(np.searchsorted(times, survived_to), len(times) - 1)
        survived_to = np.where(times[at] == survived_to, (start[at] + end[at]) / 2, survived_to)
    whole = replace(
        sample,
        survived_to=survived_to,
        failed_at=times[~tied],
        failed=counts[~tied],
        start=np.append(sample.start, start[tied]),
        end=np.append(sample.end, end[tied]),
        within=np.append(sample.within, counts[tied]),
    )
    last, stop = np.flatnonzero(marks)[-1], sample.survived_to.max(initial=0)
    if times[-1] <= stop and (stop < end[last] or stop == times[last]) and not len(sample.within):
        return _stopped_at(whole, float(start[last]))
    return whole


def _stopped_at(sample: Sample, stop: float) -> Sample:
    exact, between = sample.failed_at < stop, sample.end <= stop
    later = sample.failed[~exact].sum() + sample.within[~between].sum()
    return Sample(
        sample.failed_at[exact],
        sample.failed[exact],
        np.append(np.minimum(sample.survived_to, stop), stop),
        np.append(sample.survived, later),
        sample.start[between],
        sample.end[between],
        sample.within[between],
        np.minimum(sample.entered_at, stop),
        sample.entered,
    ).merged


def _cells(marks: Floats, reading: Reading) -> tuple[Floats, Floats]:
    first_step, last_step = marks[1] - marks[0], marks[-1] - marks[-2]
    fence = np.concatenate([[marks[0] - first_step], marks, [marks[-1] + last_step]])
    below, above = fence[:-1], fence[1:]
    edges = {"nearest": (below + above) / 2, "inspections": below, "up": below, "down": above}[
        reading
    ]
    if marks[0] <= _FIRST_MARK * first_step:
        edges[0] = 0
    return edges[:-1], edges[1:]


def _marks(times: Floats, counts: Floats) -> Bools:
    """Which of the rising times are marks of the rounding. At least two are."""
    marks = np.ones(len(times), bool)
    second = np.partition(counts, -2)[-2]
    for heaps, weight in _heaps(counts):
        is_peer = counts >= max(min(weight / _LIGHTER, second), 2)
        peers, at = times[is_peer], times[heaps]
        if len(peers) < 2:
            continue
        gaps = np.concatenate([[np.inf], np.diff(peers), [np.inf]])
        reach = _REACH * np.minimum(gaps[:-1], gaps[1:])[np.searchsorted(peers, at)]
        begun, ended = (
            np.bincount(np.searchsorted(times, at + way * reach), minlength=len(times) + 1)
            for way in (-1, 1)
        )
        marks &= is_peer | (np.cumsum(begun - ended)[:-1] == 0)
    return marks


def _heaps(counts: Floats) -> Iterator[tuple[Bools, float]]:
    """The heavy times by octaves of their counts, each with its least count."""
    octaves = 2 ** np.floor(np.log2(counts))
    for weight in np.unique(octaves[counts >= _LEAST_HEAP]).tolist():
        yield octaves == weight, weight

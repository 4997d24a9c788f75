"""Barndorff-Nielsen's r* = r + ln(q/r)/r: the likelihood ratio's signed root, corrected.

q measures the way from the estimate in the canonical parameter φ of the exponential family that
touches the model at the data. Where every unit left at a failure, φ is Fraser and Reid's, from the
way that the times move with the parameters. Otherwise it is Severini's, from the units' scores.
"""

from collections.abc import Callable
from dataclasses import replace
from functools import cached_property

import numpy as np

from xlreliab.core.arrays import Floats, Ints
from xlreliab.core.life.bounds.fisher import Peak
from xlreliab.core.life.bounds.gauge import Gauge
from xlreliab.core.life.bounds.profile import TOLERANCE, Held, Profile
from xlreliab.core.life.likelihood import Likelihood
from xlreliab.core.life.sample import Sample, Stresses

# Parameters along the last axis, to φ along the last axis.
Canonical = Callable[[Floats], Floats]

_STEP = 1e-4
_LEAST_SHARE = 1e-7  # of the information, that the scores must show in every direction
_NEAR = 0.2  # in standard errors: nearer the estimate, ln(q/r)/r is lost in rounding
_MOST_BEND = 2.0  # a first guess is stretched or shrunk by at most this
_DRIFT = 0.5  # the correction may leave its central value by this share of r, so r* keeps rising


def canonical(peak: Peak) -> Canonical | None:
    """φ, scaled to move as the parameters do at the estimate; None if the rows are too few."""
    if left_at_failures(peak.surface.data) and (phi := _scaled(peak, _by_times(peak))):
        return phi
    counts, scores = _counts(peak.surface.data), _slopes(peak.surface.unit_terms, peak.best)
    shares = np.linalg.solve(peak.information, np.einsum("ir,jr,r->ij", scores, scores, counts))
    if not np.isfinite(shares).all() or np.linalg.eigvals(shares).real.min() < _LEAST_SHARE:
        return None
    return _scaled(peak, _weighted(peak.surface.unit_terms, peak.best, scores * counts))


def left_at_failures(data: Sample) -> bool:
    """Whether all times are exact, and each survivor left when a unit at its own stress failed."""
    if len(data.within) or len(data.entered):
        return False
    if data.stresses is None:
        return data.stopped_at_failures
    failures = np.column_stack([data.failed_at, data.stresses.failed]).tolist()
    survivors = np.column_stack([data.survived_to, data.stresses.survived]).tolist()
    return set(map(tuple, survivors)) <= set(map(tuple, failures))


class Corrected:
    """r* along a profile."""

    def __init__(self, profile: Profile, phi: Canonical) -> None:
        self._profile, self._phi = profile, phi
        self._last_trial: tuple[Floats, Held, Floats] | None = None

    @cached_property
    def gauge(self) -> Gauge:
        """By r*."""
        plain = self._profile.gauge
        return replace(plain, deviate=self._deviate, lead=self._lead)

    def at_bound(self, score: Floats) -> tuple[Held, Floats]:
        """Of a single target, with the correction. The search's last trial is mostly that close."""
        last, error = self._last_trial, self._profile.error
        if last is None or not abs(last[0] - score) < TOLERANCE * error:
            self._deviate(score, np.zeros(1, np.int64))
        assert self._last_trial is not None
        return self._last_trial[1:]

    def _lead(self, level: float) -> Floats:
        """Where r is taken as s/(1 − bend·s), for a score s errors from the estimate."""
        centre, tilt, bend = self._centre
        root = (level - centre) / (1 + tilt)
        return np.asarray(root / np.clip(1 + bend * root, 1 / _MOST_BEND, _MOST_BEND))

    def correction(self, held: Held, scores: Floats, which: Ints) -> Floats:
        """r* − r. Where the others have no maximum, it keeps its central value."""
        centre, tilt, _ = (part[which] for part in self._centre)
        room = _DRIFT * np.abs(held.root)
        own = np.clip(self._own(held, scores, which), centre - room, centre + room)
        near = np.abs(scores - self._profile.middle[which]) < _NEAR * self._profile.error[which]
        return np.where(near, centre + tilt * held.root, np.where(np.isnan(own), centre, own))

    def _deviate(self, scores: Floats, which: Ints) -> Floats:
        held = self._profile.hold(scores, which)
        correction = self.correction(held, scores, which)
        self._last_trial = scores, held, correction
        return held.root + correction

    @cached_property
    def _centre(self) -> tuple[Floats, Floats, Floats]:
        """From a point on either side of the estimate: the correction, its slope, and r's bend."""
        profile, count = self._profile, len(self._profile.middle)
        which = np.tile(np.arange(count), 2)
        scores = profile.middle[which] + np.repeat([-_NEAR, _NEAR], count) * profile.error[which]
        held = profile.hold(scores, which)
        own, root = self._own(held, scores, which).reshape(2, -1), held.root.reshape(2, -1)
        tilt = np.clip((own[1] - own[0]) / (root[1] - root[0]), -_DRIFT, _DRIFT)
        centre = (own - tilt * root).mean(axis=0)
        sound, bend = np.isfinite(centre), root.mean(axis=0) / _NEAR**2
        return np.where(sound, centre, 0.0), np.where(sound, tilt, 0.0), np.where(sound, bend, 0.0)

    def _own(self, held: Held, scores: Floats, which: Ints) -> Floats:
        profile, count = self._profile, held.others.shape[1]
        steps = _STEP * np.concatenate([np.zeros((1, count)), np.eye(count), -np.eye(count)])
        phi = self._phi(profile.parameters(held.others + steps[:, None], scores, which))
        tangents = list((phi[1 : count + 1] - phi[count + 1 :]) / (2 * _STEP))
        tangents.insert(profile.settled, profile.sense * phi[0])
        q = np.linalg.det(np.stack(tangents, axis=-1))
        q *= np.sqrt(np.linalg.det(profile.peak.information) / held.curvature)
        return np.where(held.found, np.log(np.maximum(q / held.root, 0)) / held.root, np.nan)


def _counts(data: Sample) -> Floats:
    return np.concatenate([data.failed, data.survived, data.within])


def _slopes(f: Callable[[Floats], Floats], point: Floats) -> Floats:
    """A row for each parameter."""
    steps = _STEP * np.eye(len(point))
    return (f(point + steps) - f(point - steps)) / (2 * _STEP)


def _weighted(terms: Callable[[Floats], Floats], best: Floats, weights: Floats) -> Canonical:
    at_best = terms(best)
    return lambda free: np.einsum("...r,ir->...i", terms(free) - at_best, weights)


def _scaled(peak: Peak, phi: Canonical) -> Canonical | None:
    slopes = _slopes(phi, peak.best)
    if not np.isfinite(slopes).all() or np.linalg.matrix_rank(slopes) < len(slopes):
        return None
    inverse = np.linalg.inv(slopes)
    return lambda free: phi(free) @ inverse


def _by_times(peak: Peak) -> Canonical:
    """The likelihood's slope as each time moves so that its P stays the same."""
    surface, data, nothing = peak.surface, peak.surface.data, np.empty(0)
    step = _STEP * min(1.0, float(np.exp(-surface.whole(peak.best)[0])))
    stresses = data.stresses
    if stresses is not None:
        none = stresses.within
        stresses = Stresses(none, np.concatenate(stresses[:2]), none, none)
    times = np.concatenate([data.failed_at, data.survived_to])
    alive = replace(surface, data=Sample(nothing, nothing, times, _counts(data), stresses=stresses))
    moves = _slopes(alive.unit_terms, peak.best) / _along_x(alive, step)(peak.best)
    return _weighted(_along_x(surface, step), peak.best, moves * _counts(data))


def _along_x(surface: Likelihood, step: float) -> Callable[[Floats], Floats]:
    data = surface.data
    later, earlier = (
        replace(
            surface,
            data=replace(data, failed_at=data.failed_at + by, survived_to=data.survived_to + by),
        )
        for by in (step, -step)
    )
    return lambda free: (later.unit_terms(free) - earlier.unit_terms(free)) / (2 * step)

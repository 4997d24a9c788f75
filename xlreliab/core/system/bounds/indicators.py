"""Other indicators from P(τ), for a system with an exponential life (RD 50-476-84, App. 8)."""

import numpy as np

from xlreliab.core.arrays import Floats, Numbers


def failure_rate(p: Numbers, mission_time: Numbers) -> Floats:
    """Λ = −ln P / τ."""
    return np.asarray(np.abs(np.log(p)) / mission_time)


def mean_life(p: Numbers, mission_time: Numbers) -> Floats:
    """T = −τ / ln P."""
    return np.asarray(mission_time / np.abs(np.log(p)))


def gamma_life(p: Numbers, mission_time: Numbers, gamma: Numbers) -> Floats:
    """The time that the share `gamma` of systems outlast."""
    return np.asarray(mean_life(p, mission_time) * -np.log(gamma))


def availability(p: Numbers, mission_time: Numbers, repair_time: Numbers) -> Floats:
    """In the steady state, with this mean time to repair."""
    return np.asarray(1 / (1 + repair_time / mean_life(p, mission_time)))

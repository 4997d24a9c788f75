"""The laws of time to failure (lectures, Table 5 and topic 3.3), and the one table of their names.

A law is one class. Code outside this package asks the class, and never tests a law's name.
"""

from xlreliab.core.laws.base import Law, LifeModel
from xlreliab.core.laws.gamma import Gamma
from xlreliab.core.laws.normal import Lognormal, Normal
from xlreliab.core.laws.truncated_normal import TruncatedNormal
from xlreliab.core.laws.weibull import Exponential, Exponential2, Rayleigh, Weibull, Weibull3

__all__ = ["LAWS", "Law", "LifeModel"]

LAWS: dict[str, type[LifeModel]] = {
    kind.law: kind
    for kind in (
        Exponential,
        Exponential2,
        Normal,
        TruncatedNormal,
        Lognormal,
        Weibull,
        Weibull3,
        Gamma,
        Rayleigh,
    )
}

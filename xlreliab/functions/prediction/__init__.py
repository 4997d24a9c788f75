"""Prediction and redundancy (lectures, sections 1–2)."""

from xlreliab.functions.prediction import availability, standby, systems

__all__ = ["availability", "standby", "systems"]

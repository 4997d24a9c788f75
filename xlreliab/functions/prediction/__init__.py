"""Prediction and redundancy (lectures, sections 1–2)."""

from xlreliab.functions.prediction import availability, repaired, standby, systems

__all__ = ["availability", "repaired", "standby", "systems"]

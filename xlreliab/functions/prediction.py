"""Prediction and redundancy."""

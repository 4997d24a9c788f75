"""Accelerated life tests: ln(life) = intercept + Σ slope·x + σ·Z, where x comes from a stress."""

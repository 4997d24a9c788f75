"""Life data: samples, their likelihood, and the fits, bounds and tests that rest on it."""

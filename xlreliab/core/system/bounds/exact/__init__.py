"""Buehler's exact bound: the worst system that could plausibly do as well in the tests."""

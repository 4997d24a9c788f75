"""The template of an accelerated test."""

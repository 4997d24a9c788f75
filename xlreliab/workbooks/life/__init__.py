"""The template for life data."""

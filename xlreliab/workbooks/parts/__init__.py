"""The layout parts that every template is made of."""

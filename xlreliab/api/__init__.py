"""The worksheet functions as Python functions, generated from their declarations."""

"""The one vocabulary of headers, units and status words, for ranges, tables and data files.

Its patterns are compiled when first used, since most calls hold no text.
"""

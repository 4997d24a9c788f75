"""Runs inside LibreOffice, in its own Python: the standard library and UNO only.

The builder copies this package into the .oxt as `xlreliab_calc`, beside a `config.json`.
"""

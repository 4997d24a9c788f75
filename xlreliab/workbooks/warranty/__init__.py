"""The template of warranty returns and their forecast."""

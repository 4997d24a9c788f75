"""A template for each scheme of RD 50-476-84."""

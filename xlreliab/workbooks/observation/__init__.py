"""The template for planning observations by GOST 17510-79."""

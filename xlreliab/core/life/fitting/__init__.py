"""Point estimates of a law."""

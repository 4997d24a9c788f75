"""The reliability block diagram of a structure."""

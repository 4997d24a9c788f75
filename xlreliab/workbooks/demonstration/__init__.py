"""The cheapest tests of components that demonstrate a system's reliability."""

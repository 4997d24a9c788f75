"""Life data: nine laws of time to failure, their fits, bounds, tests and plots."""

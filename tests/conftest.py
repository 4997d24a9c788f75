import ctypes
import gc
import os

from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=50,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")

# The first process to need Wine's desktop starts it, and it would hold a child's pipes open.
if "XLRELIAB_WINE" in os.environ:
    ctypes.windll.user32.GetDesktopWindow()


def pytest_collection_finish():
    """Otherwise every full collection of garbage walks through the thousands of tests."""
    gc.collect()
    gc.freeze()

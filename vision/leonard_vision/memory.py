"""Give freed memory back to the system."""

import ctypes
import sys


def release_freed() -> None:
    """glibc keeps what each thread has freed, so the peaks of successive steps would add up."""
    if sys.platform == "linux" and (trim := getattr(ctypes.CDLL(None), "malloc_trim", None)):
        trim(0)

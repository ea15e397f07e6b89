"""A job that goes wrong on cue. It has a module of its own so that workers can import it."""

import os
import signal
import time
from pathlib import Path

from leonard.batch.job import Job


class FaultyJob(Job):
    """The input's name says what happens. A fault that comes once leaves its process's id."""

    def run(self, source, progress=None, folder=""):
        path = Path(folder, source)
        mark = path.with_suffix(".pid")
        if path.stem in ("crash_once", "stall_once") and not mark.exists():
            path.with_suffix(".new").write_text(str(os.getpid()))
            path.with_suffix(".new").rename(mark)
            if path.stem == "stall_once":
                time.sleep(120)
            os.kill(os.getpid(), signal.SIGKILL)
        if path.stem == "crash":
            os.kill(os.getpid(), signal.SIGKILL)
        if path.stem == "bug":
            raise ZeroDivisionError("a fault of ours")
        return super().run(source, progress, folder)

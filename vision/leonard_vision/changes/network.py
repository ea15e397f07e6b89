"""Run the space-time network."""

from pathlib import Path

import numpy as np

from leonard_vision.changes.channels import Channels
from leonard_vision.features.key_frames import Floats

PADDING = 3  # copies of the first and last key frames, as in training


class Network:
    def __init__(self, path: Path) -> None:
        import onnxruntime  # slow to import

        options = onnxruntime.SessionOptions()
        options.intra_op_num_threads = 1
        options.log_severity_level = 3
        # Otherwise memory is planned, and kept, for each length of window.
        options.enable_mem_pattern = False
        self._session = onnxruntime.InferenceSession(path, options, ["CPUExecutionProvider"])

    def __call__(self, channels: Channels) -> Floats:
        padded = np.pad(channels, [(PADDING, PADDING), (0, 0), (0, 0), (0, 0)], "edge")
        (maps,) = self._session.run(None, {"channels": padded.astype(np.float32)})
        return np.asarray(maps[PADDING:-PADDING])

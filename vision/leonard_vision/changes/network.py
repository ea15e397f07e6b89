"""Run the space-time network."""

from pathlib import Path

import numpy as np

from leonard_vision.changes.channels import Channels, mirrored, reversed_in_time
from leonard_vision.changes.maps import FALLS, mirrored_maps, reversed_maps
from leonard_vision.features.key_frames import Floats

PADDING = 3  # copies of the first and last key frames, as in training


class Network:
    def __init__(self, path: Path, quick: bool = False) -> None:
        """If `quick`, it sees the film only as it is, which takes a quarter of the time."""
        import onnxruntime  # slow to import

        self._quick = quick
        options = onnxruntime.SessionOptions()
        options.intra_op_num_threads = 1
        options.log_severity_level = 3
        # Otherwise memory is planned, and kept, for each length of window.
        options.enable_mem_pattern = False
        self._session = onnxruntime.InferenceSession(path, options, ["CPUExecutionProvider"])

    def __call__(self, channels: Channels) -> Floats:
        """The mean over the film as it is, mirrored, backwards, and both."""
        padded = np.pad(channels, [(PADDING, PADDING), (0, 0), (0, 0), (0, 0)], "edge")
        if self._quick:
            return self._run(padded)[PADDING:-PADDING]
        forwards, backwards = map(self._either_hand, (padded, reversed_in_time(padded)))
        maps = (forwards + reversed_maps(backwards)) / 2
        maps[..., FALLS] = forwards[..., FALLS]  # nothing falls upwards
        return maps[PADDING:-PADDING]

    def _either_hand(self, channels: Channels) -> Floats:
        return (self._run(channels) + mirrored_maps(self._run(mirrored(channels)))) / 2

    def _run(self, channels: Channels) -> Floats:
        return np.asarray(self._session.run(None, {"channels": channels.astype(np.float32)})[0])

"""Write the mean of some networks as the ONNX file that users run."""

from collections.abc import Sequence
from pathlib import Path

import torch
from torch import Tensor, nn

from leonard_vision.changes.maps import FALLS, OUTPUTS
from training.network import CHANNELS, Network
from training.symmetry import turned

VIEWS = ((False, False), (True, True), (True, False), (False, True))
"""Whether the film is mirrored, and whether it runs backwards. Each has errors of its own."""


class _Ensemble(nn.Module):
    def __init__(self, networks: Sequence[Network], passes: int) -> None:
        super().__init__()
        passed = [networks[number * len(networks) // passes] for number in range(passes)]
        views = [VIEWS[number % len(VIEWS)] for number in range(passes)]
        self.members = nn.ModuleList(map(turned, passed, *zip(*views, strict=True)))
        shares = torch.ones(passes, OUTPUTS)
        shares[[backwards for _, backwards in views], FALLS] = 0  # nothing falls upwards
        self.shares = shares / shares.sum(0)

    def forward(self, channels: Tensor) -> Tensor:
        total = torch.zeros(OUTPUTS)
        for member, share in zip(self.members, self.shares, strict=True):
            total = total + member(channels[None])[0] * share
        return total


def export(networks: Sequence[Network], passes: int, path: Path) -> None:
    """The passes are shared among the networks. It takes any number of keys, rows and columns."""
    axes = {0: "keys", 1: "rows", 2: "columns"}
    torch.onnx.export(
        _Ensemble(networks, passes).eval(),
        (torch.zeros(4, 5, 6, CHANNELS),),
        str(path),
        input_names=["channels"],
        output_names=["maps"],
        dynamic_axes={"channels": axes, "maps": axes},
        opset_version=17,
        dynamo=False,
    )

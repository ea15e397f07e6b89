"""The space-time network, in PyTorch. Users run it from an ONNX file."""

import torch
from torch import Tensor, nn

from leonard_vision.changes.channels import ONE_WAY, SHARED
from leonard_vision.changes.maps import HEAT, OUTPUTS

CHANNELS = SHARED + 2 * ONE_WAY
WIDTH = 32
DILATIONS = ((1, 1), (2, 2), (1, 4), (3, 1), (2, 3), (1, 1))  # of each block, in space and in time


class Convolution(nn.Module):
    """Its weights are a matrix, as the Muon optimiser needs. Channels come last."""

    def __init__(self, kernel: tuple[int, int], dilation: int) -> None:
        super().__init__()
        self.kernel, self.dilation = kernel, dilation
        inputs = WIDTH * kernel[0] * kernel[1]
        self.matrix = nn.Parameter(torch.randn(WIDTH, inputs) * (0.3 / inputs) ** 0.5)

    def flip(self, axis: int) -> None:
        """Reverse the kernel along one of its two axes."""
        self.matrix[:] = self.matrix.view(WIDTH, *self.kernel, WIDTH).flip(axis + 1).flatten(1)

    def forward(self, x: Tensor) -> Tensor:
        weights = self.matrix.view(WIDTH, *self.kernel, WIDTH).permute(0, 3, 1, 2)
        padding = tuple(self.dilation * (side // 2) for side in self.kernel)
        return nn.functional.conv2d(x, weights, padding=padding, dilation=self.dilation)


class Block(nn.Module):
    """A convolution in space, and then one in time. Axes are batch, time, row, column, channel."""

    def __init__(self, space: int, time: int) -> None:
        super().__init__()
        self.space, self.time = Convolution((3, 3), space), Convolution((3, 1), time)
        self.norm = nn.BatchNorm2d(WIDTH)

    def forward(self, x: Tensor) -> Tensor:
        inner = self.norm(self.space(x.flatten(0, 1).permute(0, 3, 1, 2))).relu_()
        inner = inner.permute(0, 2, 3, 1).reshape(x.shape[0], x.shape[1], -1, WIDTH)
        change: Tensor = self.time(inner.permute(0, 3, 1, 2)).permute(0, 2, 3, 1).reshape(x.shape)
        return x + change


class Network(nn.Sequential):
    def __init__(self) -> None:
        last = nn.Linear(WIDTH, OUTPUTS)
        last.bias.data[: len(HEAT)] = -6  # changes are rare
        first = nn.Linear(CHANNELS, 2 * WIDTH), nn.ReLU(True), nn.Linear(2 * WIDTH, WIDTH)
        super().__init__(*first, *(Block(*pair) for pair in DILATIONS), nn.ReLU(), last)

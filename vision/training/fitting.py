"""Train one space-time network."""

from collections.abc import Sequence

import torch
from torch import Tensor
from torch.nn import functional

from leonard_vision.changes import maps
from leonard_vision.changes.channels import COMPONENTS
from training.crops import Crops, Recipe
from training.examples import Example
from training.network import CHANNELS, Network

PATCHES = 1024  # in one key frame of all the crops of a batch
LEARNING_RATE, WEIGHT_DECAY = 5e-3, 0.1
WARM_UP, COOL_DOWN = 50, 0.7  # steps, and a share of all steps
# Offsets that are added to a whole crop keep the network from knowing a room by its features.
CHANNEL_NOISE, COMPONENT_NOISE, COMPONENTS_DROPPED = 0.14, 0.35, 0.3
EASY_WEIGHT = 0.05  # of a patch whose heat is already right, beside one that is wholly wrong
DETAIL_WEIGHT = 0.3  # of the other outputs, beside the heat


def train_network(examples: Sequence[Example], recipe: Recipe, seed: int) -> Network:
    torch.manual_seed(seed)
    torch.set_flush_denormal(True)
    crops, network = Crops(examples, recipe, seed), Network()
    *matrices, last = (one for one in network.parameters() if one.ndim == 2)
    others = [last, *(one for one in network.parameters() if one.ndim != 2)]
    # Muon reaches the same loss as Adam in far fewer steps, but suits only the inner matrices.
    optimisers: tuple[torch.optim.Optimizer, ...] = (
        torch.optim.Muon(matrices, LEARNING_RATE, WEIGHT_DECAY, adjust_lr_fn="match_rms_adamw"),
        torch.optim.AdamW(others, LEARNING_RATE, weight_decay=0, fused=True),
    )
    for step in range(recipe.steps):
        channels, wanted, weights = map(torch.from_numpy, crops.batch(PATCHES // recipe.side**2))
        with torch.autocast("cpu", torch.bfloat16):
            outputs = network(_noisy(channels.bfloat16()))
        crops.note_errors(_excess(outputs.detach(), wanted, weights).numpy())
        network.zero_grad()
        torch.autograd.backward(_loss(outputs.float(), wanted, weights))
        torch.nn.utils.clip_grad_norm_(network.parameters(), 2)
        for optimiser in optimisers:
            share = min((step + 1) / WARM_UP, 1, (1 - step / recipe.steps) / COOL_DOWN)
            optimiser.param_groups[0]["lr"] = LEARNING_RATE * share
            optimiser.step()
    return network.eval()


def _noisy(channels: Tensor) -> Tensor:
    shape = len(channels), 1, 1, 1, CHANNELS
    is_component = torch.arange(CHANNELS) < COMPONENTS
    noise = torch.randn(shape) * torch.where(is_component, COMPONENT_NOISE, CHANNEL_NOISE)
    kept = torch.rand(shape) >= is_component * COMPONENTS_DROPPED
    return torch.addcmul((noise * kept).bfloat16(), channels, kept.bfloat16())


def _excess(outputs: Tensor, wanted: Tensor, weights: Tensor) -> Tensor:
    """The heat that is too much at each place. Near an event, a little too much is no error."""
    heat = slice(len(maps.HEAT))
    excess = outputs[..., heat].float().sigmoid() - 2 * wanted[..., heat]
    return (excess * weights[..., heat]).amax(-1)


def _loss(outputs: Tensor, wanted: Tensor, weights: Tensor) -> Tensor:
    heat = len(maps.HEAT)
    odds, target = outputs[..., :heat].contiguous(), wanted[..., :heat].contiguous()
    hardness = (odds.detach().sigmoid() - target).abs() + EASY_WEIGHT
    loss = functional.binary_cross_entropy_with_logits(
        odds, target, hardness * weights[..., :heat], reduction="sum"
    )
    near = weights[..., heat:].amax(-1) > 1e-3
    outputs, wanted, weights = outputs[near], wanted[near], weights[near]
    columns = torch.arange(maps.OUTPUTS)
    details = torch.where(
        (columns >= maps.OFFSET.start) & (columns < maps.LOG_SIDES.stop),
        functional.smooth_l1_loss(outputs, wanted, reduction="none", beta=0.2),
        functional.binary_cross_entropy_with_logits(outputs, wanted, reduction="none"),
    )
    return (loss + DETAIL_WEIGHT * (details * weights)[:, heat:].sum()) / (10 * len(odds))

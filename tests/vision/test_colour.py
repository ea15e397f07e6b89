import numpy as np
import pytest

from leonard_vision import colour


def pixels(*rgb):
    return colour.from_bgr(np.full((1, 9, 3), rgb[::-1], np.uint8))[0]


@pytest.mark.parametrize(
    ("name", "rgb"),
    [
        ("red", (200, 30, 30)),
        ("red", (90, 15, 20)),
        ("orange", (240, 120, 20)),
        ("yellow", (230, 210, 40)),
        ("yellow", (140, 120, 20)),
        ("green", (40, 150, 60)),
        ("green", (140, 190, 150)),
        ("blue", (30, 80, 200)),
        ("blue", (20, 25, 70)),
        ("blue", (130, 180, 230)),
        ("purple", (120, 50, 160)),
        ("pink", (240, 140, 190)),
        ("brown", (150, 110, 70)),
        ("white", (235, 232, 225)),
        ("grey", (120, 120, 125)),
        ("black", (25, 22, 28)),
    ],
)
def test_colours_have_their_everyday_names(name, rgb):
    assert colour.name_of(pixels(*rgb)) == name


def test_a_shadow_is_a_smaller_change_than_another_paint():
    wood, shaded, orange = pixels(200, 160, 110), pixels(130, 104, 72), pixels(230, 140, 50)
    assert colour.distance(wood, shaded).max() < colour.distance(wood, orange).min() / 3

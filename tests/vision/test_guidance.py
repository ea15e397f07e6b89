"""Warnings about footage, and the settings by which a user helps."""

import re

import cv2
import numpy as np
import pytest

from leonard import InputError
from tests.vision.cartoon import (
    BLUE,
    HEIGHT,
    MOVE,
    RED,
    SKIN,
    START,
    WIDTH,
    Cartoon,
    along,
    box,
    handling,
    names,
    watch,
    with_posters,
)


def marked(name, point, frame=0):
    return f'[[object]]\nname = "{name}"\npoint = {list(point)}\nframe = {frame}\n'


def test_no_agent(tmp_path):
    result = watch(tmp_path, Cartoon(skin=None).pictures())
    assert result.events == ()
    assert result.warnings[0] == "no hand or gripper was found; a settings file can mark it"


def test_a_panning_camera_gives_the_events_and_a_warning(tmp_path):
    pictures = []
    for frame, picture in enumerate(Cartoon().pictures()):
        pan = np.array([[1, 0, 0.8 * frame - 50], [0, 1, 0]])
        pictures.append(
            cv2.warpAffine(
                with_posters(picture), pan, (WIDTH, HEIGHT), borderMode=cv2.BORDER_REFLECT
            )
        )
    result = watch(tmp_path, pictures)
    assert handling(result) == MOVE
    assert result.warnings[0].startswith("the camera moves in frames")


def hand_held(aim, seed):
    """The cartoon in a room of its own, from a camera that sways about its aim."""
    blots = np.random.default_rng(seed).integers(0, (WIDTH, 50, 120), (50, 3)).tolist()
    for frame, picture in enumerate(Cartoon().pictures()):
        for x, y, grey in blots:
            box(picture, (x, y if y < 35 else y + 180), (30 + grey,) * 3, 7, 7)
        sway = np.array([[1, 0, aim + 8 * np.sin(frame / 60)], [0, 1, 2 * np.sin(frame / 7)]])
        yield cv2.warpAffine(picture, sway, (WIDTH, HEIGHT), borderMode=cv2.BORDER_REPLICATE)


def test_hand_held_takes_joined_by_a_fade_are_each_read(tmp_path):
    first, second = list(hand_held(-20, seed=1)), list(hand_held(25, seed=2))
    fade = [cv2.addWeighted(first[-1], 1 - t, second[0], t, 0) for t in np.linspace(0, 1, 12)]
    result = watch(tmp_path, first + fade + 15 * second[:1] + second)
    # A fade is no cut, so the things of the second take are taken for new ones.
    assert [tuple(word.removesuffix("_2") for word in one) for one in handling(result)] == 2 * MOVE


def test_a_camera_that_swings_into_place_loses_only_the_swing(tmp_path):
    take = list(hand_held(0, seed=1))
    swing = [np.roll(take[0], 5 * left, axis=1) for left in range(24, 0, -1)]
    result = watch(tmp_path, swing + 15 * take[:1] + take)
    assert handling(result) == MOVE
    assert re.match(r"the camera moves in frames \d-2\d,", result.warnings[0])


def test_a_view_from_above_gets_an_answer_or_a_doubt(tmp_path):
    pictures = []
    for frame in range(100):
        picture = np.full((HEIGHT, WIDTH, 3), 190, np.uint8)
        x, y = along(frame, (35, 100, 170), (65, 200, 70))
        box(picture, (250, 150), BLUE)
        box(picture, (x, y), RED)
        x, y = along(
            frame,
            (5, 100, 280),
            (30, 100, 170),
            (35, 100, 170),
            (65, 200, 70),
            (72, 200, 70),
            (95, 200, 280),
        )
        cv2.line(picture, (x, y + 26), (x - 30, y + 400), SKIN, 28)
        pictures.append(picture)
    result = watch(tmp_path, pictures)
    # From above, this may be a lift or a slide.
    doubt = any(warning.startswith("red may have been lifted") for warning in result.warnings)
    assert doubt or [event[1:3] for event in handling(result)][:1] == [("hand", "red")]


def test_objects_are_named_by_a_point_or_a_colour(tmp_path):
    settings = marked("lid", START) + '[[object]]\nname = "jar"\ncolour = "#1e50c8"\n'
    assert handling(watch(tmp_path, Cartoon().pictures(), settings)) == [
        ("pick_up", "hand", "lid", "green"),
        ("put_down", "hand", "lid", "jar"),
    ]


def test_a_point_finds_what_is_too_faint(tmp_path):
    pictures = Cartoon().pictures()[:40]
    for picture in pictures:
        box(picture, (280, 175), (240, 240, 240))
    assert names(watch(tmp_path, pictures)) == {"red", "green", "blue", "hand"}
    assert "chalk" in names(watch(tmp_path, pictures, marked("chalk", (280, 175))))


def test_the_agent_is_named_by_a_point(tmp_path):
    settings = marked("robot", (START[0], START[1] - 30), 34) + "agent = true\n"
    result = watch(tmp_path, Cartoon().pictures(), settings)
    assert handling(result) == [(verb, "robot", *rest) for verb, _, *rest in MOVE]


def test_a_crop_leaves_out_the_rest_and_keeps_the_coordinates(tmp_path):
    other = Cartoon(bands=[(30, 210, 230)]).pictures()
    halves = [np.hstack(pair) for pair in zip(other, Cartoon().pictures(), strict=True)]
    result = watch(tmp_path, halves, f"crop = [{WIDTH}, 0, {WIDTH}, {HEIGHT}]")
    assert (handling(result), names(result)) == (MOVE, {"red", "green", "blue", "hand"})
    (red,) = (track for track in result.tracks.objects if track.name == "red")
    corners = red.polygons[0]
    middle = (corners.min(axis=0) + corners.max(axis=0)) / 2
    assert middle == pytest.approx((WIDTH + START[0], START[1]), abs=2)


def test_a_colour_that_nothing_has(tmp_path):
    settings = '[[object]]\nname = "plum"\ncolour = "purple"\n'
    result = watch(tmp_path, Cartoon().pictures()[:40], settings)
    assert result.warnings == ("nothing was found for 'plum', which the settings name",)


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        ("crop = [100, 0, 320, 240]", "the crop reaches outside its 320x240 frames"),
        (marked("lid", (400, 10)), "the point that marks 'lid' is outside the picture"),
        (marked("lid", (160, 40)), "no object stands out at the point that marks 'lid'"),
        (marked("lid", START, 99), "'lid' is marked in frame 99, of 5 frames"),
    ],
)
def test_settings_that_do_not_fit_the_movie(tmp_path, settings, cause):
    with pytest.raises(InputError, match=rf"movie\.mp4: {cause}"):
        watch(tmp_path, Cartoon().pictures()[:5], settings)

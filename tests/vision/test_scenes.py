"""One act, filmed in many ways, must give the same events."""

import cv2
import numpy as np
import pytest
from PIL import Image

import leonard
from leonard_vision.video.decoding import Movie
from leonard_vision.video.view import View
from tests.vision.cartoon import (
    FRAMES,
    HEIGHT,
    LAND,
    LIFT,
    MOVE,
    RED,
    WIDTH,
    Cartoon,
    box,
    handling,
    names,
    watch,
    with_posters,
)

YELLOW, WHITE, WOOD = (30, 210, 230), (250, 250, 250), (110, 165, 205)


@pytest.mark.parametrize("features", ["learned", "colour"])
def test_events_are_at_their_frames(tmp_path, features):
    result = watch(tmp_path, Cartoon().pictures(), features=features)
    cores = {event.verb: event.core for event in result.events}
    assert handling(result) == MOVE
    assert cores["pick_up"][1] == pytest.approx(LIFT, abs=4)
    assert cores["put_down"][0] == pytest.approx(LAND, abs=4)
    assert names(result) == {"red", "green", "blue", "hand"}
    assert result.warnings == ()


@pytest.mark.parametrize(
    "cartoon",
    [
        pytest.param(Cartoon(arm=False), id="a hand with no arm"),
        pytest.param(Cartoon(fist=True), id="a fist that hides its load"),
        pytest.param(Cartoon(skin=(130, 130, 130)), id="a grey gripper like a shadow"),
        pytest.param(Cartoon(skin=(25, 25, 25), wall=(60, 60, 60)), id="black on dark"),
        pytest.param(Cartoon(skin=(245, 245, 245)), id="white on light"),
    ],
)
def test_any_agent_is_found(tmp_path, cartoon):
    assert handling(watch(tmp_path, cartoon.pictures())) == MOVE


@pytest.mark.parametrize(
    ("bands", "name"),
    [([WHITE], "white"), ([(20, 20, 20)], "black"), ([WOOD], "brown"), ([RED, RED, YELLOW], "red")],
)
def test_whatever_is_carried_is_one_object(tmp_path, bands, name):
    result = watch(tmp_path, Cartoon(bands=bands, skin=(200, 120, 200)).pictures())
    assert handling(result) == [(verb, agent, name, other) for verb, agent, _, other in MOVE]


@pytest.mark.parametrize(("goal", "name"), [(WHITE, "white"), ((70, 70, 70), "grey")])
def test_so_is_what_it_is_put_on(tmp_path, goal, name):
    events = handling(watch(tmp_path, Cartoon(goal=goal).pictures()))
    assert events == [MOVE[0], ("put_down", "hand", "red", name)]


def test_things_of_one_colour_keep_their_names(tmp_path):
    picked, put = handling(watch(tmp_path, Cartoon(origin=RED, goal=RED).pictures()))
    assert (picked[0], put[0], picked[2]) == ("pick_up", "put_down", put[2])
    assert {picked[2], picked[3], put[3]} == {"red", "red_2", "red_3"}


def test_a_coloured_link_of_the_arm_is_no_object(tmp_path):
    cartoon = Cartoon(skin=(60, 60, 60))
    pictures = cartoon.pictures()
    for frame, picture in enumerate(pictures):
        x, y = cartoon.grip(frame)
        box(picture, (x - 7, y - 68), (20, 120, 240), 28, 34)
    result = watch(tmp_path, pictures)
    assert (handling(result), names(result)) == (MOVE, {"red", "green", "blue", "hand"})


def test_the_shadow_of_a_pausing_hand_is_no_object(tmp_path):
    pictures = Cartoon().pictures()
    for frame in range(25, 100):
        left = 150 - 4 * max(30 - frame, frame - 70, 0)
        cv2.ellipse(pictures[frame], (left, 222), (24, 9), 0, 0, 360, (72, 75, 79), -1)
    result = watch(tmp_path, pictures)
    assert (handling(result), names(result)) == (MOVE, {"red", "green", "blue", "hand"})


def test_black_bars_are_cut_away(tmp_path):
    pictures = [np.pad(picture, [(0, 0), (200, 200), (0, 0)]) for picture in Cartoon().pictures()]
    assert handling(watch(tmp_path, pictures)) == MOVE
    view = View.of(Movie(tmp_path / "movie.mp4"), None)
    assert (view.left / view.scale_x, view.size[0] / view.scale_x) == pytest.approx(
        (200, WIDTH), abs=10
    )


def test_the_dots_of_a_gif_are_no_motion(tmp_path):
    random, path = np.random.default_rng(0), tmp_path / "movie.gif"
    first, *rest = (
        Image.fromarray(
            picture[..., ::-1] + random.integers(0, 3, picture.shape, np.uint8)
        ).convert("P")
        for picture in Cartoon().pictures()[::3]
    )
    first.save(path, save_all=True, append_images=rest, duration=100)
    assert handling(leonard.recognize(path)) == MOVE


def test_shake_and_drifting_exposure_change_nothing(tmp_path):
    pictures = []
    for frame, picture in enumerate(Cartoon().pictures()):
        shift = np.array([[1, 0, 3 * np.sin(frame / 5)], [0, 1, 2 * np.sin(frame / 7)]])
        moved = cv2.warpAffine(
            with_posters(picture), shift, (WIDTH, HEIGHT), borderMode=cv2.BORDER_REPLICATE
        )
        pictures.append(cv2.convertScaleAbs(moved, alpha=1 - 0.3 * frame / FRAMES))
    result = watch(tmp_path, pictures)
    assert (handling(result), result.warnings) == (MOVE, ())


def test_a_cut_to_another_room_starts_afresh(tmp_path):
    result = watch(tmp_path, Cartoon().pictures() + Cartoon(wall=(90, 70, 60)).pictures())
    assert handling(result) == 2 * MOVE
    assert result.tracks.cuts == pytest.approx((FRAMES,), abs=1)


def test_one_thing_moved_again_and_again_keeps_its_name(tmp_path):
    there = Cartoon().pictures()
    result = watch(tmp_path, 4 * (there + there[::-1]))
    back = [("pick_up", "hand", "red", "blue"), ("put_down", "hand", "red", "green")]
    assert handling(result) == 4 * (MOVE + back)
    assert result.tracks.cuts == ()

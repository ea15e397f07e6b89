"""Ultralytics and Label Studio, whose shapes need the movie's size."""

from math import cos, pi, sin

import pytest

from tests.inputs import scene
from tests.inputs.reading import bounds, read, read_with_warnings, refusal, roles
from tests.inputs.scene import label_studio_key as key
from tests.inputs.scene import save
from tests.report import scenes

BOX = "0 0.5 0.5 0.1 0.25"
PIXELS = [90, 60, 110, 100]


@pytest.fixture(scope="module")
def movie(tmp_path_factory):
    return scene.write_movie(tmp_path_factory.mktemp("movie") / "clip.mp4", frames=9)


def boxes(tracks):
    (track,) = tracks.objects
    return [*map(bounds, track.polygons)]


@pytest.mark.parametrize("write", [scene.write_ultralytics, scene.write_label_studio])
def test_without_the_movie_it_is_asked_for(write, tmp_path):
    assert refusal(write(tmp_path)).endswith("name the movie with --movie")


def test_yolo_writes_no_file_for_an_empty_frame_and_no_id_before_it_tracks(tmp_path, movie):
    for frame, ending in ((2, "0.4"), (3, "0.9 5"), (5, "0.9 5")):
        save(tmp_path / f"clip_{frame}.txt", f"{BOX} {ending}\n")
    tracks, warnings = read_with_warnings(tmp_path, movie=movie)
    assert ([*roles(tracks)], boxes(tracks)) == (["object_5"], [None, None, PIXELS, None, PIXELS])
    assert ["clip_2.txt:1: left out 1 detection" in warning for warning in warnings] == [True]


def test_a_yolo_pose_gives_its_box(tmp_path, movie):
    save(tmp_path / "clip_1.txt", f"{BOX} {'0.1 0.2 0.9 ' * 17}3")
    assert boxes(read(tmp_path, movie=movie)) == [PIXELS]


def test_yolo_refusals(tmp_path, movie):
    save(tmp_path / "a_1.txt", f"{BOX} 1\n{BOX} x")
    assert refusal(tmp_path, movie=movie).endswith('a_1.txt:2: expected a number, found "x"')
    save(tmp_path / "b_1.txt", f"{BOX} 1")
    assert "the labels of 2 movies" in refusal(tmp_path, movie=movie)


def task(*keys, video="clip.mp4", part="annotations", **region):
    value = {"sequence": [*keys], "labels": ["cup"], **region}
    return {"data": {"video": video}, part: [{"result": [{"value": value}]}]}


def lefts(folder, movie, *tasks):
    return [box and box[0] for box in boxes(read(save(folder / "a.json", [*tasks]), movie=movie))]


def test_label_studio_shows_a_disabled_key_frame_and_then_nothing(tmp_path, movie):
    keys = key(2, 0, 0, 5, 5), key(4, 20, 0, 5, 5, enabled=False), key(7, 50, 0, 5, 5)
    assert lefts(tmp_path, movie, task(*keys)) == [None, 0, 10, 20, None, None, 50, 50, 50]


def test_label_studio_counts_frames_at_its_own_rate(tmp_path, movie):
    keys = key(1, 0, 0, 5, 5), key(5, 80, 0, 5, 5)
    at_15_fps = task(*keys, framesCount=5, duration=5 / 15)
    assert lefts(tmp_path, movie, at_15_fps) == [*range(0, 90, 10)]


def test_label_studio_turns_a_box_about_its_corner(tmp_path, movie):
    path = save(tmp_path / "a.json", task(key(1, 50, 50, 30, 10, rotation=90), part="predictions"))
    assert boxes(read(path, movie=movie))[0] == [40, 50, 50, 80]


def test_label_studio_task_is_chosen_by_the_movie(tmp_path, movie):
    other = task(key(1, 0, 0, 5, 5), video="/data/upload/1/ab12-other.mp4")
    wanted = task(key(1, 30, 0, 5, 5), video="/data/upload/1/cd34-clip.mp4")
    assert lefts(tmp_path, movie, other, wanted) == [30] * 9
    path = save(tmp_path / "a.json", [other, other])
    assert "2 tasks, of which 0 are of clip.mp4" in refusal(path, movie=movie)


@pytest.mark.parametrize("ending", ["7", "0.8 7"], ids=["id", "confidence and id"])
@pytest.mark.parametrize("visibility", ["", " 0.9"])
@pytest.mark.parametrize("joints", [1, 2, 3, 4, 12, 133])
def test_a_yolo_pose_may_have_any_number_of_joints(tmp_path, movie, joints, visibility, ending):
    for frame in range(9):
        x = 0.5 + 0.02 * frame
        points = (f"{x + 0.04 * sin(n):.4f} {0.5 + 0.1 * cos(n):.4f}" for n in range(joints))
        pose = " ".join(point + visibility for point in points)
        save(tmp_path / f"clip_{frame + 1}.txt", f"0 {x} 0.5 0.1 0.25 {pose} {ending}")
    assert boxes(read(tmp_path, movie=movie))[0] == PIXELS


@pytest.mark.parametrize("corners", [3, 4, 6])
def test_polygons_of_one_length_are_no_poses(tmp_path, movie, corners):
    for frame in range(9):
        turns = (2 * pi * n / corners for n in range(corners))
        ring = " ".join(f"{0.3 + 0.02 * frame + 0.1 * cos(t)} {0.5 + 0.1 * sin(t)}" for t in turns)
        save(tmp_path / f"clip_{frame + 1}.txt", f"0 {ring} 7")
    (track,) = read(tmp_path, movie=movie).objects
    assert (len(track.polygons[0]), bounds(track.polygons[0])[2]) == (corners, 80)


@pytest.mark.parametrize(("files", "frames", "words"), [(4, 8, "=2 is"), (3, 9, "=3 is")])
def test_yolo_files_that_count_strides_span_the_movie(tmp_path, movie, files, frames, words):
    for number in range(files):
        save(tmp_path / f"clip_{number + 1}.txt", f"{BOX} 7")
    tracks, (warning,) = read_with_warnings(tmp_path, movie=movie)
    assert (tracks.frames, f"vid_stride{words} assumed" in warning) == (frames, True)


def test_a_label_studio_attribute_is_no_second_object(tmp_path, movie):
    keys = [key(1, 30, 0, 5, 5)]
    box, note = {"sequence": keys, "labels": ["cup"]}, {"sequence": keys, "choices": ["empty"]}
    results = [{"id": "a", "value": note}, {"id": "a", "value": box}]
    for export in {"annotations": [{"result": results}]}, {"note": [note], "box": [box]}:
        assert [*roles(read(save(tmp_path / "a.json", [export]), movie=movie))] == ["cup"]


def test_label_studio_ticks_evenly_over_a_movie_of_variable_rate(tmp_path):
    movie = scenes.write_movie(tmp_path / "clip.mp4", [tick / 30 for tick in (0, 3, 6, 7, 8, 9)])
    keys = key(1, 0, 0, 5, 5), key(10, 90, 0, 5, 5)
    found = lefts(tmp_path, movie, task(*keys, framesCount=10, duration=10 / 30))
    pixels = [left * scenes.WIDTH / scene.WIDTH for left in (0, 30, 60, 70, 80, 90)]
    assert found == pytest.approx(pixels, abs=0.5)

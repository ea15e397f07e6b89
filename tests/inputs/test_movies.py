"""Movies as people have them, from the file to the events."""

import random
import socket
from pathlib import Path

import pytest
from PIL import Image

import leonard
from leonard_vision.video.decoding import Movie
from tests.inputs import scene
from tests.inputs.reading import refusal


def by_colour(movie):
    return leonard.recognize(movie, features="colour")


def assert_is_the_scene(result):
    tracks = result.tracks
    assert (tracks.frames, tracks.width, tracks.height) == (scene.FRAMES, scene.WIDTH, scene.HEIGHT)
    assert scene.handlings(result.events) == scene.EVENTS
    # A flat cartoon is unlike what the confidence was fitted on.
    assert [warning for warning in result.warnings if "doubtful" not in warning] == []


@pytest.mark.parametrize(
    ("name", "codec", "turns"),
    [
        ("a clip.AVI", "mjpeg", 0),
        ("100%d of %03d.mp4", "libx264", 0),
        ("IMG_0001.MOV", "libx264", 1),
        ("café.mp4", "libx264", 2),
        ("concat:a.mov", "libx264", 3),
        ("фильм 映画.mkv", "libx264", 0),
        ("-[a]#?.webm", "libvpx", 0),
    ],
)
def test_containers_names_and_rotations(name, codec, turns, tmp_path, monkeypatch):
    scene.write_movie(tmp_path / name, codec, turns=turns)
    monkeypatch.chdir(tmp_path)
    assert_is_the_scene(by_colour(name))


def test_gif(tmp_path):
    pictures = [Image.fromarray(scene.picture(frame)) for frame in range(scene.FRAMES)]
    pictures[0].save(tmp_path / "a.gif", save_all=True, append_images=pictures[1:], duration=30)
    assert scene.handlings(leonard.recognize(tmp_path / "a.gif").events) == scene.EVENTS


def test_a_folder_of_images_is_in_natural_order(tmp_path):
    for frame in range(scene.FRAMES):
        Image.fromarray(scene.picture(frame)).save(tmp_path / f"shot é {frame}.PNG")
    scene.save(tmp_path / "._shot é 0.PNG", "left by a desktop")
    scene.save(tmp_path / "notes.txt", "side view")
    assert_is_the_scene(by_colour(tmp_path))


@pytest.mark.parametrize(
    ("name", "codec", "options"),
    [
        ("a.avi", "mjpeg", None),
        ("a.mkv", "mjpeg", None),
        ("a.mov", "mjpeg", {"movflags": "faststart"}),
    ],
)
def test_a_truncated_movie_gives_the_events_up_to_the_break(name, codec, options, tmp_path):
    movie = scene.write_movie(tmp_path / name, codec, options=options)
    movie.write_bytes(movie.read_bytes()[: movie.stat().st_size // 2])
    result = leonard.recognize(movie)
    assert scene.handlings(result.events) == [("pick_up", ("hand", "red", "green"))]
    assert sum("truncated" in warning for warning in result.warnings) == 1


@pytest.mark.parametrize("name", ["a.mp4", "a.avi", "a.mkv"])
def test_a_damaged_movie_gives_a_result_or_our_own_error(name, tmp_path):
    whole = scene.write_movie(tmp_path / name, frames=3).read_bytes()
    dice, outcomes = random.Random(name), set()
    for _ in range(12):
        data = bytearray(whole[: dice.choice([len(whole), dice.randrange(len(whole))])] + b"\0")
        for _ in range(8):
            data[dice.randrange(len(data))] = dice.randrange(256)
        (tmp_path / name).write_bytes(data)
        try:
            outcomes.add(by_colour(tmp_path / name).events)
        except leonard.LeonardError as error:
            outcomes.add(error.file)
    assert outcomes == {(), tmp_path / name}


def test_nothing_is_fetched(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as server:
        url = f"http://127.0.0.1:{server.getsockname()[1]}/clip.mp4"
        with pytest.raises(leonard.InputError, match=f"^{url}: no such file; only local files"):
            leonard.recognize(url)
        playlist = f"#EXTM3U\n#EXT-X-TARGETDURATION:1\n#EXTINF:1,\n{url}\n#EXT-X-ENDLIST\n"
        for ending in ("", "\x01" * 100):  # as text, and made to look like a movie
            assert "not a movie" in refusal(scene.save(tmp_path / "a.m3u8", playlist + ending))
        server.setblocking(False)
        with pytest.raises(BlockingIOError):
            server.accept()


def test_a_tag_that_is_not_utf8_does_not_stop_the_reading(tmp_path):
    whole = Path("examples/move.mp4").read_bytes()
    assert b"VideoHandler" in whole
    movie = tmp_path / "tagged.mp4"
    movie.write_bytes(whole.replace(b"VideoHandler", b"Vid\xe9oHandler"))
    assert Movie(movie).width == Movie(Path("examples/move.mp4")).width

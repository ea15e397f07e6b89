"""Masks as the scripts around SAM 2 name and save them."""

import numpy as np
import pytest
from PIL import Image

from leonard.inputs.readers.choice import read_content
from tests.inputs.reading import bounds, read, refusal

OBJECTS = {1: "hand", 2: "cup"}
FRAMES = range(8, 12)


def mask(identity, frame):
    pixels = np.zeros((48, 64), bool)
    pixels[16 * identity : 16 * identity + 8, 8 * (frame - 8) : 8 * (frame - 7)] = True
    return pixels


def white(path, pixels):
    Image.fromarray(pixels.astype(np.uint8) * 255).save(path)


def write(folder, pattern, save=white):
    for frame in FRAMES:
        for identity, name in OBJECTS.items():
            path = folder / pattern.format(frame=frame, id=identity, name=name)
            path.parent.mkdir(exist_ok=True)
            save(path, mask(identity, frame))
    return folder


def assert_has(folder, first, second):
    found = {track.name: [*map(bounds, track.polygons)] for track in read(folder).objects}
    assert found == {
        name: [[left, top, left + 8, top + 8] for left in (0, 8, 16, 24)]
        for name, top in ((first, 16), (second, 32))
    }


@pytest.mark.parametrize(
    "pattern",
    [
        "frame_{frame:04}_obj_{id}.png",
        "object{id}-frame{frame}.png",
        "{frame:05}_id{id}_mask.png",
        "mask_{frame}_{id}.png",
        "cam2_{id}_{frame:05}.png",
        "frame_{frame}_obj_{id}.jpg",
        "{id}/{frame:05}.png",
        "obj_{id}/mask_{frame}.png",
        "{frame:05}/obj_{id}.png",
        "frame_{frame}/mask_{id}.png",
    ],
)
def test_ids_in_names(pattern, tmp_path):
    assert_has(write(tmp_path, pattern), "object_1", "object_2")


@pytest.mark.parametrize(
    "pattern", ["{name}/{frame}.png", "{name}/{name}_{frame}.png", "{frame:05}_{name}_mask.png"]
)
def test_labels_in_names(pattern, tmp_path):
    assert_has(write(tmp_path, pattern), "hand", "cup")


def painted(ground, figure):
    return lambda path, pixels: Image.fromarray(np.uint8([ground, figure])[1 * pixels]).save(path)


@pytest.mark.parametrize(
    ("ending", "save"),
    [
        ("png", painted((0, 0, 0), (255, 255, 255))),
        ("png", painted((68, 1, 84, 255), (253, 231, 36, 255))),  # Matplotlib's imsave
        ("png", painted((30, 144, 255, 0), (30, 144, 255, 153))),
        ("npy", lambda path, pixels: np.save(path, pixels[None])),
        ("npy", lambda path, pixels: np.save(path, np.where(pixels, 7.5, -9.25))),
    ],
)
def test_ways_to_save_one_object(ending, save, tmp_path):
    assert_has(write(tmp_path, "frame_{frame}_obj_{id}." + ending, save), "object_1", "object_2")


def test_previews_beside_the_masks_are_passed_over(tmp_path):
    write(tmp_path, "frame_{frame}_obj_{id}_overlay.png", painted((200, 200, 200), (255, 0, 0)))
    assert_has(write(tmp_path, "frame_{frame}_obj_{id}.png"), "object_1", "object_2")


def test_arrays_of_ids(tmp_path):
    for frame in FRAMES:
        np.save(tmp_path / f"mask_{frame}.npy", np.uint16(mask(1, frame) + 2 * mask(2, frame)))
    assert_has(tmp_path, "object_1", "object_2")
    np.save(tmp_path / "mask_9.npy", np.zeros((2, 48, 64)))
    assert refusal(tmp_path).endswith("found the shape (2, 48, 64); save each by itself")
    np.save(tmp_path / "mask_9.npy", np.array([[{}]]))
    assert refusal(tmp_path).endswith("mask_9.npy: this is not a whole NumPy array of numbers")


def test_masks_named_by_their_times(tmp_path):
    for frame, name in zip(FRAMES, ("0.95", "1.0", "1.05", "1.2"), strict=True):
        white(tmp_path / f"{name}.png", mask(1, frame))
    tracks = read(tmp_path)
    assert [bounds(polygon)[0] for polygon in tracks.objects[0].polygons] == [0, 8, 16, 24]
    assert tracks.times == (0, 0.05, 0.1, 0.25)


def test_the_masks_of_several_movies_are_not_objects(tmp_path):
    def both(path, pixels):
        Image.fromarray(np.uint8(pixels + 2 * pixels[::-1, ::-1])).save(path)

    assert "to run each thing in it" in refusal(write(tmp_path, "{id}/{frame}.png", both))


def test_photographs_with_such_names_are_a_movie(tmp_path):
    noise = np.random.default_rng(1).integers(0, 256, (48, 64, 3), np.uint8)
    write(tmp_path, "take_{id}_{frame}.jpg", lambda path, _: Image.fromarray(noise).save(path))
    assert read_content(tmp_path) is None

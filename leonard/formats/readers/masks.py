"""Folders of indexed PNG masks, as DAVIS defines them and SAM 2 writes them.

A pixel's value is its object's id and 0 is background. With `--per_obj_png_file`, SAM 2 writes a
numbered folder for each object instead.
"""

from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from leonard.formats.parsing.fields import Field
from leonard.formats.parsing.folders import list_folder
from leonard.formats.parsing.png import open_png
from leonard.formats.parsing.regions import mask_outline, outlines_by_value
from leonard.formats.readers.annotations import Annotations
from leonard_vision.video.frame_names import natural_order

VOID = 255
"""DAVIS's value for pixels that belong to no object in particular."""

MOST_IDS_WITHOUT_PALETTE = 64
MOST_EDGE_SHARE = 0.1
LEAST_BACKGROUND_SHARE = 0.1
"""A mask is flat patches of few values on a ground of 0. A grey or indexed picture has more
values, more edges, or little of that ground."""

_INDEXED_MODES = ("P", "L", "1", "I", "I;16")
_DAVIS_PALETTE_START = [0, 0, 0, 128, 0, 0, 0, 128, 0]


def are_masks(images: list[Path]) -> bool:
    """Whether these files are masks rather than a movie's frames."""
    samples = dict.fromkeys((images[0], images[len(images) // 2], images[-1]))
    return all(_is_indexed_png(path) for path in samples) and all(map(_is_mask, samples))


def read_masks(folder: Path, images: list[Path]) -> Annotations:
    annotations = Annotations(folder, len(images), frame_names=[path.stem for path in images])
    for frame, path in enumerate(images):
        for value, outline in outlines_by_value(_read_ids(path, annotations)):
            annotations.add(annotations.track(str(value), None), frame, outline, Field(None, path))
    others = [int(identity or 0) for identity, _ in annotations.objects if identity != str(VOID)]
    # Ids may also be spread up to 255, so that the masks show in a picture viewer.
    if others and max(others) <= MOST_IDS_WITHOUT_PALETTE:
        annotations.objects.pop((str(VOID), None), None)
    return annotations


def read_masks_by_object(folder: Path, subfolders: list[Path]) -> Annotations:
    images = {subfolder: list_folder(subfolder, {".png"}) for subfolder in subfolders}
    stems = {path.stem for paths in images.values() for path in paths}
    names = sorted(stems, key=natural_order(stems))
    frames = {name: frame for frame, name in enumerate(names)}
    annotations = Annotations(folder, len(names), frame_names=names)
    for subfolder, paths in images.items():
        track = annotations.track(str(int(subfolder.name)), None)
        for path in paths:
            outline = mask_outline(_read_ids(path, annotations) > 0)
            annotations.add(track, frames[path.stem], outline, Field(None, path))
    return annotations


def _is_indexed_png(path: Path) -> bool:
    """Told from the header alone: colour type 0 is grey and 3 has a palette."""
    try:
        with path.open("rb") as file:
            header = file.read(26)
    except OSError:
        return False
    # A file too short to say is left for the reader to report.
    return len(header) < 26 or (header.startswith(b"\x89PNG") and header[25] in (0, 3))


def _is_mask(path: Path) -> bool:
    image = open_png(path, Field(None, path))
    if (image.getpalette() or [])[: len(_DAVIS_PALETTE_START)] == _DAVIS_PALETTE_START:
        return True
    values = np.asarray(image)
    edges = np.count_nonzero(values[:, 1:] != values[:, :-1])
    return bool(
        np.mean(values == 0) >= LEAST_BACKGROUND_SHARE
        and edges <= MOST_EDGE_SHARE * values.size
        and len(np.unique(values)) <= MOST_IDS_WITHOUT_PALETTE
    )


def _read_ids(path: Path, annotations: Annotations) -> NDArray[np.uint16]:
    place = Field(None, path)
    image = open_png(path, place)
    if image.mode not in _INDEXED_MODES:
        raise place.error("this image is in full colour, but a mask must be indexed or grey")
    annotations.size = width, height = annotations.size or image.size
    if image.size != annotations.size:
        raise place.error(
            f"this mask is {image.width}x{image.height}, but the first is {width}x{height}"
        )
    return np.asarray(image).astype(np.uint16)

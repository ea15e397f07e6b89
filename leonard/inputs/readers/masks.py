"""Folders of masks, as DAVIS defines them and as SAM 2 and the scripts around it write them.

Either a frame has one file, in which a pixel's value is its object's id and 0 is background, or
each object has a file for each frame, and the names of the files and folders say which.
"""

import re
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

from numpy.typing import NDArray

from leonard.common.fields import Field
from leonard.inputs.parsing import mask_images, mask_names
from leonard.inputs.parsing.folders import MASK_SUFFIXES, list_folder
from leonard.inputs.parsing.mask_names import MaskName
from leonard.inputs.parsing.regions import mask_outline, outlines_by_value
from leonard.inputs.readers.annotations import Annotations
from leonard.inputs.readers.input_file import InputFile
from leonard.values.agent_labels import is_agent_label
from leonard_vision.video.frame_names import IMAGE_SUFFIXES, natural_order

VOID = 255
"""DAVIS's value for pixels that belong to no object in particular."""

_PREVIEW = re.compile(r"overlay|(?<![a-z])vis", re.I)


def read_masks(source: InputFile) -> Annotations | None:
    folder = source.path
    files = _mask_files(folder)
    if not files:
        return None if list_folder(folder, IMAGE_SUFFIXES) else _read_subfolders(folder)
    stems = [file.stem for file in files]
    names = mask_names.names_with_ids(stems) or mask_names.names_in_a_grid(stems)
    if names and _seem(mask_images.holds_one_object, files):
        return _read_by_object(folder, files, names)
    return _read_by_frame(folder, files) if _seem(mask_images.holds_ids, files) else None


def _mask_files(folder: Path) -> list[Path]:
    """Masks may lie beside the JPEG frames they were made from, and beside previews."""
    files = list_folder(folder, {suffix for kind in MASK_SUFFIXES for suffix in kind})
    files = [file for file in files if not _PREVIEW.search(file.stem)] or files
    kinds = ([file for file in files if file.suffix.lower() in kind] for kind in MASK_SUFFIXES)
    found = next(filter(None, kinds), [])
    # Arrays beside frames are more often depth than masks.
    arrays = found and found[0].suffix.lower() == ".npy"
    return [] if arrays and list_folder(folder, IMAGE_SUFFIXES) else found


def _seem(test: Callable[[Path], bool], files: Sequence[Path]) -> bool:
    return all(map(test, dict.fromkeys((files[0], files[len(files) // 2], files[-1]))))


def _read_subfolders(folder: Path) -> Annotations | None:
    """None where they are rather the masks or frames of several movies."""
    inside = {entry: _mask_files(entry) for entry in list_folder(folder) if entry.is_dir()}
    files = [file for own in inside.values() for file in own]
    if not files or not all(
        _seem(mask_images.holds_one_object, own) for own in inside.values() if own
    ):
        return None
    paths = [f"{file.parent.name}/{file.stem}" for file in files]
    names = mask_names.names_with_ids(paths) or mask_names.names_in_folders(paths)
    labels = {name.label for name in names if name.label}
    lengths = {len(own) for own in inside.values()}
    one_movie = (len(inside) > 1 and len(lengths) == 1) or any(map(is_agent_label, labels))
    return _read_by_object(folder, files, names) if one_movie or not labels else None


def _read_by_frame(folder: Path, files: list[Path]) -> Annotations:
    annotations = Annotations(folder, len(files), frame_names=[path.stem for path in files])
    for frame, path in enumerate(files):
        ids = _of_one_size(mask_images.read_ids(path), path, annotations)
        for value, outline in outlines_by_value(ids):
            annotations.add(annotations.track(str(value), None), frame, outline, Field(None, path))
    others = [int(identity or 0) for identity, _ in annotations.objects if identity != str(VOID)]
    # Ids may also be spread up to 255, so that the masks show in a picture viewer.
    if others and max(others) <= mask_images.MOST_IDS_WITHOUT_PALETTE:
        annotations.objects.pop((str(VOID), None), None)
    return annotations


def _read_by_object(folder: Path, files: list[Path], names: list[MaskName]) -> Annotations:
    distinct = {name.frame for name in names}
    ordered = sorted(sorted(distinct), key=natural_order(distinct))
    frames = {name: frame for frame, name in enumerate(ordered)}
    annotations = Annotations(folder, len(ordered), frame_names=ordered)
    for path, name in zip(files, names, strict=True):
        place = Field(name.label, path)
        track = annotations.track(name.identity, place.name() if name.label else None)
        mask = _of_one_size(mask_images.read_one_object(path), path, annotations)
        annotations.add(track, frames[name.frame], mask_outline(mask), place)
    return annotations


def _of_one_size(mask: NDArray[Any], path: Path, annotations: Annotations) -> NDArray[Any]:
    own = mask.shape[1], mask.shape[0]
    annotations.size = width, height = annotations.size or own
    if own != annotations.size:
        cause = f"this mask is {own[0]}x{own[1]}, but the first is {width}x{height}"
        raise Field(None, path).error(cause)
    return mask

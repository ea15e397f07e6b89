"""Small LeRobot data sets."""

import json
from itertools import accumulate
from pathlib import Path

import av
import cv2
import numpy as np
import pyarrow as pa
from pyarrow import parquet

CAMERA = "observation.images.top"
WRIST = "observation.images.wrist"
FPS = 30
TEMPLATES = {
    "v2.1": (
        "data/chunk-{episode_chunk:03d}/episode_{episode_index:06d}.parquet",
        "videos/chunk-{episode_chunk:03d}/{video_key}/episode_{episode_index:06d}.mp4",
    ),
    "v3.0": (
        "data/chunk-{chunk_index:03d}/file-{file_index:03d}.parquet",
        "videos/{video_key}/chunk-{chunk_index:03d}/file-{file_index:03d}.mp4",
    ),
}


def counting(lengths):
    """Episodes whose pictures show, in eight stripes, their number in the whole data set."""

    def picture(number):
        bits = np.unpackbits(np.uint8([number % 256])).repeat(8) * 255
        return np.ascontiguousarray(np.broadcast_to(bits[None, :, None], (64, 64, 3)))

    ends = accumulate(lengths)
    return [list(map(picture, range(end - n, end))) for n, end in zip(lengths, ends, strict=True)]


def number_in(picture):
    return int(np.packbits(picture[32, 4::8, 0] > 128)[0])


def write_dataset(root, episodes, version="v3.0", codec="libx264", gripper=None, **info):
    """Each episode is a list of BGR pictures. With no `codec` they are kept in the table.

    `gripper` is its name, and its states and commands over the whole data set. The wrist camera is
    listed, but has no videos.
    """
    root, lengths = Path(root), list(map(len, episodes))
    numbers = np.repeat(range(len(episodes)), lengths)
    frames = np.concatenate([np.arange(length) for length in lengths])
    table = pa.table({"episode_index": numbers, "timestamp": np.float32(frames / FPS)})
    features = {WRIST: {"dtype": "video"}, CAMERA: {"dtype": "video" if codec else "image"}}
    if gripper:
        name, *readings = gripper
        for column, values in zip(("observation.state", "action"), readings, strict=False):
            table = table.append_column(column, [[[0.0, float(value)] for value in values]])
            features[column] = {"dtype": "float32", "shape": [2], "names": ["elbow", name]}
    pictures = [picture for episode in episodes for picture in episode]
    if not codec:
        files = [{"bytes": cv2.imencode(".png", picture)[1].tobytes()} for picture in pictures]
        table = table.append_column(CAMERA, [files])

    def place(template, index=0):
        indices = {"episode_chunk": 0, "chunk_index": 0, "file_index": 0, "episode_index": index}
        path = root / template.format(video_key=CAMERA, **indices)
        path.parent.mkdir(parents=True, exist_ok=True)
        return path

    data, video = TEMPLATES[version]
    records = [{"episode_index": n, "tasks": ["tidy"], "length": k} for n, k in enumerate(lengths)]
    for number, part in enumerate(episodes if version == "v2.1" else [pictures]):
        rows = table.filter(numbers == number) if version == "v2.1" else table
        parquet.write_table(rows, place(data, number))
        if codec:
            _write_video(place(video, number), part, codec)
    if version == "v2.1":
        place("meta/episodes.jsonl").write_text("".join(json.dumps(r) + "\n" for r in records))
    else:
        for record, end in zip(records, accumulate(lengths), strict=True):
            record[f"videos/{CAMERA}/from_timestamp"] = (end - record["length"]) / FPS
        listing = place("meta/episodes/chunk-000/file-000.parquet")
        parquet.write_table(pa.Table.from_pylist(records), listing)
    head = {"codebase_version": version, "fps": FPS, "data_path": data, "video_path": video}
    place("meta/info.json").write_text(json.dumps(head | {"features": features} | info))
    return root


def _write_video(path, pictures, codec):
    with av.open(str(path), "w") as file:
        preset = "12" if codec == "libsvtav1" else "veryfast"
        stream = file.add_stream(codec, FPS, options={"g": "16", "preset": preset, "crf": "20"})
        context = stream.codec_context
        context.height, context.width = pictures[0].shape[:2]
        context.pix_fmt = "yuv420p"
        for picture in pictures:
            file.mux(stream.encode(av.VideoFrame.from_ndarray(picture, format="bgr24")))
        file.mux(stream.encode(None))

"""One scene, in which a hand moves red from green to blue, and a writer for each tool's format."""

import json
import struct
from fractions import Fraction

import av
import numpy as np
from PIL import Image

WIDTH, HEIGHT, FRAMES = 200, 160, 90
IDS = {"hand": 1, "red": 2, "green": 3, "blue": 4}
EVENTS = [
    ("move", ("hand", "red", "green", "blue")),
    ("pick_up", ("hand", "red", "green")),
    ("put_down", ("hand", "red", "blue")),
]
# Left and top at key frames. Every step between them is a whole number of pixels.
PATHS = {
    "hand": {
        2: (40, 10), 14: (40, 70), 24: (40, 70), 34: (40, 30), 50: (136, 30), 60: (136, 70),
        70: (136, 70), 82: (136, 10),
    },
    "red": {
        0: (40, 100), 24: (40, 100), 34: (40, 60), 50: (136, 60), 60: (136, 100), 89: (136, 100),
    },
    "green": {0: (35, 120), 89: (35, 120)},
    "blue": {0: (131, 120), 89: (131, 120)},
}  # fmt: skip
SIZES = {"hand": (20, 30), "red": (20, 20), "green": (30, 20), "blue": (30, 20)}
DAVIS_PALETTE = [0, 0, 0, 128, 0, 0, 0, 128, 0, 128, 128, 0, 0, 0, 128] + [64] * 753
COLOURS = {
    "hand": (224, 172, 140),
    "red": (220, 30, 30),
    "green": (30, 180, 40),
    "blue": (30, 60, 220),
}


def handlings(events):
    """The events of the verbs in EVENTS; which compounds follow is the lexicon's affair."""
    return sorted((event.verb, event.args) for event in events if event.verb in dict(EVENTS))


def box(name, frame):
    """Left, top, width and height, or None where the object is not in view."""
    keys = PATHS[name]
    if not min(keys) <= frame <= max(keys):
        return None
    left, top = (np.interp(frame, [*keys], [at[axis] for at in keys.values()]) for axis in (0, 1))
    return [round(left), round(top), *SIZES[name]]


def boxes(frame):
    return {name: box(name, frame) for name in IDS if box(name, frame)}


def corners(left, top, width, height):
    return [[left, top], [left + width, top], [left + width, top + height], [left, top + height]]


def id_image(frame):
    ids = np.zeros((HEIGHT, WIDTH), np.uint8)
    for name, (left, top, width, height) in boxes(frame).items():
        ids[top : top + height, left : left + width] = IDS[name]
    return ids


def picture(frame):
    """Here the hand has an arm, which reaches in from above."""
    ids = id_image(frame)
    if hand := box("hand", frame):
        left, top, width, _ = hand
        ids[:top, left + 2 : left + width - 2] = IDS["hand"]
    return np.array([(200, 200, 200), *COLOURS.values()], np.uint8)[ids]


def run_lengths(pixels):
    changes = np.flatnonzero(np.diff(np.concatenate(([False], pixels))))
    return np.diff([0, *changes, len(pixels)]).tolist()


def packed(runs):
    text = ""
    for index, run in enumerate(runs):
        rest = run - (runs[index - 2] if index > 2 else 0)
        while not -16 <= rest < 16:
            rest, low = divmod(rest, 32)
            text += chr(48 + 32 + low)
        text += chr(48 + rest % 32)
    return text


def segmentation(style, name, frame):
    if box(name, frame) is None:
        return None
    if style == "polygon":
        return [np.ravel(corners(*box(name, frame))).tolist()]
    runs = run_lengths((id_image(frame) == IDS[name]).ravel(order="F"))
    return {"size": [HEIGHT, WIDTH], "counts": packed(runs) if style == "packed" else runs}


def save(path, document):
    path.write_text(document if isinstance(document, str) else json.dumps(document), "utf-8")
    return path


def save_mask(path, ids, palette=DAVIS_PALETTE):
    image = Image.fromarray(ids)
    if palette:
        image.putpalette(palette)
    path.parent.mkdir(parents=True, exist_ok=True)
    image.save(path, compress_level=1)


def tracks_document():
    objects = [
        {
            "name": name,
            "agent": name == "hand",
            "polygons": [box(name, n) and corners(*box(name, n)) for n in range(FRAMES)],
        }
        for name in IDS
    ]
    sizes = {"fps": 30, "width": WIDTH, "height": HEIGHT, "frames": FRAMES}
    return {"format": "leonard-tracks/1", **sizes, "objects": objects}


def write_tracks(folder):
    return save(folder / "tracks.json", tracks_document())


def write_masks(folder, palette=DAVIS_PALETTE):
    for frame in range(FRAMES):
        save_mask(folder / "masks" / f"{frame}.png", id_image(frame), palette)
    return folder / "masks"


def write_masks_by_object(folder, pattern="{id:03}/{frame:05}.png"):
    for frame in range(FRAMES):
        for name, value in IDS.items():
            mask = (id_image(frame) == value).astype(np.uint8)
            save_mask(folder / "masks" / pattern.format(id=value, frame=frame, name=name), mask)
    return folder / "masks"


def cvat_document(tracks, size=FRAMES):
    return (
        '<?xml version="1.0" encoding="utf-8"?>\n<annotations><version>1.1</version>\n'
        f"<meta><task><size>{size}</size><mode>interpolation</mode><original_size>"
        f"<width>{WIDTH}</width><height>{HEIGHT}</height></original_size></task></meta>\n"
        f"{tracks}</annotations>"
    )


def write_cvat(folder, shape="box"):
    """Key frames only."""

    def element(name, frame, outside=0):
        left, top, width, height = box(name, frame - outside)
        where = f'xtl="{left}" ytl="{top}" xbr="{left + width}" ybr="{top + height}"'
        if shape == "polygon":
            points = ";".join(f"{x},{y}" for x, y in corners(left, top, width, height))
            where = f'points="{points}"'
        return f'<{shape} frame="{frame}" outside="{outside}" keyframe="1" {where}/>\n'

    tracks = ""
    for name, keys in PATHS.items():
        shapes = "".join(element(name, frame) for frame in keys)
        ending = element(name, max(keys) + 1, outside=1) if max(keys) + 1 < FRAMES else ""
        tracks += f'<track id="{IDS[name]}" label="{name}">\n{shapes}{ending}</track>\n'
    return save(folder / "annotations.xml", cvat_document(tracks))


def write_mot(folder):
    (folder / "gt").mkdir()
    save(folder / "gt" / "labels.txt", "\n".join(IDS))
    save(folder / "seqinfo.ini", f"[Sequence]\nframeRate=30\nimWidth={WIDTH}\nimHeight={HEIGHT}\n")
    lines = [
        f"{frame + 1},{IDS[name]},{left + 1},{top + 1},{width},{height},1,{IDS[name]},1.0\n"
        for frame in range(FRAMES)
        for name, (left, top, width, height) in boxes(frame).items()
    ]
    return save(folder / "gt" / "gt.txt", "".join(lines))


def write_supervision(folder):
    lines = ["x_min,y_min,x_max,y_max,class_id,confidence,tracker_id,class_name,frame_index"] + [
        f"{left},{top},{left + width},{top + height},0,0.9,{IDS[name]},{name},{frame}"
        for frame in range(FRAMES)
        for name, (left, top, width, height) in boxes(frame).items()
    ]
    return save(folder / "sink.csv", "\n".join(lines))


def write_ultralytics(folder, polygons=False, ending="{id}"):
    (folder / "labels").mkdir()
    save(folder / "labels" / "classes.txt", "\n".join(IDS))
    for frame in range(FRAMES):
        text = ""
        for name, (left, top, width, height) in boxes(frame).items():
            centred = [[left + width / 2, top + height / 2], [width, height]]
            shape = np.divide(corners(*box(name, frame)) if polygons else centred, (WIDTH, HEIGHT))
            numbers = " ".join(f"{value:g}" for value in shape.ravel())
            text += f"{IDS[name] - 1} {numbers} {ending.format(id=IDS[name])}\n"
        save(folder / "labels" / f"my_clip_{frame + 1}.txt", text)
    return folder / "labels"


def label_studio_key(frame, left, top, width, height, **more):
    shares = np.divide([left, top, width, height], [WIDTH, HEIGHT] * 2) * 100
    return {"frame": frame, **dict(zip(("x", "y", "width", "height"), shares, strict=True)), **more}


def write_label_studio(folder, minimal=False):
    regions = [
        {
            "framesCount": FRAMES,
            "duration": FRAMES / 30,
            "labels": [name],
            "sequence": [
                label_studio_key(n + 1, *box(name, n), enabled=n < max(keys)) for n in keys
            ],
        }
        for name, keys in PATHS.items()
    ]
    results = [{"type": "videorectangle", "value": region} for region in regions]
    task = {"data": {"video": "clip.mp4"}, "annotations": [{"result": results}]}
    return save(
        folder / "studio.json", [{"video": "clip.mp4", "box": regions} if minimal else task]
    )


CATEGORIES = [{"id": value + 10, "name": name} for name, value in IDS.items()]


def write_coco(folder, style="polygon"):
    size = {"width": WIDTH, "height": HEIGHT}
    images = [{"id": 500 - n, "file_name": f"run/frame_{n}.jpg", **size} for n in range(FRAMES)]
    annotations = [
        {
            "image_id": 500 - frame,
            "category_id": IDS[name] + 10,
            "bbox": where,
            "segmentation": [] if style == "box" else segmentation(style, name, frame),
            **(
                {"attributes": {"track_id": IDS[name]}}
                if style == "box"
                else {"track_id": IDS[name]}
            ),
        }
        for frame in range(FRAMES)
        for name, where in boxes(frame).items()
    ]
    document = {"images": images[::-1], "annotations": annotations, "categories": CATEGORIES}
    return save(folder / "coco.json", document)


def write_youtube_vis(folder, style="runs"):
    annotations = [
        {
            "id": value,
            "video_id": 7,
            "category_id": value + 10,
            "segmentations": [segmentation(style, name, frame) for frame in range(FRAMES)],
            "bboxes": [box(name, frame) for frame in range(FRAMES)],
        }
        for name, value in IDS.items()
    ]
    videos = [{"id": 7, "width": WIDTH, "height": HEIGHT, "length": FRAMES}]
    document = {"videos": videos, "annotations": annotations, "categories": CATEGORIES}
    return save(folder / "vis.json", document)


def labelme_document(shapes):
    return {"version": "5.4.1", "shapes": shapes, "imageWidth": WIDTH, "imageHeight": HEIGHT}


def write_labelme(folder, kind="polygon", frames=range(FRAMES)):
    (folder / "labelme").mkdir()
    for frame in frames:
        shapes = [
            {
                "label": name,
                "points": corners(*where)[:: 2 if kind == "rectangle" else 1],
                "group_id": None,
                "shape_type": kind,
            }
            for name, where in boxes(frame).items()
        ]
        save(folder / "labelme" / f"frame_{frame}.json", labelme_document(shapes))
    return folder / "labelme"


def write_movie(path, codec="libx264", milliseconds=None, turns=0, options=None, frames=FRAMES):
    """`turns` stores the picture turned clockwise, with a note to turn it back, as phones do."""
    with av.open(f"file:{path}", "w", _MUXERS[path.suffix.lower()], options) as movie:
        stream = movie.add_stream(codec, rate=30, options=_QUICK.get(codec, {}))
        stream.height, stream.width = np.rot90(id_image(0), turns).shape
        stream.pix_fmt = "yuvj420p" if codec == "mjpeg" else "yuv420p"
        if milliseconds:
            stream.codec_context.time_base = Fraction(1, 1000)
        for index in range(frames):
            pixels = np.ascontiguousarray(np.rot90(picture(index), -turns))
            frame = av.VideoFrame.from_ndarray(pixels, format="rgb24")
            frame.pts = milliseconds[index] if milliseconds else index
            movie.mux(stream.encode(frame))
        movie.mux(stream.encode())
    if turns:
        cos, sin = round(np.cos(turns * np.pi / 2)), round(np.sin(turns * np.pi / 2))
        set_display_matrix(path, cos, -sin, sin, cos)
    return path


def set_display_matrix(path, a, b, c, d):
    """In the track header of an MP4 or MOV file, since PyAV 15 cannot write one."""
    data = bytearray(path.read_bytes())
    matrix = [value << 16 for value in (a, b, 0, c, d, 0, 0, 0)]
    struct.pack_into(">9i", data, data.rindex(b"tkhd") + 44, *matrix, 1 << 30)
    path.write_bytes(data)


_MUXERS = {
    ".avi": "avi",
    ".mkv": "matroska",
    ".mov": "mov",
    ".mp4": "mp4",
    ".webm": "webm",
}
_QUICK = {
    "libx264": {"preset": "ultrafast", "crf": "12"},
    "libvpx": {"deadline": "realtime", "b": "1M"},
    "mjpeg": {"qmin": "2", "qmax": "2"},
}

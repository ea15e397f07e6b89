"""The pixels and times that a movie gives, against those that were put into it."""

import itertools
from fractions import Fraction

import av
import numpy as np
import pytest
from PIL import Image

import leonard
from leonard.outputs.writers.eaf import write_eaf
from leonard.outputs.writers.vtt import write_vtt
from leonard_vision.errors import VisionError
from leonard_vision.video.decoding import Movie
from tests.inputs import scene
from tests.inputs.reading import read, read_with_warnings

RED, GREEN, BLUE, TAN = (204, 51, 51), (51, 179, 64), (38, 77, 204), (217, 166, 128)
QUARTERS = np.array([[RED, GREEN], [BLUE, TAN]], np.uint8).repeat(24, 0).repeat(32, 1)
FINE = {"qmin": "1", "qmax": "1"}
X265 = {"x265-params": "log-level=none:pools=none:frame-threads=1"}


def encode(path, muxer, codec, frames, rate=30, layout="yuv420p", options=None, **settings):
    with av.open(str(path), "w", muxer) as movie:
        stream = movie.add_stream(codec, rate=rate, options=options or {})
        settings |= {"width": frames[0].width, "height": frames[0].height, "pix_fmt": layout}
        for name, value in settings.items():
            setattr(stream.codec_context, name, value)
        for frame in [*frames, None]:
            movie.mux(stream.encode(frame))
    return path


def numbered(slots, picture=QUARTERS):
    """A frame in each slot, whose top rows grow brighter by 10 from one to the next."""
    frames = []
    for index, slot in enumerate(slots):
        pixels = picture.copy()
        pixels[:8] = 20 + 10 * index
        frames.append(av.VideoFrame.from_ndarray(pixels, format="rgb24"))
        frames[-1].pts = slot
    return frames


def times_of(path):
    """Each frame's time, having checked that the frames are in order and nothing is amiss."""
    movie = Movie(path)
    seconds, pictures = zip(*movie.frames(), strict=True)
    numbers = [round((picture[2:5].mean() - 20) / 10) for picture in pictures]
    assert numbers == [*range(len(seconds))]
    assert movie.warnings == []
    return seconds


def quarters(pixels):
    """The RGB colour in the middle of each quarter."""
    height, width = pixels.shape[:2]
    return pixels[height // 4 :: height // 2, width // 4 :: width // 2, ::-1].astype(int)


@pytest.mark.parametrize(
    ("swap", "first", "second"), [*itertools.product((False, True), (1, -1), (1, -1))]
)
def test_all_eight_display_matrices(swap, first, second, tmp_path):
    a, b, c, d = (0, first, second, 0) if swap else (first, 0, 0, second)
    path = encode(tmp_path / "a.mp4", "mp4", "libx264", numbered([0]))
    scene.set_display_matrix(path, a, b, c, d)
    expected = np.zeros((2, 2, 3))
    for (x, y), colour in {(-1, -1): RED, (1, -1): GREEN, (-1, 1): BLUE, (1, 1): TAN}.items():
        expected[int(b * x + d * y > 0), int(a * x + c * y > 0)] = colour

    frame = Movie(path).first_frame
    assert frame.size == ((48, 64) if swap else (64, 48))
    assert quarters(frame.image(frame.size)) == pytest.approx(expected, abs=8)
    luma = 16 + expected @ (0.299, 0.587, 0.114) * 219 / 255
    assert quarters(frame.glimpse(frame.size)[..., None])[..., 0] == pytest.approx(luma, abs=8)


@pytest.mark.parametrize(
    ("aspect", "turned", "size"),
    [("2", False, (128, 48)), ("3/4", False, (48, 48)), ("2", True, (48, 128))],
)
def test_pixels_are_made_square(aspect, turned, size, tmp_path):
    path = tmp_path / "a.mp4"
    encode(path, "mp4", "libx264", numbered([0]), sample_aspect_ratio=Fraction(aspect))
    if turned:
        scene.set_display_matrix(path, 0, 1, -1, 0)
    ((_, picture),) = Movie(path).frames()
    assert picture.shape[1::-1] == size
    boxes = read(scene.save(tmp_path / "a.txt", "1,1,1,1,5,5\n"), movie=path)
    assert (boxes.width, boxes.height) == ((48, 64) if turned else (64, 48))


# RED, GREEN, BLUE and TAN as the zimg library codes them in 10 bits of limited range.
CODED = {
    "BT.709": ((1, 1, 1), [351, 450, 781, 557, 361, 306, 332, 751, 423, 662, 425, 608]),
    "FCC": ((4, 4, 1), [397, 421, 781, 504, 386, 319, 336, 758, 408, 672, 415, 612]),
    "BT.601": ((6, 6, 1), [396, 421, 781, 502, 386, 320, 338, 758, 407, 672, 415, 612]),
    "SMPTE 240M": ((7, 7, 1), [351, 450, 781, 551, 362, 309, 338, 751, 419, 660, 424, 609]),
    "YCgCo": ((8, 1, 1), [371, 381, 775, 470, 721, 490, 404, 436, 227, 645, 501, 665]),
    "BT.2020": ((9, 9, 1), [377, 437, 781, 540, 373, 303, 319, 754, 426, 673, 420, 607]),
    "BT.2020 CL": ((10, 9, 1), [453, 399, 833, 581, 355, 308, 347, 782, 421, 679, 419, 646]),
    "derived from P3": ((12, 12, 1), [360, 445, 781, 547, 366, 308, 332, 752, 421, 664, 423, 608]),
    "derived from PAL": ((12, 5, 1), [356, 448, 781, 553, 364, 306, 330, 752, 423, 664, 424, 608]),
    "derived, CL": ((13, 1, 1), [422, 415, 830, 594, 347, 308, 362, 782, 416, 668, 425, 643]),
    "ICtCp with PQ": ((14, 9, 16), [638, 363, 913, 633, 123, 405, 538, 765, 264, 716, 371, 767]),
    "ICtCp with HLG": ((14, 9, 18), [544, 485, 899, 600, 196, 402, 392, 747, 330, 703, 432, 651]),
}  # fmt: skip


@pytest.mark.parametrize("name", CODED)
@pytest.mark.parametrize("full", [False, True], ids=["limited", "full"])
def test_colour_matrices(name, full, tmp_path):
    (matrix, primaries, transfer), codes = CODED[name]
    values = np.reshape(codes, (2, 2, 3)).astype(float)
    if full:
        values = (values - (64, 512, 512)) * 1023 / (876, 896, 896) + (0, 512, 512)
    movie = coded_movie(tmp_path, values, matrix, primaries, transfer, full)
    # Under PQ, rounding the codes a second time moves the dark channels of a vivid colour far.
    slack = 20 if full and "PQ" in name else 4
    for size in ((64, 48), (32, 24)):
        colours = quarters(movie.first_frame.image(size))
        assert colours == pytest.approx(quarters(QUARTERS[..., ::-1]), abs=slack)


def test_matrices_by_the_formulas_of_h273(tmp_path):
    rgb = np.array([[RED, GREEN], [BLUE, TAN]])
    red, green, blue = np.moveaxis(rgb, -1, 0)
    ydzdx = green, (0.986566 * blue - green) / 2, (red - 0.991902 * green) / 2
    mean = blue + (red - blue >> 1)
    lossless_ycgco = mean + (green - mean >> 1), green - mean, red - blue
    for matrix, planes, gain in ((11, ydzdx, 4), (16, lossless_ycgco, 1), (17, lossless_ycgco, 2)):
        movie = coded_movie(tmp_path, gain * np.stack(planes, -1) + (0, 512, 512), matrix)
        assert quarters(movie.first_frame.image((64, 48))) == pytest.approx(rgb, abs=2)


def coded_movie(folder, values, matrix, primaries=2, transfer=2, full=True):
    frame = av.VideoFrame(64, 48, "yuv444p10le")
    planes = np.rint(values).astype("<u2").repeat(24, 0).repeat(32, 1)
    for index, plane in enumerate(frame.planes):
        plane.update(planes[..., index].tobytes())
    frame.colorspace, frame.color_range = matrix, 1 + full
    tags = {"colorspace": matrix, "color_range": 1 + full}
    tags |= {"color_primaries": primaries, "color_trc": transfer}
    path = folder / "a.mkv"
    return Movie(encode(path, "matroska", "ffv1", [frame], layout="yuv444p10le", **tags))


@pytest.mark.parametrize(
    ("name", "muxer", "codec", "rate", "options"),
    [
        ("a.h264", "h264", "libx264", 30, {"bf": "2"}),
        ("no ending", "h264", "libx264", Fraction(60000, 1001), None),
        ("a.hevc", "hevc", "libx265", 12, X265),
        ("a.m4v", "m4v", "mpeg4", 15, FINE),
        ("a.m2v", "mpeg2video", "mpeg2video", 50, FINE),
    ],
)
def test_a_bare_stream_has_its_own_rate(name, muxer, codec, rate, options, tmp_path):
    path = encode(tmp_path / name, muxer, codec, numbered(range(12)), rate, options=options)
    assert Movie(path).fps == pytest.approx(rate)
    assert times_of(path) == pytest.approx(np.arange(12) / float(rate))


@pytest.mark.parametrize(
    ("rate", "height", "layout"), [(Fraction(30000, 1001), 480, "yuv411p"), (25, 576, "yuv420p")]
)
def test_dv(rate, height, layout, tmp_path):
    picture = np.full((height, 720, 3), RED, np.uint8)
    path = encode(tmp_path / "a.dv", "dv", "dvvideo", numbered(range(3), picture), rate, layout)
    assert Movie(path).fps == pytest.approx(rate)
    assert times_of(path) == pytest.approx(np.arange(3) / float(rate))


@pytest.mark.parametrize(
    ("name", "muxer"), [("a.mjpeg", "mjpeg"), ("a.bin", "mjpeg"), ("a.mjpg", "mpjpeg")]
)
def test_a_run_of_jpeg_images_is_a_movie_that_asks_for_its_rate(name, muxer, tmp_path):
    path = encode(tmp_path / name, muxer, "mjpeg", numbered(range(3)), layout="yuvj420p")
    assert len(times_of(path)) == 3
    for fps, asks in ((None, True), (15, False)):
        tracks, warnings = read_with_warnings(path, fps=fps)
        assert (tracks.fps, any("--fps" in warning for warning in warnings)) == (fps or 25, asks)


@pytest.mark.parametrize("name", ["a.jpg", "a.mjpeg"])
def test_one_jpeg_image_is_no_movie(name, tmp_path):
    Image.fromarray(QUARTERS).save(tmp_path / name, "JPEG")
    with pytest.raises(VisionError, match="single image"):
        Movie(tmp_path / name)


@pytest.mark.parametrize(
    ("codec", "options"),
    [("libx264", {"bf": "3", "b_strategy": "0"}), ("mpeg4", {"bf": "2", **FINE})],
)
@pytest.mark.parametrize("slots_a_frame", [1, 2, 20])
def test_avi_with_b_frames_and_empty_chunks(codec, options, slots_a_frame, tmp_path):
    source = encode(tmp_path / "a.ts", "mpegts", codec, numbered(range(20)), options=options)
    with av.open(str(source)) as movie, av.open(str(tmp_path / "a.avi"), "w") as copy:
        stream = copy.add_stream_from_template(movie.streams.video[0])
        stream.time_base = Fraction(1, 30 * slots_a_frame)
        for packet in movie.demux():
            if packet.size:
                packet.stream = stream
                copy.mux(packet)
    assert times_of(tmp_path / "a.avi") == pytest.approx(np.arange(20) / 30)
    movie = Movie(tmp_path / "a.avi")
    assert (movie.fps, movie.start_seconds) == (30, 0)


def test_avi_keeps_the_time_of_dropped_frames(tmp_path):
    slots = [0, 1, 2, 5, 6, 7, 8, 40, 41, 42]
    path = encode(tmp_path / "a.avi", "avi", "mjpeg", numbered(slots), layout="yuvj420p")
    assert times_of(path) == pytest.approx(np.array(slots) / 30)
    assert Movie(path).fps == 30


@pytest.mark.parametrize(("muxer", "offset"), [("mp4", 0), ("matroska", 0), ("mpegts", 10)])
def test_subtitles_wait_for_a_picture_that_starts_after_its_sound(muxer, offset, tmp_path):
    path = tmp_path / "late"
    with av.open(str(path), "w", muxer) as movie:
        video, audio = movie.add_stream("libx264", rate=30), movie.add_stream("mp2", rate=48000)
        video.codec_context.width, video.codec_context.height = 64, 48
        silence = av.AudioFrame.from_ndarray(np.zeros((1, 2 * 96000), np.int16), layout="stereo")
        silence.sample_rate, silence.pts = 48000, offset * 48000
        movie.mux([*audio.encode(silence), *audio.encode()])
        for frame in [*numbered(range(30 * offset + 30, 30 * offset + 50)), None]:
            movie.mux(video.encode(frame))
    facts = scene.save(tmp_path / "a.csv", "predicate,start,end\nlit,3,15\n")
    lexicon = scene.save(tmp_path / "a.el", "primitive lit.\nverb glow := lit.\n")
    result = leonard.recognize(facts, str(lexicon), movie=path)
    start = int(write_vtt(result).split(" --> ")[0][-6:].replace(".", ""))
    assert start == pytest.approx(1100, abs=15)  # the sound's encoder adds a delay of its own
    assert f'TIME_VALUE="{start}"' in write_eaf(result)


@pytest.mark.parametrize("layout", ["gray", "gray10le", "yuv420p"])
def test_a_greyscale_movie_is_read_with_a_warning(layout, tmp_path):
    grey = QUARTERS[..., 1:2].repeat(3, 2)
    frames = numbered(range(2), grey)
    movie = Movie(encode(tmp_path / "a.mkv", "matroska", "ffv1", frames, layout=layout))
    for _ in range(2):
        *_, (_, picture) = movie.frames()
    assert quarters(picture) == pytest.approx(quarters(grey), abs=3)
    assert ["greyscale" in warning for warning in movie.warnings] == [True]


def test_a_movie_that_fades_in_is_not_greyscale(tmp_path):
    frames = numbered(range(10), 0 * QUARTERS) + numbered(range(10, 20))
    movie = Movie(encode(tmp_path / "a.mp4", "mp4", "libx264", frames))
    assert (len([*movie.decode()]), movie.warnings) == (20, [])


@pytest.mark.parametrize(
    ("names", "seconds"),
    [
        ("8.9 8.95 9 9.05 9.1 10.0", [0, 0.05, 0.1, 0.15, 0.2, 1.1]),
        ("t_1305031102.975304 t_1305031103.011200", [0, 0.035896]),
        ("cam2_0.5 cam2_0.55 cam2_0.6", None),
        ("33.3 66.67 100.0", None),  # not seconds
        ("take1.8 take1.9 take1.10 take1.11", None),
        ("10.59.58 10.59.59 11.0.1", None),
        ("clip.2 clip.10 clip.11", None),
    ],
)
def test_frames_named_by_decimals(names, seconds, tmp_path):
    for name, frame in zip(names.split(), numbered(range(len(names.split()))), strict=True):
        frame.to_image().save(tmp_path / f"{name}.png")
    assert times_of(tmp_path) == pytest.approx(seconds or np.arange(len(names.split())) / 30)


def test_a_black_movie_is_called_black(tmp_path):
    frames = [av.VideoFrame.from_ndarray(0 * QUARTERS, format="rgb24") for _ in range(3)]
    movie = Movie(encode(tmp_path / "a.mp4", "mp4", "libx264", frames))
    assert len([*movie.decode()]) == 3
    assert [warning[:18] for warning in movie.warnings] == ["the movie is black"]


@pytest.mark.parametrize(("step", "fps"), [(33, 30), (100, 10), (1, 1000)])
def test_a_recording_on_a_millisecond_clock_has_the_rate_of_its_frames(tmp_path, step, fps):
    slots = [step * n + (n % 2) * (step // 5) + 30 * step * (n > 2) for n in range(22)]
    path = encode(tmp_path / "a.webm", "webm", "libvpx", numbered(slots), rate=1000)
    assert Movie(path).fps == pytest.approx(fps, rel=0.05)

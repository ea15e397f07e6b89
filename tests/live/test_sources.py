"""Cameras and addresses give numbered frames, or a clear error with no password in it."""

import socket
import threading
from itertools import islice
from types import SimpleNamespace

import pytest

from leonard.common.addresses import without_secrets
from leonard.live import feed
from leonard.live.feed import Feed
from leonard_vision.errors import VisionError
from leonard_vision.video import capture
from leonard_vision.video.capture import Capture
from tests.cli.running import wait_until
from tests.live.footage import encoded, plain, served, served_by_rtsp


def captured(content, fps=None):
    with served(content) as address:
        source = Capture(address, fps, 20)
        return [number for number, _ in source.frames()], source


@pytest.mark.parametrize(("fps", "numbers"), [(None, [0, 1, 2, 9, 10]), (10, [0, 1, 2, 3, 4])])
def test_lost_frames_leave_a_gap_unless_a_rate_is_given(fps, numbers):
    found, source = captured(encoded(plain(5), "matroska", frames=[0, 1, 2, 9, 10]), fps)
    assert (found, source.fps, source.warnings) == (numbers, fps or 30, [])


def test_a_stream_may_start_again_at_another_size():
    found, source = captured(encoded(plain(20)) + encoded(plain(20, (96, 64))))
    assert found == list(range(40))
    assert "the picture changed from 64x48 to 96x64" in " ".join(source.warnings)


def test_a_web_cameras_pictures_are_read():
    assert len(captured(encoded(plain(12), "mpjpeg", "mjpeg"), 30)[0]) == 12


def test_rtsp_is_read():
    with served_by_rtsp(plain(60)) as address:
        frames = list(islice(Capture(address, None, 20).frames(), 50))
    assert [(number, frame.size) for number, frame in frames] == [(n, (64, 48)) for n in range(50)]


def test_udp_is_read():
    content, over = encoded(plain(60)), threading.Event()
    with socket.socket(type=socket.SOCK_DGRAM) as sender:
        sender.bind(("127.0.0.1", 0))
        with socket.socket(type=socket.SOCK_DGRAM) as free:
            free.bind(("127.0.0.1", 0))
            place = free.getsockname()

        def send():
            while not over.wait(0.05):
                for start in range(0, len(content), 1316):
                    sender.sendto(content[start : start + 1316], place)

        (thread := threading.Thread(target=send)).start()
        try:
            frames = list(islice(Capture("udp://{}:{}".format(*place), None, 20).frames(), 10))
        finally:
            over.set()
            thread.join()
    assert [frame.size for _, frame in frames] == [(64, 48)] * 10


@pytest.mark.parametrize(
    ("serving", "cause"),
    [
        ({"content": b"", "status": 401}, "cannot be opened: Server returned 401"),
        ({"content": b"<html>Hello</html>"}, "no video stream"),
        ({"content": b"#EXTM3U\n#EXT-X-TARGETDURATION:1\n#EXTINF:1,\na.ts\n"}, "no video stream"),
        ({"content": b"", "stalls": True}, "no frame came for 0.2 s"),
    ],
)
def test_a_bad_address_is_named_without_its_password(leonard_asp, tmp_path, serving, cause):
    timeout = 0.2 if "stalls" in serving else 20
    with served(**serving) as address:
        status, out, err = leonard_asp("live", address, "--timeout", timeout, "--record", "a.mp4")
    assert (status, out) == (1, "")
    assert err.startswith("error: http://127.0.0.1:")
    assert cause in err
    assert "secret" not in err
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    "words",
    [
        ["rtsp://ada:secret@127.0.0.1/a"],  # an ordinary input, which is refused
        ["live", "ftp://ada:secret@127.0.0.1/a"],
        ["live", "ada:secret@127.0.0.1/a"],
        ["live", "-", "rtsp://ada:secret@127.0.0.1/a"],
    ],
)
def test_nor_does_a_slip_print_a_password(leonard_asp, words):
    status, _, err = leonard_asp(*words)
    assert status
    assert "127.0.0.1" in err
    assert "secret" not in err


@pytest.mark.parametrize(
    ("address", "shown"),
    [
        ("rtsp://ada:p@s/s#?@camera:554/main: cause", "rtsp://camera:554/...: cause"),
        ("http://camera/user=ada_password=secret", "http://camera/..."),
        ("'udp://camera:9000'", "'udp://camera:9000'"),
    ],
)
def test_an_address_shows_only_its_host(address, shown):
    assert without_secrets(address) == shown


def test_a_file_or_an_absent_device_is_no_camera(leonard_asp, tmp_path):
    (tmp_path / "a.mp4").write_bytes(b"")
    assert "a.mp4: this is not a camera" in leonard_asp("live", "a.mp4").err
    assert "video0: there is no such camera" in leonard_asp("live", "video0").err


@pytest.mark.parametrize(("pictures", "cause"), [(0, "in use by another"), (3, "unplugged")])
def test_a_camera_that_is_busy_or_unplugged_is_released(monkeypatch, pictures, cause):
    answers, released = iter([*((True, one) for one in plain(pictures)), (False, None)]), []
    camera = SimpleNamespace(
        read=lambda: next(answers), get=lambda _: 15.0, release=lambda: released.append(True)
    )
    monkeypatch.setattr(capture, "_device", int)
    monkeypatch.setattr(capture.cv2, "VideoCapture", lambda _: camera)
    source, seen = Capture("0", None, 20), []
    with pytest.raises(VisionError, match=cause):
        seen.extend(frame.image((2, 2))[0, 0].tolist() for _, frame in source.frames())
    assert (seen, released) == ([[40, 90, 150]] * pictures, [True])


@pytest.mark.parametrize("live", [True, False])
def test_a_slow_machine_skips_live_frames_so_that_its_delay_does_not_grow(monkeypatch, live):
    """Each frame takes as long as five are shown, by a clock that the test turns."""
    clock, count, tapped = SimpleNamespace(frames=0), 200, []
    monkeypatch.setattr(feed, "time", SimpleNamespace(monotonic=lambda: clock.frames / 10))

    def frames():
        for number in range(count):
            wait_until(lambda: number <= clock.frames or not live)  # noqa: B023
            yield number, None

    source = Feed(SimpleNamespace(fps=10, frames=frames), [lambda n, _: tapped.append(n)], True, 60)
    delays, warnings = {}, []
    for arrival in filter(None, source.arrivals(warnings.append)):
        wait_until(lambda: len(tapped) > (min(clock.frames, count - 1) if live else 80))
        delays[clock.frames] = (clock.frames - arrival.number) / 10
        clock.frames += 5
    assert tapped == list(range(count))
    assert len(delays) + source.skipped == count
    assert bool(warnings) == bool(source.skipped) == live
    assert not live or max(delays[frame] for frame in range(130, count, 5)) <= 1.5


def test_a_stall_is_warned_of_and_then_given_up(monkeypatch):
    monkeypatch.setattr(feed, "STALL", 0.07)
    over, warnings = threading.Event(), []

    def frames():
        yield 0, None
        over.wait()

    source = Feed(SimpleNamespace(fps=10, frames=frames), [], True, 0.3)
    assert [one.number for one in source.arrivals(warnings.append) if one] == [0]
    over.set()
    assert "the stream has stalled: no frame has come for 0.07 s; still waiting" in warnings
    assert "the stream has stalled: no frame came for 0.3 s" in str(source.failure)

"""`leonard-asp live` on a pipe, with its page and its recording."""

import json
import shutil
import signal
import subprocess
from contextlib import closing
from http.client import HTTPConnection
from types import SimpleNamespace

import pytest

from leonard.live.recording import Recording
from leonard.live.server import serving
from leonard_vision.video.arrays import frame_of
from leonard_vision.video.decoding import Movie
from tests.cli.running import COMMAND, environment, posix_only
from tests.live.footage import encoded, plain
from tests.vision.cartoon import MOVE, Cartoon


@posix_only
def test_events_are_printed_and_shown_as_they_come_and_ctrl_c_gives_the_rest(tmp_path, browser):
    from playwright.sync_api import expect

    (tmp_path / "a.toml").write_text('[[object]]\nname = "<b>cup"\ntrack = "red"\n', "utf-8")
    words = ["--format", "json", "--serve", "--no-skip", "--timeout", "600", "--settings", "a.toml"]
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    command = [*COMMAND, "live", "-", *words, "--record", "a.mkv", "--features", "colour"]
    with (
        subprocess.Popen(command, cwd=tmp_path, env=environment(), **pipes) as process,
        browser.new_page() as page,
    ):
        try:
            address = process.stderr.readline().decode().split()[-1]
            process.stdin.write(encoded(Cartoon().pictures()))
            process.stdin.flush()
            first = json.loads(process.stdout.readline())
            page.goto(address)
            expect(page.locator("#events")).to_contain_text("hand picked <b>cup up off green")
            expect(page.locator("#relations")).to_contain_text("<b>cup is on green")
            expect(page.locator("#outlines text").filter(has_text="<b>cup")).to_be_visible()
            page.wait_for_function("() => document.getElementById('picture').naturalWidth == 320")
            process.send_signal(signal.SIGINT)
            events = [first, *map(json.loads, process.stdout)]
            assert process.wait() == 0, process.stderr.read()
            expect(page.locator("#summary")).to_have_text("The program has stopped.")
        finally:
            process.kill()
    simple = [(e["verb"], *e["args"]) for e in events if e["verb"] in ("pick_up", "put_down")]
    assert simple == [(verb, hand, "<b>cup", support) for verb, hand, _, support in MOVE]
    assert [event["verb"] for event in events].count("move") == 1
    assert first.keys() == {
        "verb",
        "args",
        "start",
        "end",
        "spans",
        "confidence",
        "sentence",
        "seconds",
    }
    assert len(list(Movie(tmp_path / "a.mkv").decode())) > 115


@pytest.mark.parametrize("suffix", [".mp4", ".mkv", ".ts"])
def test_a_recording_plays_even_if_it_is_never_closed(tmp_path, suffix):
    path, killed = tmp_path / f"a{suffix}", tmp_path / f"killed{suffix}"
    with closing(Recording(path, SimpleNamespace(fps=30))) as recording:
        for number, picture in enumerate(plain(60, (63, 47)) + plain(30, (96, 64))):
            recording.add(number, frame_of(picture))
        shutil.copy(path, killed)
    assert len(list(Movie(killed).decode())) >= 70
    assert [round(frame.seconds * 30) for frame in Movie(path).decode()] == list(range(90))


@pytest.mark.parametrize(
    ("name", "cause"), [("a.mp4", "exists"), ("a.avi", "must end in"), ("b/a.ts", "cannot be")]
)
def test_a_bad_place_for_a_recording_is_refused_at_once(leonard_asp, tmp_path, name, cause):
    (tmp_path / "a.mp4").write_bytes(b"footage")
    status, _, err = leonard_asp("live", "absent", "--record", name)
    assert (status, (tmp_path / "a.mp4").read_bytes()) == (1, b"footage")
    assert err.startswith(f"error: {name}: ")
    assert cause in err


def test_the_page_is_served_only_to_its_own_host(leonard_asp):
    def status(path="/state", **headers):
        with closing(HTTPConnection(host)) as connection:
            connection.request("GET", path, headers=headers)
            return connection.getresponse().status

    with serving(dict, 0) as address:
        host = address.split("/")[2]
        port = host.removeprefix("127.0.0.1:")
        assert status() == status("/", Host=f"localhost:{port}") == 200
        assert status(Host=f"example.org:{port}") == status(Origin="http://example.org") == 403
        assert status("/live.html") == 404
        assert "another --port" in leonard_asp("live", "absent", "--serve", "--port", port).err

"""A hub that fails costs a batch one brief try. The hub here is a mock on loopback."""

import subprocess
import sys
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest

from tests.cli.running import environment

THREE_INPUTS = """
from leonard_vision.features import download
download.PATIENCE_SECONDS = 0.5
for _ in range(3):
    try:
        download.load_backbone()
    except download.UnavailableError as error:
        print(error)
"""


@pytest.mark.parametrize(
    ("status", "cause", "tokens"),
    [
        (503, "the hub answers with status 503; try again later", [None]),
        (None, "the hub does not answer", [None]),
        (401, "the hub refuses access with status 401; check HF_TOKEN", [None, "Bearer expired"]),
        (200, "the download is damaged", [None, None, None]),
    ],
)
def test_the_hub_is_tried_once_and_the_cause_is_in_words(tmp_path, status, cause, tokens):
    sent, over = [], threading.Event()

    class Hub(BaseHTTPRequestHandler):
        def do_HEAD(self):
            if self.path.endswith(".safetensors"):
                sent.append(self.headers.get("Authorization"))
            if status is None and self.path.endswith(".safetensors"):
                over.wait()
                return
            self.send_response(status or 404)
            for name, value in ("Content-Length", "2"), ("ETag", "a"), ("X-Repo-Commit", "b" * 40):
                self.send_header(name, value)
            self.end_headers()

        def do_GET(self):
            self.do_HEAD()
            self.wfile.write(b"{}")

    with ThreadingHTTPServer(("127.0.0.1", 0), Hub) as hub:
        threading.Thread(target=hub.serve_forever, daemon=True).start()
        settings = environment(
            HF_ENDPOINT=f"http://127.0.0.1:{hub.server_port}",
            HF_HOME=str(tmp_path),
            HF_HUB_CACHE=str(tmp_path),
            HF_HUB_OFFLINE="0",
            HF_HUB_DISABLE_TELEMETRY="1",
            HF_TOKEN="expired",
            no_proxy="127.0.0.1",
        )
        command = [sys.executable, "-c", THREE_INPUTS]
        run = subprocess.run(command, env=settings, capture_output=True, text=True)
        over.set()
        hub.shutdown()
    assert [line[: len(cause)] for line in run.stdout.splitlines()] == [cause] * 3, run.stderr
    assert sent == tokens

"""Serve the page of a stream to this machine alone."""

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from http import HTTPStatus
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

from leonard.common.errors import OutputError
from leonard.common.json_values import to_json
from leonard.report.assembly import assemble, resource

HOST = "127.0.0.1"


@contextmanager
def serving(state: Callable[[], object], port: int) -> Iterator[str]:
    """Gives the page's address. Port 0 is any that is free."""
    page = assemble(
        resource("leonard.live", "live.html"),
        [resource("leonard.report", "dom.js"), resource("leonard.live", "live.js")],
        None,
        style=resource("leonard.report", "base.css") + resource("leonard.live", "live.css"),
    )

    class Handler(BaseHTTPRequestHandler):
        def handle(self) -> None:
            with suppress(ConnectionError):  # the page was closed
                super().handle()

        def do_GET(self) -> None:
            # Another site can point a name of its own at this address, or ask from its own page.
            hosts = {f"{name}:{server.server_port}" for name in (HOST, "localhost")}
            origin = self.headers.get("Origin", f"http://{HOST}:{server.server_port}")
            if not {self.headers.get("Host"), origin.removeprefix("http://")} <= hosts:
                self.send_error(HTTPStatus.FORBIDDEN)
            elif self.path == "/":
                self._send(page, "text/html")
            elif self.path == "/state":
                self._send(to_json(state()), "application/json")
            else:
                self.send_error(HTTPStatus.NOT_FOUND)

        def _send(self, text: str, kind: str) -> None:
            self.send_response(HTTPStatus.OK)
            self.send_header("Content-Type", f"{kind}; charset=utf-8")
            self.send_header("Cache-Control", "no-store")
            self.send_header("Cross-Origin-Resource-Policy", "same-origin")
            self.send_header("X-Frame-Options", "DENY")
            self.end_headers()
            self.wfile.write(text.encode())

        def log_message(self, *_: object) -> None:
            """Standard error is for warnings."""

    try:
        server = ThreadingHTTPServer((HOST, port), Handler)
    except OSError as failure:
        cause = f"the page cannot be served: {failure.strerror}; choose another --port"
        raise OutputError(cause, HOST, port) from None
    with server:
        threading.Thread(target=server.serve_forever, args=(0.1,), daemon=True).start()
        try:
            yield f"http://{HOST}:{server.server_port}/"
        finally:
            server.shutdown()

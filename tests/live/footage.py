"""Small streams, and a server on loopback for them."""

import io
import struct
import threading
from contextlib import contextmanager, suppress
from http.client import parse_headers
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from socketserver import StreamRequestHandler, TCPServer

import av
import numpy as np


def encoded(pictures, container="mpegts", codec="libx264", frames=None):
    """BGR pictures at 30 a second. `frames` are their numbers, if some are missing."""
    file = io.BytesIO()
    with av.open(file, "w", container) as output:
        stream = output.add_stream(codec, rate=30)
        stream.height, stream.width = pictures[0].shape[:2]
        stream.pix_fmt = "yuvj420p" if codec == "mjpeg" else "yuv420p"
        if codec == "libx264":
            stream.options = {"preset": "ultrafast", "tune": "zerolatency"}
        for number, picture in zip(frames or range(len(pictures)), pictures, strict=True):
            frame = av.VideoFrame.from_ndarray(picture, format="bgr24")
            frame.pts = number
            output.mux(stream.encode(frame))
        output.mux(stream.encode(None))
    return file.getvalue()


def plain(count, size=(64, 48)):
    return [np.full((*size[::-1], 3), (40, 90, 150), np.uint8)] * count


@contextmanager
def served(content, status=200, stalls=False):
    """Gives an address that has a password."""
    over = threading.Event()

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            self.send_response(status)
            if not stalls:
                self.send_header("Content-Length", str(len(content)))
            self.end_headers()
            with suppress(ConnectionError):
                self.wfile.write(content)
            if stalls:
                over.wait()

        def log_message(self, *_):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, args=(0.01,)).start()
        try:
            yield f"http://ada:secret@127.0.0.1:{server.server_port}/video?key=secret"
        finally:
            over.set()
            server.shutdown()


@contextmanager
def served_by_rtsp(pictures):
    """To one client, over TCP. Each unit of H.264 is small enough for a packet of its own."""
    units = [unit.rstrip(b"\0") for unit in encoded(pictures, "h264").split(b"\0\0\1")[1:]]
    description = "v=0\r\nm=video 0 RTP/AVP 96\r\na=rtpmap:96 H264/90000\r\na=control:video\r\n"
    replies = {
        "DESCRIBE": f"Content-Length: {len(description)}\r\n\r\n{description}",
        "SETUP": "Session: 1\r\nTransport: RTP/AVP/TCP;unicast;interleaved=0-1\r\n\r\n",
    }

    class Handler(StreamRequestHandler):
        def handle(self):
            method, frames = None, 0
            while method != "PLAY":
                method = self.rfile.readline().decode().split()[0]
                head = f"RTSP/1.0 200 OK\r\nCSeq: {parse_headers(self.rfile)['CSeq']}\r\n"
                self.wfile.write((head + replies.get(method, "\r\n")).encode())
            for number, unit in enumerate(units):
                packet = struct.pack("!BBHII", 128, 96, number, 3000 * frames, 1) + unit
                self.wfile.write(struct.pack("!cBH", b"$", 0, len(packet)) + packet)
                frames += unit[0] & 31 in (1, 5)

    with TCPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.handle_request, daemon=True).start()
        yield f"rtsp://ada:secret@127.0.0.1:{server.server_address[1]}/main"

"""Get the clips that the manifest names, from their repositories or from a folder."""

import json
import shutil
import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from leonard.report.h264 import write_h264
from leonard_vision.errors import VisionError
from leonard_vision.video.decoding import Movie

MANIFEST = Path(__file__).with_name("labels.json")
GITHUB = "https://github.com"
CRF = 20

Entry = dict[str, Any]


class FetchError(Exception):
    pass


def fetch(manifest: Path, folder: Path, host: str, copies: Path | None) -> Iterator[str]:
    """Fill a folder with clips and a labels.json of those that it has. Yields what went wrong."""
    entries = json.loads(manifest.read_bytes())
    folder.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=folder) as scratch:
        for entry in (one for one in entries if not (folder / one["file"]).exists()):
            unfinished = Path(scratch, entry["file"])
            try:
                if copies:
                    shutil.copyfile(copies / entry["file"], unfinished)
                else:
                    unfinished.write_bytes(_blob(entry, host, Path(scratch)))
                _conform(unfinished, entry).replace(folder / entry["file"])
            except (FetchError, OSError, VisionError) as error:
                yield f"{entry['file']}: {error}"
    present = [entry for entry in entries if (folder / entry["file"]).exists()]
    (folder / "labels.json").write_text(json.dumps(present, indent=1), encoding="utf-8")


def _blob(entry: Entry, host: str, scratch: Path) -> bytes:
    """A clone without files fetches only the blob that is asked for, and checks it by its id."""
    clone, address = scratch / entry["source_repo"], f"{host}/{entry['source_repo']}"
    if not clone.exists():
        _git("clone", "--quiet", "--bare", "--filter=blob:none", "--", address, str(clone))
    return _git("-C", str(clone), "cat-file", "blob", entry["source_blob"])


def _git(*arguments: str) -> bytes:
    # A repository that is gone would otherwise ask for a password.
    command = ["git", "-c", "credential.interactive=false", "-c", "core.askPass=true", *arguments]
    done = subprocess.run(command, capture_output=True, stdin=subprocess.DEVNULL)
    if done.returncode:
        raise FetchError(f"git failed: {done.stderr.decode(errors='replace').strip()}")
    return done.stdout


def _conform(path: Path, entry: Entry) -> Path:
    """The clip at the size that was labelled, which `crop` is measured in."""
    movie, size = Movie(path), (entry["width"], entry["height"])
    if (frames := sum(1 for _ in movie.decode())) != entry["frames"]:
        raise FetchError(f"it has {frames} frames, but {entry['frames']} were labelled")
    if size in ((movie.width, movie.height), movie.unstretched_size):
        return path
    scaled = path.with_name(f"scaled-{path.stem}.mp4")
    write_h264(scaled, movie.frames(size), movie.fps, crf=CRF)
    return scaled

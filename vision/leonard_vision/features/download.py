"""Get a pretrained model's files: from a folder, from the cache, or from Hugging Face."""

import hashlib
import logging
import time
from contextlib import suppress
from functools import lru_cache
from pathlib import Path
from typing import Any, NamedTuple

from leonard_vision.errors import VisionError
from leonard_vision.features.backbone import Backbone


class ModelFile(NamedTuple):
    repository: str
    revision: str
    name: str
    sha256: str
    """What was fitted or measured with these very bytes would be nonsense with any others."""
    announced_megabytes: int = 0
    """Its size, if that is large enough to tell the user before the download."""


REPOSITORY = "facebook/dinov2-small"
BACKBONE = ModelFile(
    REPOSITORY,
    "ed25f3a31f01632728cabb09d1542f84ab7b0056",
    "model.safetensors",
    "ae1e99fcefd534ed978cdeb8326f08030c96e28b7a81ffcbc98a857c84d14be1",
)

PATIENCE_SECONDS = 5  # for the hub's first answer
RETRY_SECONDS = 600  # how long a failure is remembered, so that a batch does not wait at each input
_NEEDS_A_TOKEN = (401, 403)

_failures: dict[tuple[ModelFile, bool], tuple[float, str]] = {}
"""When and why a download last failed, by its file and whether it was to replace a damaged copy."""


class UnavailableError(Exception):
    """The file is not in the cache, and cannot be downloaded."""


@lru_cache(1)
def load_backbone(folder: Path | None = None) -> Backbone:
    from safetensors.numpy import load

    return Backbone(load(fetch(BACKBONE, folder).read_bytes()))


def fetch(file: ModelFile, folder: Path | None = None) -> Path:
    """Where it is, once it is known to be whole."""
    return _from_hub(file) if folder is None else _from_folder(file, Path(folder))


def _from_folder(file: ModelFile, folder: Path) -> Path:
    path = folder if folder.is_file() else folder / file.name
    advice = f"copy {file.name} of {file.repository} there, from huggingface.co"
    try:
        whole = _is_whole(file, path)
    except OSError as error:
        raise VisionError(f"the model {path} cannot be read: {error.strerror}; {advice}") from error
    if not whole:
        raise VisionError(f"the model {path} is damaged, or is another model; {advice}")
    return path


def _from_hub(file: ModelFile) -> Path:
    """The cache is looked at every time, since another process may have filled it."""
    damaged = False
    with suppress(OSError, ValueError):
        path = _hub_path(file, local_files_only=True, force_download=False)
        if _is_whole(file, path):
            return path
        damaged = True
    when, cause = _failures.get((file, damaged), (None, ""))
    if when is None or time.monotonic() - when > RETRY_SECONDS:
        try:
            if _is_whole(file, path := _download(file, again=damaged)):
                return path
            cause = "the download is damaged"
        except Exception as error:  # each version of the client has its own network errors
            cause = _in_words(error)
        _failures[file, damaged] = time.monotonic(), cause
    raise UnavailableError(cause)


def _download(file: ModelFile, again: bool) -> Path:
    """The hub's client locks its cache, and renames a download only when it is complete.

    It also retries for minutes, so one brief request first shows whether the hub answers. The
    model is public, and the user's token is sent only to a mirror that asks for one.
    """
    from huggingface_hub import get_hf_file_metadata, hf_hub_url

    url, token = hf_hub_url(file.repository, file.name, revision=file.revision), None
    try:
        get_hf_file_metadata(url, token=False, timeout=PATIENCE_SECONDS)
        token = False
    except Exception as error:
        if _status(error) not in _NEEDS_A_TOKEN:
            raise
        get_hf_file_metadata(url, timeout=PATIENCE_SECONDS)
    if size := file.announced_megabytes:
        # Logged, since the warnings of a run are shown only when it is over.
        logging.getLogger(__name__).warning("downloading %s, %d MB", file.repository, size)
    return _hub_path(file, token=token, force_download=again)


def _hub_path(file: ModelFile, **options: Any) -> Path:
    from huggingface_hub import hf_hub_download

    return Path(hf_hub_download(file.repository, file.name, revision=file.revision, **options))


def _status(error: BaseException) -> int | None:
    return getattr(getattr(error, "response", None), "status_code", None)


def _in_words(error: BaseException) -> str:
    """The client wraps the first cause in errors of its own."""
    chain = [error]
    while (cause := chain[-1].__cause__ or chain[-1].__context__) and cause not in chain:
        chain.append(cause)
    kinds = " ".join(type(one).__name__ for one in chain)
    if status := next(filter(None, map(_status, chain)), None):
        if status in _NEEDS_A_TOKEN:
            return f"the hub refuses access with status {status}; check HF_TOKEN and HF_ENDPOINT"
        return f"the hub answers with status {status}" + "; try again later" * (status >= 429)
    if "Offline" in kinds:
        return "HF_HUB_OFFLINE is set"
    if "Timeout" in kinds:
        return "the hub does not answer"
    if "SSL" in kinds:
        return "no secure connection to the hub can be made; check the certificates"
    if "Connect" in kinds or "Proxy" in kinds:
        return "the hub cannot be reached; check the network"
    if isinstance(error, OSError) and error.strerror:
        return f"it cannot be stored: {error.strerror}"
    return str(error).strip().partition("\n")[0] or "the connection broke off"


def _is_whole(file: ModelFile, path: Path) -> bool:
    with path.open("rb") as content:
        return hashlib.file_digest(content, "sha256").hexdigest() == file.sha256

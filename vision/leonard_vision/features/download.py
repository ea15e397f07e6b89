"""Get the backbone's weights: from a folder, from the cache, or from Hugging Face."""

import hashlib
import time
from contextlib import suppress
from functools import lru_cache
from pathlib import Path

from leonard_vision.errors import VisionError
from leonard_vision.features.backbone import Backbone

REPOSITORY, FILE = "facebook/dinov2-small", "model.safetensors"
REVISION = "ed25f3a31f01632728cabb09d1542f84ab7b0056"
# The heads were fitted on these very weights, so any others would give nonsense.
SHA256 = "ae1e99fcefd534ed978cdeb8326f08030c96e28b7a81ffcbc98a857c84d14be1"

PATIENCE_SECONDS = 5  # for the hub's first answer
RETRY_SECONDS = 600  # how long a failure is remembered, so that a batch does not wait at each input
_NEEDS_A_TOKEN = (401, 403)

_failures: dict[bool, tuple[float, str]] = {}
"""When and why a download last failed, by whether it was to replace a damaged copy."""


class UnavailableError(Exception):
    """The weights are not in the cache, and cannot be downloaded."""


@lru_cache(1)
def load_backbone(folder: Path | None = None) -> Backbone:
    from safetensors.numpy import load

    return Backbone(load(_from_hub() if folder is None else _from_folder(Path(folder))))


def _from_folder(folder: Path) -> bytes:
    path = folder if folder.is_file() else folder / FILE
    advice = f"copy {FILE} of {REPOSITORY} there, from huggingface.co"
    try:
        content = path.read_bytes()
    except OSError as error:
        raise VisionError(f"the model {path} cannot be read: {error.strerror}; {advice}") from error
    if not _is_whole(content):
        raise VisionError(f"the model {path} is damaged, or is another model; {advice}")
    return content


def _from_hub() -> bytes:
    """The cache is looked at every time, since another process may have filled it."""
    from huggingface_hub import hf_hub_download

    cached = None
    with suppress(OSError, ValueError):
        path = hf_hub_download(
            REPOSITORY, FILE, revision=REVISION, local_files_only=True, force_download=False
        )
        cached = Path(path).read_bytes()
    if cached is not None and _is_whole(cached):
        return cached
    damaged = cached is not None
    when, cause = _failures.get(damaged, (None, ""))
    if when is None or time.monotonic() - when > RETRY_SECONDS:
        try:
            content = _download(again=damaged)
        except Exception as error:  # each version of the client has its own network errors
            cause = _in_words(error)
        else:
            if _is_whole(content):
                return content
            cause = "the download is damaged"
        _failures[damaged] = time.monotonic(), cause
    raise UnavailableError(cause)


def _download(again: bool) -> bytes:
    """The hub's client locks its cache, and renames a download only when it is complete.

    It also retries for minutes, so one brief request first shows whether the hub answers. The
    model is public, and the user's token is sent only to a mirror that asks for one.
    """
    from huggingface_hub import get_hf_file_metadata, hf_hub_download, hf_hub_url

    url, token = hf_hub_url(REPOSITORY, FILE, revision=REVISION), None
    try:
        get_hf_file_metadata(url, token=False, timeout=PATIENCE_SECONDS)
        token = False
    except Exception as error:
        if _status(error) not in _NEEDS_A_TOKEN:
            raise
        get_hf_file_metadata(url, timeout=PATIENCE_SECONDS)
    path = hf_hub_download(REPOSITORY, FILE, revision=REVISION, token=token, force_download=again)
    return Path(path).read_bytes()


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


def _is_whole(content: bytes) -> bool:
    return hashlib.sha256(content).hexdigest() == SHA256

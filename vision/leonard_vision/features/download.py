"""Get the backbone's weights: from a folder, from the cache, or from Hugging Face."""

import hashlib
from functools import lru_cache
from pathlib import Path

from leonard_vision.errors import VisionError
from leonard_vision.features.backbone import Backbone

REPOSITORY, FILE = "facebook/dinov2-small", "model.safetensors"
REVISION = "ed25f3a31f01632728cabb09d1542f84ab7b0056"
# The heads were fitted on these very weights, so any others would give nonsense.
SHA256 = "ae1e99fcefd534ed978cdeb8326f08030c96e28b7a81ffcbc98a857c84d14be1"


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
    """The hub's client locks its cache, and renames a download only when it is complete."""
    from huggingface_hub import hf_hub_download

    for again in (False, True):
        try:
            path = hf_hub_download(REPOSITORY, FILE, revision=REVISION, force_download=again)
            content = Path(path).read_bytes()
        except Exception as error:  # each version of the client has its own network errors
            raise UnavailableError(type(error).__name__) from error
        if _is_whole(content):
            return content
    raise UnavailableError("the download is damaged")


def _is_whole(content: bytes) -> bool:
    return hashlib.sha256(content).hexdigest() == SHA256

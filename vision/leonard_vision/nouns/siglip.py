"""SigLIP, which says how well a text fits a picture."""

import hashlib
import os
import re
import string
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from functools import cached_property, lru_cache
from pathlib import Path
from typing import Any

import cv2
import numpy as np
from numpy.typing import NDArray

from leonard_vision.colour import Image
from leonard_vision.features.backbone import start_session
from leonard_vision.features.download import ModelFile, fetch

REPOSITORY = "google/siglip-base-patch16-224"
_REVISION = "7fd15f0689c79d79e38b1c2e2e2370a7bf2761ed"
WEIGHTS = ModelFile(
    REPOSITORY,
    _REVISION,
    "model.safetensors",
    "2c63cb7d1f2e95ba501893cbb8faeb4ea9a3af295498d35097126228659c2af8",
    announced_megabytes=813,
)
PIECES = ModelFile(
    REPOSITORY,
    _REVISION,
    "spiece.model",
    "1e5036bed065526c3c212dfbe288752391797c4bb1a284aa18c9a0b23fcaf8ec",
)

Floats = NDArray[np.float32]


@lru_cache(1)
def load_siglip(models: Path | None = None) -> "Siglip":
    """From the folder of its name in `models` if there is one, and otherwise from the hub."""
    folder = models and models / REPOSITORY.partition("/")[2]
    folder = folder if folder and folder.is_dir() else None
    return Siglip(fetch(PIECES, folder), fetch(WEIGHTS, folder))


class _StoredWeights(Mapping[str, Floats]):
    """Each is read when it is asked for, so that the whole file is never in memory."""

    def __init__(self, path: Path) -> None:
        self._path = path
        with self._opened() as file:
            self._names = frozenset(file.keys())

    def _opened(self) -> Any:
        from safetensors import safe_open

        return safe_open(self._path, "numpy")  # type: ignore[no-untyped-call, unused-ignore]

    def __getitem__(self, name: str) -> Floats:
        with self._opened() as file:
            return np.asarray(file.get_tensor(name))

    def rows(self, name: str, numbers: Sequence[int]) -> Floats:
        with self._opened() as file:
            return np.vstack([file.get_slice(name)[row : row + 1] for row in numbers])

    def __contains__(self, name: object) -> bool:
        return name in self._names

    def __iter__(self) -> Iterator[str]:
        return iter(self._names)

    def __len__(self) -> int:
        return len(self._names)


class Siglip:
    def __init__(self, pieces: Path, weights: Path) -> None:
        self._pieces, self._weights = pieces, _StoredWeights(weights)
        self._texts: dict[str, Floats] = {}
        self._patch = self._weights["vision_model.embeddings.patch_embedding.weight"].shape[-1]
        self._grid = round(self._length("vision_model") ** 0.5)

    def logits(self, pictures: Floats, texts: Sequence[str]) -> Floats:
        """For each row of `embed_picture` and each text, the log odds that they go together."""
        if missing := [text for text in dict.fromkeys(texts) if text not in self._texts]:
            self._texts |= dict(zip(missing, self._embed_texts(missing), strict=True))
        cosines = pictures @ np.stack([self._texts[text] for text in texts]).T
        scale, bias = self._weights["logit_scale"], self._weights["logit_bias"]
        return np.asarray(cosines * np.exp(scale) + bias)

    def embed_picture(self, bgr: Image) -> Floats:
        grid, patch = self._grid, self._patch
        shrinks = max(bgr.shape) > grid * patch
        method = cv2.INTER_AREA if shrinks else cv2.INTER_CUBIC
        pixels = cv2.resize(bgr, (grid * patch, grid * patch), interpolation=method)[..., ::-1]
        patches = pixels.reshape(grid, patch, grid, patch, 3).transpose(0, 2, 4, 1, 3)
        return _embedding(self._image_tower, patches.reshape(grid * grid, -1) / 127.5 - 1)

    @cached_property
    def _image_tower(self) -> Any:
        from leonard_vision.nouns.network import image_graph

        return start_session(image_graph(self._weights))

    def _length(self, tower: str) -> int:
        return len(self._weights[f"{tower}.embeddings.position_embedding.weight"])

    def _embed_texts(self, texts: Sequence[str]) -> Iterator[Floats]:
        """Each is kept on disk, as a list of them takes longer than a movie's things do."""
        from leonard_vision.nouns.network import text_graph

        tower = None
        for text in texts:
            kept = _kept_at(text)
            with suppress(OSError, ValueError, EOFError):
                yield np.load(kept or "")
                continue
            tower = tower or start_session(text_graph(self._weights))
            table = "text_model.embeddings.token_embedding.weight"
            embedding = _embedding(tower, self._weights.rows(table, self._tokens(text)))
            if kept:
                with suppress(OSError):
                    np.save(draft := kept.with_suffix(f".{os.getpid()}.npy"), embedding)
                    draft.replace(kept)
            yield embedding

    def _tokens(self, text: str) -> list[int]:
        """As in its training: lower case, no punctuation, and padded with the end mark."""
        from sentencepiece import SentencePieceProcessor

        pieces = SentencePieceProcessor(model_proto=self._pieces.read_bytes())
        plain = re.sub(f"[{re.escape(string.punctuation)}]", " ", text.lower())
        length = self._length("text_model")
        numbers: list[int] = pieces.encode(" ".join(plain.split()))[: length - 1]
        return numbers + [pieces.eos_id()] * (length - len(numbers))


def _embedding(tower: Any, tokens: NDArray[Any]) -> Floats:
    (output,) = tower.run(None, {"tokens": tokens[None].astype(np.float32)})
    return np.asarray(output[0, 0] / np.linalg.norm(output))


def _kept_at(text: str) -> Path | None:
    from huggingface_hub import cached_assets_path

    name = hashlib.sha256(f"{WEIGHTS.sha256} {text!a}".encode()).hexdigest()[:32]
    try:
        return cached_assets_path("leonard-asp", "texts") / f"{name}.npy"
    except (OSError, ValueError):
        return None

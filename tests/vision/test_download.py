"""Getting the backbone's weights, and doing without them."""

from pathlib import Path

import huggingface_hub
import pytest

import leonard
from leonard_vision.features import download
from leonard_vision.features.incremental import IncrementalBackbone
from tests.vision.cartoon import MOVE, Cartoon, handling, save, watch


def features(backbone):
    return IncrementalBackbone(backbone)(Cartoon().picture(0))


@pytest.fixture
def weights():
    """The real file. No backbone is left loaded, before or after."""
    download.load_backbone.cache_clear()
    yield Path(
        huggingface_hub.hf_hub_download(
            download.REPOSITORY, download.BACKBONE.name, revision=download.BACKBONE.revision
        )
    )
    download.load_backbone.cache_clear()


def test_with_no_network_colour_is_used_with_one_warning(tmp_path, monkeypatch, weights):
    def unreachable(*_, **__):
        raise ConnectionError

    monkeypatch.setattr(huggingface_hub, "hf_hub_download", unreachable)
    result = watch(tmp_path, Cartoon().pictures(), features="learned")
    (warning,) = result.warnings
    assert handling(result) == MOVE
    assert "could not be downloaded" in warning


def test_a_damaged_download_is_fetched_again(tmp_path, monkeypatch, weights):
    damaged, forced = tmp_path / "damaged", []
    damaged.write_bytes(weights.read_bytes()[:1000])

    def fetch(*_, force_download, **__):
        forced.append(force_download)
        return weights if force_download else damaged

    monkeypatch.setattr(huggingface_hub, "hf_hub_download", fetch)
    assert features(download.load_backbone()).shape == (17, 23, 768)
    assert forced == [False, True]


def test_a_folder_needs_no_network(monkeypatch, weights):
    monkeypatch.setattr(huggingface_hub, "hf_hub_download", None)
    assert features(download.load_backbone(weights.parent)).any()


@pytest.mark.parametrize(("content", "cause"), [(None, "cannot be read"), (b"x", "is damaged")])
def test_a_wrong_folder_is_an_error_that_names_it(tmp_path, content, cause):
    if content:
        (tmp_path / download.BACKBONE.name).write_bytes(content)
    movie = save(tmp_path / "movie.mp4", Cartoon().pictures()[:3])
    with pytest.raises(leonard.InputError, match=rf"model\.safetensors {cause}"):
        leonard.recognize(movie, model=tmp_path)

"""Nouns, from a tiny model of SigLIP's architecture."""

import hashlib
import io
import json
from pathlib import Path

import cv2
import huggingface_hub
import numpy as np
import pytest
import sentencepiece
from safetensors.numpy import save_file

import leonard
from leonard_vision.nouns import naming, siglip
from tests.report import scenes

WIDTH, PATCH, GRID, LENGTH = 128, 4, 2, 12
BOXES = {"red": (10, 10, 70, 70), "blue": (120, 10, 180, 70)}


def random_weights():
    generator, shapes = np.random.default_rng(0), {}

    def layer(name, rows=WIDTH, *columns):
        shapes.update({f"{name}.weight": (rows, *columns), f"{name}.bias": (rows,)})

    def perceptron(name, norm):
        layer(f"{name}.{norm}")
        layer(f"{name}.mlp.fc1", 2 * WIDTH, WIDTH)
        layer(f"{name}.mlp.fc2", WIDTH, 2 * WIDTH)

    for tower, length in (("vision_model", GRID**2), ("text_model", LENGTH)):
        shapes[f"{tower}.embeddings.position_embedding.weight"] = length, WIDTH
        for block in (f"{tower}.encoder.layers.{number}" for number in range(2)):
            layer(f"{block}.layer_norm1")
            perceptron(block, "layer_norm2")
            for part in ("q", "k", "v", "out"):
                layer(f"{block}.self_attn.{part}_proj", WIDTH, WIDTH)
    layer("vision_model.embeddings.patch_embedding", WIDTH, 3, PATCH, PATCH)
    layer("vision_model.post_layernorm")
    layer("vision_model.head.attention.out_proj", WIDTH, WIDTH)
    perceptron("vision_model.head", "layernorm")
    layer("text_model.final_layer_norm")
    layer("text_model.head", WIDTH, WIDTH)
    shapes["vision_model.head.attention.in_proj_weight"] = 3 * WIDTH, WIDTH
    shapes["vision_model.head.attention.in_proj_bias"] = (3 * WIDTH,)
    shapes["vision_model.head.probe"] = 1, 1, WIDTH
    shapes["text_model.embeddings.token_embedding.weight"] = 100, WIDTH
    weights = {name: generator.normal(0, 0.1, shape) for name, shape in shapes.items()}
    weights |= {
        name: 1 + gain for name, gain in weights.items() if "norm" in name and "weight" in name
    }
    weights |= {"logit_scale": np.ones(1), "logit_bias": -np.ones(1)}
    return {name: values.astype(np.float32) for name, values in weights.items()}


@pytest.fixture
def models(tmp_path, monkeypatch):
    """A folder for `--model`. The hub is out of reach."""
    folder = tmp_path / "models" / "siglip-base-patch16-224"
    folder.mkdir(parents=True)
    save_file(random_weights(), folder / siglip.WEIGHTS.name)
    pieces = io.BytesIO()
    sentencepiece.SentencePieceTrainer.train(
        sentence_iterator=map(naming.prompt, naming.NOUNS),
        model_writer=pieces,
        vocab_size=60,
        minloglevel=2,
    )
    (folder / siglip.PIECES.name).write_bytes(pieces.getvalue())
    for constant in ("WEIGHTS", "PIECES"):
        file = getattr(siglip, constant)
        digest = hashlib.sha256((folder / file.name).read_bytes()).hexdigest()
        monkeypatch.setattr(siglip, constant, file._replace(sha256=digest))

    def unreachable(*_, **__):
        raise ConnectionError

    for function in ("hf_hub_download", "get_hf_file_metadata"):
        monkeypatch.setattr(huggingface_hub, function, unreachable)
    monkeypatch.setattr(huggingface_hub, "cached_assets_path", lambda *_: tmp_path)
    yield folder.parent
    siglip.load_siglip.cache_clear()


def reference(picture):
    """The image tower in plain NumPy, and without rounding."""
    weights = {
        name.partition(".")[2]: a for name, a in random_weights().items() if "vision" in name
    }

    def linear(x, name):
        return x @ weights[f"{name}.weight"].reshape(-1, x.shape[1]).T + weights[f"{name}.bias"]

    def norm(x, name):
        plain = (x - x.mean(1, keepdims=True)) / x.std(1, keepdims=True)
        return plain * weights[f"{name}.weight"] + weights[f"{name}.bias"]

    def attend(*parts):
        query, key, value = (one.reshape(len(one), -1, 64).swapaxes(0, 1) for one in parts)
        scores = np.exp(query @ key.swapaxes(1, 2) / 8)
        return np.hstack(scores / scores.sum(2, keepdims=True) @ value)

    def perceptron(x, name, normed):
        wide = linear(norm(x, f"{name}.{normed}"), f"{name}.mlp.fc1")
        return x + linear(wide / (1 + np.exp(-1.702 * wide)), f"{name}.mlp.fc2")

    rgb = picture[..., ::-1].transpose(2, 0, 1) / 127.5 - 1
    cells = [slice(PATCH * n, PATCH * n + PATCH) for n in range(GRID)]
    x = np.array([rgb[:, row, column].ravel() for row in cells for column in cells])
    x = linear(x, "embeddings.patch_embedding") + weights["embeddings.position_embedding.weight"]
    for block in ("encoder.layers.0", "encoder.layers.1"):
        normed = norm(x, f"{block}.layer_norm1")
        mixed = attend(*(linear(normed, f"{block}.self_attn.{part}_proj") for part in "qkv"))
        x = perceptron(x + linear(mixed, f"{block}.self_attn.out_proj"), block, "layer_norm2")
    x = norm(x, "post_layernorm")
    parts = (np.split(weights[f"head.attention.in_proj_{part}"], 3) for part in ("weight", "bias"))
    sources = weights["head.probe"][0], x, x
    mixed = attend(*(one @ w.T + b for one, w, b in zip(sources, *parts, strict=True)))
    (pooled,) = perceptron(linear(mixed, "head.attention.out_proj"), "head", "layernorm")
    return pooled / np.linalg.norm(pooled)


def test_the_graph_computes_what_the_architecture_does(models):
    pictures = np.random.default_rng(1).integers(0, 255, (2, 8, 8, 3), np.uint8)
    ours = siglip.load_siglip(models).embed_picture(pictures[0])
    assert ours @ reference(pictures[0]) > 0.995 > 0.95 > ours @ reference(pictures[1])


def test_a_text_is_embedded_once_and_kept(models, monkeypatch):
    texts = ["A Cup!", "a cup", "a pen"]
    first = siglip.load_siglip(models).logits(np.eye(2, WIDTH), texts)
    assert first[0, 0] == first[0, 1] != first[0, 2]
    siglip.load_siglip.cache_clear()
    monkeypatch.setattr(siglip, "start_session", None)
    assert (siglip.load_siglip(models).logits(np.eye(2, WIDTH), texts) == first).all()


@pytest.mark.parametrize(
    ("words", "raised", "noun"),
    [
        (["pear", "fig"], {1: 1}, "fig"),
        (["pear", "fig"], {1: 1, 5: 9}, None),
        ([], {3: 9}, "banana"),
        ([], {3: 9, 4: 9}, None),
        ([], {-1: 9}, None),
    ],
)
def test_when_unsure_no_noun_is_given(words, raised, noun):
    logits = np.zeros(len(words) + len(naming.NOUNS) + len(naming.NO_THINGS))
    logits[list(raised)] = list(raised.values())
    assert naming.choose(logits, words) == noun


@pytest.fixture
def two_things(leonard_asp):
    """The options for tracks of a red and a blue thing, with their pictures."""
    Path("frames").mkdir()
    picture = np.zeros((80, 200, 3), np.uint8)
    picture[:, :100, 2] = picture[:, 100:, 0] = 255
    for number in range(2):
        cv2.imwrite(f"frames/{number}.png", picture)
    rows = [f"{n},{name},{','.join(map(str, BOXES[name]))}\n" for n in range(2) for name in BOXES]
    Path("boxes.csv").write_text("frame,name,x1,y1,x2,y2\n" + "".join(rows))
    return "boxes.csv", "--movie", "frames", "--format", "json"


def test_each_thing_gets_the_word_that_fits_its_own_pixels(leonard_asp, models, two_things):
    model = siglip.load_siglip(models)
    colours = {"apple": (0, 0, 255), "paper cup": (255, 0, 0)}
    for word, bgr in colours.items():
        model._texts[naming.prompt(word)] = model.embed_picture(np.full((8, 8, 3), bgr, np.uint8))
    options = "--model", models, "--words", "paper cup, apple"
    (document,) = leonard_asp(*two_things, *options).documents
    assert {
        item["name"]: item.get("noun") for item in document["objects"] if item["name"] in BOXES
    } == {
        "red": "apple",
        "blue": "paper cup",
    }


def test_with_no_network_things_keep_their_colours(leonard_asp, models, two_things):
    run = leonard_asp(*two_things, "--nouns")
    assert (run.status, "noun" in run.out.partition("warnings")[0]) == (0, False)
    assert "could not be downloaded" in run.err


def test_nouns_need_pictures_and_words(leonard_asp, two_things):
    assert "give them with --movie" in leonard_asp("boxes.csv", "--nouns").err
    assert leonard_asp(*two_things, "--words", "apple,,bowl").status == 2
    with pytest.raises(leonard.InputError, match="words must be"):
        leonard.recognize("boxes.csv", words=[3])


def test_sentences_use_nouns_and_arguments_keep_names(leonard_asp):
    document = json.loads(scenes.write_tracks(Path("a.json")).read_text())
    plain = leonard.recognize("a.json").events[0]
    for item in (item for item in document["objects"] if not item["agent"]):
        item["noun"] = "{block}" if item["name"] != "table" else None
    Path("a.json").write_text(json.dumps(document))
    named = leonard.recognize("a.json").events[0]
    assert named.args == plain.args
    assert f"the {plain.args[1]} {{block}}" in named.sentence

"""DINOv2-small as an ONNX graph, built from its published weights so that PyTorch is not needed."""

from typing import Any

import numpy as np
from numpy.typing import NDArray
from onnx import TensorProto, helper, numpy_helper

from leonard_vision.features.backbone import TAPPED_BLOCKS, WIDTH, Weights

ATTENTION_HEADS = 6
# Seven bits, since sums of 8-bit products overflow on processors without VNNI.
_LARGEST_WEIGHT = 63
RUNTIME = "com.microsoft"


class Graph:
    """The nodes and constants of a transformer, as they are added."""

    def __init__(self, weights: Weights) -> None:
        self.weights = weights
        self.nodes: list[Any] = []
        self.constants: list[TensorProto] = []

    def constant(self, values: NDArray[Any]) -> str:
        name = f"constant{len(self.constants)}"
        self.constants.append(numpy_helper.from_array(np.ascontiguousarray(values), name))
        return name

    def node(self, kind: str, *inputs: str, **attributes: Any) -> str:
        name = f"value{len(self.nodes)}"
        self.nodes.append(helper.make_node(kind, inputs, [name], **attributes))
        return name

    def norm(self, tokens: str, layer: str) -> str:
        gain, bias = (self.constant(self.weights[f"{layer}.{part}"]) for part in ("weight", "bias"))
        return self.node("LayerNormalization", tokens, gain, bias, epsilon=1e-6)

    def linear(self, tokens: str, layer: str, layer_scale: str | None = None) -> str:
        """An 8-bit matrix product, with the layer scale that follows it folded in."""
        gain = self.weights[f"{layer_scale}.lambda1"] if layer_scale else np.float32(1)
        matrix, bias = (
            self.weights[f"{layer}.weight"].T * gain,
            self.weights[f"{layer}.bias"] * gain,
        )
        step = np.maximum(np.abs(matrix).max(axis=0), 1e-20) / _LARGEST_WEIGHT
        whole = np.rint(matrix / step).astype(np.int8)
        operands = [self.constant(whole), self.constant(step), "", self.constant(bias)]
        return self.node("DynamicQuantizeMatMul", tokens, *operands, domain=RUNTIME)

    def serialized(self, name: str, inputs: list[Any], outputs: list[Any]) -> bytes:
        whole = helper.make_graph(self.nodes, name, inputs, outputs, self.constants)
        versions = [helper.make_opsetid("", 17), helper.make_opsetid(RUNTIME, 1)]
        model = helper.make_model(whole, opset_imports=versions, ir_version=8)
        return bytes(model.SerializeToString())


class _Dino(Graph):
    def __init__(self, weights: Weights) -> None:
        super().__init__(weights)
        self.states: list[str] = []

    def attention(self, tokens: str, layer: str) -> str:
        """Spelt out, since the runtime's fused kernel is a third slower for so few tokens."""
        by_head = self.constant(np.array([1, -1, ATTENTION_HEADS, WIDTH // ATTENTION_HEADS]))

        def split(part: str, order: list[int]) -> str:
            rows = self.linear(tokens, f"{layer}.{part}")
            if part != "query":
                others = self.node("Gather", "others", self.constant(np.array([len(self.states)])))
                self.states.append(rows)
                rows = self.node("Concat", rows, others, axis=1)
            return self.node("Transpose", self.node("Reshape", rows, by_head), perm=order)

        query, key = split("query", [0, 2, 1, 3]), split("key", [0, 2, 3, 1])
        scale = (WIDTH // ATTENTION_HEADS) ** -0.5
        scores = self.node("FusedMatMul", query, key, alpha=scale, domain=RUNTIME)
        mixed = self.node("MatMul", self.node("Softmax", scores), split("value", [0, 2, 1, 3]))
        joined = self.node("Transpose", mixed, perm=[0, 2, 1, 3])
        return self.node("Reshape", joined, self.constant(np.array([1, -1, WIDTH])))

    def block(self, tokens: str, layer: str) -> str:
        normed = self.norm(tokens, f"{layer}.norm1")
        mixed = self.attention(normed, f"{layer}.attention.attention")
        change = self.linear(mixed, f"{layer}.attention.output.dense", f"{layer}.layer_scale1")
        tokens = self.node("Add", tokens, change)
        wide = self.linear(self.norm(tokens, f"{layer}.norm2"), f"{layer}.mlp.fc1")
        active = self.node("Gelu", wide, domain=RUNTIME)
        change = self.linear(active, f"{layer}.mlp.fc2", f"{layer}.layer_scale2")
        return self.node("Add", tokens, change)


def build_graph(weights: Weights) -> bytes:
    """From `pixels`, a row for each patch, and `offsets`, added to its embedding, to features.

    The patches also attend to the keys and values in `others`, and their own are a second output.
    """
    graph = _Dino(weights)
    embedding = weights["embeddings.patch_embeddings.projection.weight"].reshape(WIDTH, -1).T
    tokens = graph.node("Add", graph.node("MatMul", "pixels", graph.constant(embedding)), "offsets")
    taps = []
    for number in range(max(TAPPED_BLOCKS)):
        tokens = graph.block(tokens, f"encoder.layer.{number}")
        if number + 1 in TAPPED_BLOCKS:
            taps.append(graph.norm(tokens, "layernorm"))
    features = graph.node("Concat", *taps, axis=2)

    states = graph.node("Concat", *graph.states, axis=0)

    def rows(name: str, width: int, planes: int = 1) -> Any:
        return helper.make_tensor_value_info(name, TensorProto.FLOAT, [planes, None, width])

    planes = len(graph.states)
    inputs = [rows("pixels", len(embedding)), rows("offsets", WIDTH), rows("others", WIDTH, planes)]
    outputs = [rows(features, WIDTH * len(taps)), rows(states, WIDTH, planes)]
    return graph.serialized("dinov2", inputs, outputs)

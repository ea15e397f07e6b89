"""The two towers of SigLIP as ONNX graphs, built from its published weights."""

from typing import Any

import numpy as np
from onnx import TensorProto, helper

from leonard_vision.features.backbone import Weights
from leonard_vision.features.network import RUNTIME, Graph

HEAD_WIDTH = 64


class _Tower(Graph):
    def __init__(self, weights: Weights, tower: str) -> None:
        super().__init__(weights)
        self.tower = tower
        self.positions = weights[f"{tower}.embeddings.position_embedding.weight"]
        self.width = self.positions.shape[1]

    def exact(self, tokens: str, matrix: Any, bias: Any) -> str:
        """A product in floating point."""
        product = self.node("MatMul", tokens, self.constant(matrix.T))
        return self.node("Add", product, self.constant(bias))

    def attend(self, query: str, key: str, value: str) -> str:
        heads = self.width // HEAD_WIDTH
        return self.node("MultiHeadAttention", query, key, value, num_heads=heads, domain=RUNTIME)

    def perceptron(self, tokens: str, norm: str, name: str) -> str:
        """Added to its input."""
        wide = self.linear(self.norm(tokens, norm), f"{name}.fc1")
        active = self.node("FastGelu", wide, domain=RUNTIME)
        return self.node("Add", tokens, self.linear(active, f"{name}.fc2"))

    def encoded(self, embedded: str, last_norm: str) -> str:
        tokens, number = self.node("Add", embedded, self.constant(self.positions)), 0
        while f"{(name := f'{self.tower}.encoder.layers.{number}')}.mlp.fc1.bias" in self.weights:
            normed = self.norm(tokens, f"{name}.layer_norm1")
            mixed = self.attend(*(self.linear(normed, f"{name}.self_attn.{x}_proj") for x in "qkv"))
            tokens = self.node("Add", tokens, self.linear(mixed, f"{name}.self_attn.out_proj"))
            tokens = self.perceptron(tokens, f"{name}.layer_norm2", f"{name}.mlp")
            number += 1
        return self.norm(tokens, f"{self.tower}.{last_norm}")

    def finished(self, input_width: int, output: str) -> bytes:
        def rows(name: str, count: int, width: int) -> Any:
            return helper.make_tensor_value_info(name, TensorProto.FLOAT, [1, count, width])

        inputs = [rows("tokens", len(self.positions), input_width)]
        return self.serialized(self.tower, inputs, [rows(output, 1, self.width)])


def image_graph(weights: Weights) -> bytes:
    """From `tokens`, the pixels of each patch, to an embedding. One learned query pools them."""
    graph, head = _Tower(weights, "vision_model"), "vision_model.head"
    patches = "vision_model.embeddings.patch_embedding"
    matrix = weights[f"{patches}.weight"].reshape(graph.width, -1)
    embedded = graph.exact("tokens", matrix, weights[f"{patches}.bias"])
    tokens = graph.encoded(embedded, "post_layernorm")
    matrices, biases = (
        np.split(weights[f"{head}.attention.in_proj_{part}"], 3) for part in ("weight", "bias")
    )
    sources = graph.constant(weights[f"{head}.probe"]), tokens, tokens
    mixed = graph.attend(*map(graph.exact, sources, matrices, biases))
    pooled = graph.linear(mixed, f"{head}.attention.out_proj")
    output = graph.perceptron(pooled, f"{head}.layernorm", f"{head}.mlp")
    return graph.finished(matrix.shape[1], output)


def text_graph(weights: Weights) -> bytes:
    """From `tokens`, the embedding of each piece of a text, to an embedding of the whole."""
    graph = _Tower(weights, "text_model")
    tokens = graph.encoded("tokens", "final_layer_norm")
    last = graph.node("Gather", tokens, graph.constant(np.array([-1])), axis=1)
    return graph.finished(graph.width, graph.linear(last, "text_model.head"))

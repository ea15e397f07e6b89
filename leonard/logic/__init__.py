"""Event logic: the verb language, inference and explanation.

The names in `__all__` are public. The modules are internal.
"""

from leonard.logic.definitions import Lexicon
from leonard.logic.explanation import Explanation
from leonard.logic.inference import infer
from leonard.logic.lexicon import load_lexicon, parse_lexicon
from leonard.logic.nesting import Nest, nest
from leonard.logic.questions import explain, why_not

__all__ = [
    "Explanation",
    "Lexicon",
    "Nest",
    "explain",
    "infer",
    "load_lexicon",
    "nest",
    "parse_lexicon",
    "why_not",
]

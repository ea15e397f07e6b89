"""Import paths of earlier releases, which programs and pickles may still name.

These are the modules that defined a public class, had an `__all__`, or were named in the manual.
"""

import sys
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from types import ModuleType

MOVED = {
    "leonard.errors": "leonard.common.errors",
    "leonard.events": "leonard.values.events",
    "leonard.facts": "leonard.values.facts",
    "leonard.formats": "leonard.inputs",
    "leonard.limits": "leonard.common.limits",
    "leonard.models": "leonard.values.models",
}


class _Redirect(MetaPathFinder, Loader):
    def find_spec(self, name: str, *_: object, **__: object) -> ModuleSpec | None:
        return ModuleSpec(name, self) if name in MOVED else None

    def exec_module(self, module: ModuleType) -> None:
        sys.modules[module.__name__] = import_module(MOVED[module.__name__])


def install() -> None:
    sys.meta_path.append(_Redirect())

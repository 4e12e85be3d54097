"""The formulation that a sweep builds for each of its matrices."""

import pickle
import re
import sys
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from lpverify.errors import InputError
from lpverify.formats.cases.case_file import Case
from lpverify.inputs.model import Model
from lpverify.limits import Limits
from lpverify.paper.as_model import formulation
from lpverify.paper.formulation import Kind

Builder = Callable[[Case], Model]

_WHOLE_EQUATIONS = re.compile(r"eq[0-9]*_?\*")


@dataclass(frozen=True)
class Recipe:
    """A formulation for every case: one of the paper or a user's function, less some constraints."""

    source: Kind | Builder
    without: tuple[str, ...]

    @property
    def name(self) -> str:
        source = self.source
        name = source if isinstance(source, str) else getattr(source, "__name__", type(source).__name__)
        return f"{name} without {', '.join(self.without)}" if self.without else name

    @property
    def respects_equivalence(self) -> bool:
        """Whether equivalent matrices are known to have the same relation.

        The order of rows and columns and unit factors only rename the variables of Q and U, and permute the
        constraints of each equation. They change the cascades of S, but not its projection (Theorem IV.2).
        """
        if not isinstance(self.source, str):
            return False
        if self.source == "S":
            return not self.without
        return all(map(_WHOLE_EQUATIONS.fullmatch, self.without))

    def model(self, case: Case, limits: Limits) -> Model:
        if isinstance(self.source, str):
            model = formulation(case, self.source, limits=limits)
        elif isinstance(returned := self.source(case), Model):
            model = returned.copy()
        else:
            raise InputError(f"the function must return a Model, not {returned!r:.40}")
        for pattern in self.without:
            model.remove(pattern)
        return model

    def __reduce__(self) -> tuple[Callable[..., "Recipe"], tuple[Any, ...]]:
        return _unpickled, (self._pickled_source, self.without)

    @cached_property
    def _pickled_source(self) -> bytes:
        """A user's function travels as code: a worker may not be able to import its notebook or module."""
        import cloudpickle

        function = getattr(self.source, "func", self.source)  # that of a `functools.partial`
        name = getattr(function, "__module__", None) or ""
        is_users = (
            name.partition(".")[0] != "lpverify" and name not in cloudpickle.list_registry_pickle_by_value()
        )
        module = sys.modules.get(name) if is_users else None
        try:
            if module:
                cloudpickle.register_pickle_by_value(module)
            return bytes(cloudpickle.dumps(self.source))
        except Exception as error:  # pickling runs the code of whatever the function refers to
            raise InputError(f"{self.name} cannot be sent to a worker ({error}); pass workers=1") from error
        finally:
            if module:
                cloudpickle.unregister_pickle_by_value(module)


def _unpickled(source: bytes, without: tuple[str, ...]) -> Recipe:
    return Recipe(pickle.loads(source), without)

"""The decorators that turn Python functions into machine code."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

from numba.core import types
from numba.core.registry import CPUDispatcher

from wsnlab.core.cache import FingerprintCache

Function = TypeVar("Function", bound=Callable[..., Any])

# No fast-math: it would let the compiler reorder sums, and results would follow the CPU.
_OPTIONS = {"nopython": True, "error_model": "numpy", "no_cfunc_wrapper": True}


class Compiled(CPUDispatcher):
    """A function that numba compiles on first use, once for all processes."""

    def __init__(self, py_func: Callable[..., Any], **options: Any) -> None:
        super().__init__(py_func, **options)
        self._cache = FingerprintCache(py_func)

    def compile(self, signature: Any) -> Any:
        with self._cache.lock(signature):
            return super().compile(signature)

    def get_call_template(self, args: Any, kws: Any) -> Any:
        # numba would otherwise compile f(x, 1) and f(x, 2) separately.
        plain = {name: types.unliteral(kind) for name, kind in kws.items()}
        return super().get_call_template(tuple(map(types.unliteral, args)), plain)


def compiled(function: Function) -> Function:
    """Compile `function` with numba. Division by zero gives inf or NaN, as in NumPy."""
    # Left unset, `forceinline` would be inherited from whichever caller was compiled first.
    return cast(Function, Compiled(function, targetoptions={**_OPTIONS, "forceinline": False}))


def inlined(function: Function) -> Function:
    """Like `compiled`, for a small helper that should always melt into its caller."""
    return cast(Function, Compiled(function, targetoptions={**_OPTIONS, "forceinline": True}))

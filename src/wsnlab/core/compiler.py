"""The decorators that turn Python functions into machine code."""

import secrets
import sys
from collections.abc import Callable
from types import FunctionType
from typing import Any, TypeVar, cast

from numba.core import types
from numba.core.compiler_lock import global_compiler_lock
from numba.core.registry import CPUDispatcher

from wsnlab.core.cache import FingerprintCache

Function = TypeVar("Function", bound=Callable[..., Any])

# No fast-math: it would let the compiler reorder sums, and results would follow the CPU.
_OPTIONS = {"nopython": True, "error_model": "numpy", "no_cfunc_wrapper": True}


class Compiled(CPUDispatcher):
    """A function that numba compiles on first use, once for all processes."""

    def __init__(self, py_func: Callable[..., Any], *arguments: Any, **options: Any) -> None:
        super().__init__(py_func, *arguments, **options)
        self._cache = FingerprintCache(py_func)

    def compile(self, signature: Any) -> Any:
        if isinstance(signature, tuple) and signature in self.overloads:
            return self.overloads[signature].entry_point
        with global_compiler_lock:
            self._cache.look_at_function()
            self._compiler.py_func = _tagged(self.py_func, self._cache.version or secrets.token_hex(8))
            with self._cache.lock(signature):
                return super().compile(signature)

    def __reduce__(self) -> Any:
        """By name where that finds it, as for plain functions."""
        named = getattr(sys.modules.get(self.__module__), self.__qualname__, None) is self
        return self.__qualname__ if named and self.__module__ != "__main__" else super().__reduce__()

    def get_call_template(self, args: Any, kws: Any) -> Any:
        # numba would otherwise compile f(x, 1) and f(x, 2) separately.
        plain = {name: types.unliteral(kind) for name, kind in kws.items()}
        return super().get_call_template(tuple(map(types.unliteral, args)), plain)


def is_cached(function: Any) -> bool:
    """Whether a compiled function will probably be loaded, and not compiled, on first use."""
    function._cache.look_at_function()
    return function._cache.has_any()


def _tagged(function: Any, version: str) -> Any:
    """A copy under another name. Machine code is linked by name, and one process may hold two versions."""
    copy = FunctionType(function.__code__, function.__globals__, None, function.__defaults__, function.__closure__)
    copy.__qualname__, copy.__kwdefaults__ = f"{function.__qualname__}_{version}", function.__kwdefaults__
    return copy


def compiled(function: Function) -> Function:
    """Compile `function` with numba. Division by zero gives inf or NaN, as in NumPy."""
    # Left unset, `forceinline` would be inherited from whichever caller was compiled first.
    return cast(Function, Compiled(function, targetoptions={**_OPTIONS, "forceinline": False}))


def inlined(function: Function) -> Function:
    """Like `compiled`, for a small helper that should always melt into its caller."""
    return cast(Function, Compiled(function, targetoptions={**_OPTIONS, "forceinline": True}))

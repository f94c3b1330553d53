"""How kernel functions are compiled."""

import sys
from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
from numba.core import event

from workbench.solver import kernel_cache

Function = TypeVar("Function", bound=Callable[..., Any])

# The kernel allocates nothing, so numba's reference counting (_nrt), which would outweigh the arithmetic, is off.
_OPTIONS = {"nogil": True, "error_model": "numpy", "fastmath": {"contract"}, "_nrt": False, "no_cfunc_wrapper": True}


class _Notice(event.Listener):  # type: ignore[misc]
    """Tells someone at a terminal why the first solution is slow in coming."""

    is_given = False

    def on_start(self, compilation: Any) -> None:
        if not self.is_given and compilation.data["dispatcher"].__module__.startswith(__package__):
            self.is_given = True
            if sys.stderr and sys.stderr.isatty():
                print("Compiling the solver for this computer, once. It takes under a minute.", file=sys.stderr)

    def on_end(self, compilation: Any) -> None:
        pass


event.register("numba:compile", _Notice())


def entry(function: Function) -> Function:
    """A function that Python calls. Its machine code is cached on disk."""
    usual, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(kernel_cache.directory())
    try:
        return cast(Function, numba.njit(cache=True, **_OPTIONS)(function))
    except RuntimeError:  # no folder can be written
        return cast(Function, numba.njit(**_OPTIONS)(function))
    finally:
        numba.config.CACHE_DIR = usual


def inner(function: Function) -> Function:
    """A function that only the kernel calls."""
    return cast(Function, numba.njit(no_cpython_wrapper=True, **_OPTIONS)(function))


def inline(function: Function) -> Function:
    """A small function on a hot path."""
    return cast(Function, numba.njit(no_cpython_wrapper=True, forceinline=True, **_OPTIONS)(function))


def pasted(function: Function) -> Function:
    """A function with one caller, compiled as part of it: each level of calls compiles all that is below it again."""
    return cast(Function, numba.njit(inline="always", **_OPTIONS)(function))

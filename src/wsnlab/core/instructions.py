"""The choice of machine instructions, where LLVM's own is slow. No choice changes a bit of any result.

On x86 only AVX-512 converts between lanes of floats and of 64-bit integers. Elsewhere LLVM takes the lanes apart one
by one, and the stand-ins here keep them together.
"""

from typing import Any

from llvmlite import ir
from numba.core import cgutils, types
from numba.core.registry import cpu_target
from numba.extending import intrinsic


def is_narrow_x86() -> bool:
    """Whether code is being compiled for an x86 processor without AVX-512."""
    triple, _, features = cpu_target.target_context.codegen().magic_tuple()
    return triple.startswith("x86") and "+avx512dq" not in features


def call_llvm(builder: Any, name: str, result: Any, *args: Any) -> Any:
    kind = ir.FunctionType(result, [arg.type for arg in args])
    return builder.call(cgutils.get_or_insert_function(builder.module, kind, f"llvm.{name}"), args)


def suffix(kind: Any) -> str:
    """How the names of LLVM's intrinsics spell a type."""
    return f"v{kind.count}{kind.element.intrinsic_name}" if isinstance(kind, ir.VectorType) else kind.intrinsic_name


def integers_to_floats(builder: Any, integers: Any) -> Any:
    """Each half becomes the last bits of a float. Only their sum rounds."""
    floats = ir.VectorType(ir.DoubleType(), integers.type.count)
    if not is_narrow_x86():
        return builder.sitofp(integers, floats)
    coarse, fine = 2.0**84 + 2.0**63, 2.0**52  # the 2**63 flips the sign bit, so that the high half counts up from 0
    low = builder.or_(builder.and_(integers, integers.type(2**32 - 1)), builder.bitcast(floats(fine), integers.type))
    high = builder.xor(builder.lshr(integers, integers.type(32)), builder.bitcast(floats(coarse), integers.type))
    high = builder.fsub(builder.bitcast(high, floats), floats(coarse + fine))
    return builder.fadd(high, builder.bitcast(low, floats))


def floats_to_integers(builder: Any, floats: Any, integers: Any) -> Any:
    """Round towards zero. Adding a large number brings each half to the last bits of a float."""
    if not (isinstance(integers, ir.VectorType) and is_narrow_x86()):
        return builder.fptosi(floats, integers)
    whole = call_llvm(builder, f"trunc.{suffix(floats.type)}", floats.type, floats)
    coarse, fine = floats.type(1.5 * 2.0**84), floats.type(1.5 * 2.0**52)
    high = builder.fadd(whole, coarse)
    low = builder.fadd(builder.fsub(whole, builder.fsub(high, coarse)), fine)
    low = builder.sub(builder.bitcast(low, integers), builder.bitcast(fine, integers))
    return builder.add(builder.shl(builder.bitcast(high, integers), integers(32)), low)


def store_part(builder: Any, lanes: Any, pointer: Any, mask: Any, whole: Any) -> None:
    """Store the lanes in `mask`; `whole` says whether that is all of them. AVX2's masked store is slow on AMD."""
    masked = f"masked.store.{suffix(lanes.type)}.p0", ir.VoidType(), lanes, pointer, ir.IntType(32)(8), mask
    if not is_narrow_x86():
        call_llvm(builder, *masked)
        return
    with builder.if_else(whole, likely=True) as (if_whole, otherwise):
        with if_whole:
            builder.store(lanes, pointer, align=8)
        with otherwise:
            call_llvm(builder, *masked)


@intrinsic
def align_stack(typing: Any) -> Any:
    """Start the calling function's stack frame on a cache line, so that no spilled register lies across two."""

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        builder.function.attributes.alignstack = 64
        return context.get_dummy_value()

    return types.none(), emit

"""The one vector instruction that the kernels are built on.

LLVM vectorises a plain loop only for runs longer than most rows of the chart, so the operation
is spelt out. It becomes `vpaddusb` and `vpminub` on x86-64, and `uqadd` and `umin` on ARM.
"""

from collections.abc import Callable
from typing import Any, cast

from llvmlite import ir  # type: ignore[import-untyped]
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

from tidyhook.engine.arrays import LANES, Bytes


def _relax_lanes(_: Any, target: Any, to: Any, source: Any, at: Any, cost: Any) -> Any:
    """See `kernels.relax_lanes`."""
    vector = ir.VectorType(ir.IntType(8), LANES)

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        def address(argument: int) -> Any:
            array = context.make_array(signature.args[argument])(context, builder, values[argument])
            byte = builder.gep(array.data, [values[argument + 1]])
            return builder.bitcast(byte, vector.as_pointer())

        def call(name: str, left: Any, right: Any) -> Any:
            shape = ir.FunctionType(vector, [vector, vector])
            declare: Any = cgutils.get_or_insert_function
            function = declare(builder.module, shape, f"llvm.{name}.v{LANES}i8")
            return builder.call(function, [left, right])

        blank = ir.Constant(vector, None)
        first = builder.insert_element(blank, values[4], ir.IntType(32)(0))
        everywhere = ir.Constant(ir.VectorType(ir.IntType(32), LANES), None)
        costs = builder.shuffle_vector(first, blank, everywhere)
        total = call("uadd.sat", builder.load(address(2), align=1), costs)
        builder.store(call("umin", builder.load(address(0), align=1), total), address(0), align=1)
        return context.get_dummy_value()

    return types.void(target, types.int64, source, types.int64, types.uint8), generate


relax_lanes = cast(Callable[[Bytes, int, Bytes, int, int], None], intrinsic(_relax_lanes))

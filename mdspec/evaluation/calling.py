"""Calls of a rule's functions and of kernels."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from mdspec.analysis.program import Function, Kernel, Node
from mdspec.evaluation.scope import Formula, Frame
from mdspec.evaluation.stops import Absent, Fault, absent
from mdspec.kernels import KernelError


def frame_for(s: Frame, function: Function, values: list[Any]) -> Frame:
    frame = Frame(zip([name for name, _ in function.parameters], values, strict=True))
    frame.run, frame.world = s.run, s.world
    return frame


def _call(node: Node, *args: Formula) -> Formula:
    found: list[Any] = []

    def call(s: Frame) -> Any:
        if not found:
            from mdspec.evaluation.compiling import compile_node

            function = s.run.definition(node.data)
            found[:] = function, compile_node(function.body)
        s.run.spend(15)
        return found[1](frame_for(s, found[0], [arg(s) for arg in args]))

    return call


def _kernel(node: Node, *args: Formula) -> Formula:
    def call(s: Frame) -> Any:
        from importlib import import_module

        kernel: Kernel = s.run.definition(node.data)
        values = {}
        for member, arg in zip(kernel.inputs, args, strict=True):
            try:
                values[member.name] = arg(s)
            except Absent:
                if not member.optional:
                    raise
                values[member.name] = None
        s.run.spend(50 + sum(len(value) for value in values.values() if isinstance(value, list)))
        module, _, name = kernel.function.partition(".")
        function = getattr(import_module(f"mdspec.kernels.{module}"), name)
        try:
            return function(**values)
        except KernelError as error:
            raise Fault("no-solution", str(error)) from None
        except (ArithmeticError, ValueError, IndexError, MemoryError):
            raise Fault("no-solution", f"{kernel.title}: there is no solution for these inputs") from None

    return call


def _output(node: Node, solution: Formula) -> Formula:
    name = node.data

    def plain(value: Any) -> Any:
        if value is None:
            raise absent()
        if isinstance(value, list | tuple):
            return [plain(item) for item in value]
        if isinstance(value, int | float) and not isinstance(value, bool):
            if value != value:
                raise Fault("undefined", f"`{name}` is not defined for these inputs")
            return float(value)
        return value

    return lambda s: plain(solution(s)[name])


COMPILERS: dict[str, Callable[..., Formula]] = {
    "call": _call,
    "kernel": _kernel,
    "output": _output,
}

"""Builds SuperCollider synth definitions for tests, in a notation near to sclang's:

    ar.LPF(ar.Saw(110) * 0.5, kr.Line(200, 2000, 1, 0))

Arguments are the unit generator's inputs in the order of the file format, all of them.
"""
from __future__ import annotations

import struct
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from itertools import count
from typing import Union

SCALAR, CONTROL, AUDIO, DEMAND = range(4)
_serials = count()


@dataclass(eq=False)
class Unit:
    name: str
    rate: int
    inputs: Sequence[Input]
    outputs: int
    special: int
    serial: int
    parameter: tuple[str, float] | None = None


@dataclass(eq=False)
class Signal:
    unit: Unit
    output: int = 0

    def __getitem__(self, output: int) -> Signal:
        return Signal(self.unit, output)

    def __add__(self, other: Input) -> Signal:
        return binary(0, self, other)

    def __sub__(self, other: Input) -> Signal:
        return binary(1, self, other)

    def __mul__(self, other: Input) -> Signal:
        return binary(2, self, other)

    def __truediv__(self, other: Input) -> Signal:
        return binary(4, self, other)

    def after(self, *others: Signal) -> Signal:
        """The same signal, with units that are there only for their effect kept in the graph."""
        result = self
        for other in others:
            result = Signal(Unit("", self.unit.rate, [result, other], 0, 0, -1))
        return result


Input = Union[Signal, float]


def unit(name: str, rate: int, *inputs: Input, outputs: int = 1, special: int = 0) -> Signal:
    return Signal(Unit(name, rate, inputs, outputs, special, next(_serials)))


def rate_of(*inputs: Input) -> int:
    return max(each.unit.rate if isinstance(each, Signal) else SCALAR for each in inputs)


def unary(operator: int, a: Input) -> Signal:
    return unit("UnaryOpUGen", rate_of(a), a, special=operator)


def binary(operator: int, a: Input, b: Input) -> Signal:
    return unit("BinaryOpUGen", rate_of(a, b), a, b, special=operator)


def parameter(name: str, default: float, kind: str = "Control", rate: int = CONTROL,
              inputs: Sequence[float] = ()) -> Signal:
    signal = unit(kind, rate, *inputs)
    signal.unit.parameter = (name, default)
    return signal


class Maker:
    def __init__(self, rate: int) -> None:
        self.rate = rate

    def __getattr__(self, name: str) -> Callable[..., Signal]:
        return lambda *inputs, **options: unit(name, self.rate, *inputs, **options)


ir, kr, ar, dr = (Maker(rate) for rate in (SCALAR, CONTROL, AUDIO, DEMAND))


def _units_of(roots: Iterable[Input]) -> list[Unit]:
    """Every unit that the roots depend on, in the order in which they were made."""
    found: set[Unit] = set()
    pending = list(roots)
    while pending:
        each = pending.pop()
        if isinstance(each, Signal) and each.unit not in found:
            found.add(each.unit)
            pending += each.unit.inputs
    return sorted((each for each in found if each.name), key=lambda each: each.serial)


def _string(text: str) -> bytes:
    return bytes([len(text)]) + text.encode()


def definition(name: str, *roots: Signal) -> bytes:
    """A version 2 file with one definition."""
    units = _units_of(roots)
    places = {each: place for place, each in enumerate(units)}
    parameters = [each.parameter for each in units if each.parameter]
    constants: dict[float, int] = {}

    def wire(source: Input) -> bytes:
        while isinstance(source, Signal) and not source.unit.name:
            source = source.unit.inputs[0]
        if isinstance(source, Signal):
            return struct.pack(">ii", places[source.unit], source.output)
        return struct.pack(">ii", -1, constants.setdefault(float(source), len(constants)))

    graph = b""
    for each in units:
        special = parameters.index(each.parameter) if each.parameter else each.special
        graph += _string(each.name)
        graph += struct.pack(">biih", each.rate, len(each.inputs), each.outputs, special)
        graph += b"".join(map(wire, each.inputs)) + bytes([each.rate] * each.outputs)
    return b"".join([
        b"SCgf", struct.pack(">ih", 2, 1), _string(name),
        struct.pack(f">i{len(constants)}f", len(constants), *constants),
        struct.pack(f">i{len(parameters)}f", len(parameters), *(value for _, value in parameters)),
        struct.pack(">i", len(parameters)),
        *(_string(key) + struct.pack(">i", slot) for slot, (key, _) in enumerate(parameters)),
        struct.pack(">i", len(units)), graph, struct.pack(">h", 0)])

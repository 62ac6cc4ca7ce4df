"""What compare.py holds against scsynth: one or more small definitions for each unit generator.

A case gives one or two signals, within -1 and 1, for the left and right channels.
"""
from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Union

from synthdef import (AUDIO, CONTROL, SCALAR, Input, Maker, Signal, ar, binary, dr, ir, kr,
                      parameter, unary)

Build = Callable[[], Union[Signal, Sequence[Signal]]]
INFINITY = math.inf
SAMPLE = 1 / 48000
BLOCK = 1 / 750

# The buffers that every case may use: see compare.py.
MONO, STEREO, WAVETABLE, SCALE = range(4)


@dataclass
class Case:
    ugen: str
    detail: str
    build: Build
    # The least ratio of signal to error in dB. A lower one than this needs a reason beside it.
    least: float = 60
    # Random output is compared by its mean and its spectrum.
    is_random: bool = False
    # Samples by which the translation is later than scsynth.
    latency: int = 0
    # Parameters that change, as (block, name, value).
    changes: Sequence[tuple[int, str, float]] = ()


def tone(rate: Maker = ar) -> Signal:
    """A rich signal that does not start at 0."""
    return rate.LFSaw(331.7 if rate is ar else 23.3, 0.3) * 0.4


def slow(lo: float, hi: float, freq: float = 7.3, rate: Maker = kr) -> Signal:
    return rate.MulAdd(rate.SinOsc(freq, 1), (hi - lo) / 2, (hi + lo) / 2)


def ticks(rate: Maker = ar, freq: float = 37.3) -> Signal:
    return rate.Impulse(freq, 0)


def both(ugen: str, build: Callable[[Maker], Signal], least: float = 60,
         is_random: bool = False) -> Iterator[Case]:
    """The same unit at audio rate and at control rate."""
    yield Case(ugen, "audio", lambda: build(ar), least, is_random)
    yield Case(ugen, "control", lambda: build(kr), least, is_random)


def scaled(rate: Maker, freq: float) -> float:
    return freq if rate is ar else freq / 64


def of(rate: Maker, ugen: str, *inputs: Input) -> Signal:
    return getattr(rate, ugen)(*inputs)


def operators() -> Iterator[Case]:
    positive = (18, 20, 22, 24, 25, 26, 27)
    for index in range(54):
        lo, hi = (0.1, 3) if index in positive + (16,) else (-1, 1) if index in (30, 31, 32) else (-1.9, 2.2)
        scale = {17: 0.05, 18: 0.005, 20: 0.02, 22: 0.04, 23: 0.01, 16: 0.09, 13: 0.05}.get(index, 0.1)
        is_random = index in (37, 38, 39, 40, 41, 44)
        for rate in (ar,) if is_random else (ar, kr):
            def one(rate: Maker = rate, index: int = index, lo: float = lo, hi: float = hi,
                    scale: float = scale, is_random: bool = is_random) -> Signal:
                a = rate.DC(0.7) if is_random else slow(lo, hi, 31.1, rate)
                return unary(index, a) * scale + 0.01
            yield Case("UnaryOpUGen", f"{index} at rate {rate.rate}", one, is_random=is_random)
    for index in range(49):
        whole = index in (14, 15, 16, 17, 18, 26, 27)
        for left, right in ((ar, ar), (ar, kr), (kr, kr)):
            def two(left: Maker = left, right: Maker = right, index: int = index,
                    whole: bool = whole) -> Signal:
                if index >= 47:
                    return binary(index, left.DC(0.2), right.DC(0.5))
                a = slow(-40.5, 40.5, 31.1, left) if whole else slow(-1.9, 2.2, 31.1, left)
                b = slow(1.5, 6.5, 13.7, right) if whole else slow(0.3, 1.5, 13.7, right)
                if index in (6, 7):
                    a, b = unary(9, a), unary(9, b)
                return binary(index, a, b) * (0.0003 if whole else 0.05)
            # Mixed rates are left out where scsynth slips: it forgets the floor of operator 3, and
            # draws the random operators from another range.
            if index not in (3, 47, 48) or left is right and (index == 3 or left is ar):
                yield Case("BinaryOpUGen", f"{index} at rates {left.rate}, {right.rate}", two,
                           is_random=index >= 47)


def without_memory() -> Iterator[Case]:
    yield from both("MulAdd", lambda r: r.MulAdd(tone(r), slow(0, 1), slow(-0.2, 0.2, 11)))
    yield from both("Sum3", lambda r: r.Sum3(tone(r), slow(0, 0.2), 0.1))
    yield from both("Sum4", lambda r: r.Sum4(tone(r), slow(0, 0.2), slow(0, 0.1, 19), 0.1))
    yield from both("DC", lambda r: r.DC(slow(0, 1)))
    yield Case("K2A", "", lambda: ar.K2A(tone(kr)))
    yield Case("A2K", "", lambda: kr.A2K(tone()))
    for ugen in ("Clip", "Fold", "Wrap", "InRange"):
        yield from both(ugen, lambda r, u=ugen: of(r, u, tone(r), slow(-0.3, -0.1), slow(0.1, 0.2, 11)))
    yield from both("LinExp", lambda r: r.LinExp(tone(r), -1, 1, slow(0.1, 0.2), 0.9))
    yield from both("ModDif", lambda r: r.ModDif(tone(r), slow(0, 1), 0.3))
    yield from both("AmpComp", lambda r: r.AmpComp(slow(300, 3000, rate=r), 261, 0.33))
    yield from both("AmpCompA", lambda r: r.AmpCompA(slow(100, 9000, rate=r), 0, 0.32, 1))
    yield from both("Sanitize", lambda r: r.Sanitize(tone(r) / binary(9, tone(r), 0), 0.25))
    yield from both("CheckBadValues",
                    lambda r: r.CheckBadValues(tone(r) / binary(9, tone(r), 0), 0, 0) * 0.4)
    yield from both("Hasher", lambda r: r.Hasher(unary(9, tone(r) * 99) * 0.37))
    yield from both("Select", lambda r: r.Select(slow(-1, 6), *(tone(r) * (n / 5) for n in range(5))))
    yield Case("Select", "audio index", lambda: ar.Select(tone() * 5, tone(), ar.SinOsc(99, 0)))
    for ugen, scale in (("SampleRate", 1e-5), ("SampleDur", 1e4), ("RadiansPerSample", 1e3),
                        ("ControlRate", 1e-3), ("ControlDur", 100), ("BlockSize", 0.01),
                        ("SubsampleOffset", 1), ("NumControlBuses", 1e-5), ("NumBuffers", 1e-4),
                        ("NumOutputBuses", 0.1), ("NumInputBuses", 1), ("NumAudioBuses", 1e-4),
                        ("NumRunningSynths", 0.1), ("NodeID", 1e-4)):
        yield Case(ugen, ALONE if ugen.startswith(("Num", "Node")) else "",
                   lambda u=ugen, s=scale: of(ir, u) * s + 0.01)


# A case with this detail depends on the server's state, and gets a server to itself.
ALONE = "alone"


def oscillators() -> Iterator[Case]:
    def pitch(rate: Maker) -> Signal:
        return slow(scaled(rate, 200), scaled(rate, 900))

    def fast_pitch() -> Signal:
        return slow(200, 900, 51, ar)

    yield from both("SinOsc", lambda r: r.SinOsc(pitch(r), slow(0, 2)))
    yield Case("SinOsc", "modulated", lambda: ar.SinOsc(fast_pitch(), ar.SinOsc(313, 0)))
    yield Case("SinOsc", "deep phase modulation", lambda: ar.SinOsc(313, ar.SinOsc(51, 0) * 40))
    yield Case("SinOsc", "high and backwards", lambda: ar.SinOsc(-15001.3, 0.2))
    yield from both("SinOscFB", lambda r: r.SinOscFB(pitch(r), slow(0, 0.9)))
    yield from both("FSinOsc", lambda r: r.FSinOsc(pitch(r), 0.4) * 0.3)
    yield Case("Klang", "", lambda: ar.Klang(1.5, 10, 200, 0.3, 0, 1337, 0.2, 1, 4001, 0.1, 2))
    yield Case("Formant", "", lambda: ar.Formant(pitch(ar), 1700, slow(300, 2000)) * 0.4)
    yield Case("Vibrato", "", lambda: kr.Vibrato(0.5, 21, 0.3, 0.02, 0.1, 0, 0, 0.2, ticks(kr, 4.3)))
    yield from both("Logistic", lambda r: r.Logistic(3.55, scaled(r, 3000), 0.3))
    yield Case("Crackle", "", lambda: ar.Crackle(1.9) * 0.4, is_random=True)
    yield Case("Blip", "", lambda: ar.Blip(pitch(ar), slow(1, 40)) * 0.9)
    yield Case("Saw", "", lambda: ar.Saw(pitch(ar)) * 0.5)
    yield Case("Saw", "low", lambda: ar.Saw(55) * 0.5)
    yield Case("Saw", "audio frequency", lambda: ar.Saw(fast_pitch()) * 0.5)
    yield Case("Pulse", "", lambda: ar.Pulse(pitch(ar), slow(0.2, 0.8)) * 0.5)
    for ugen in ("LFSaw", "LFTri", "LFPar", "LFCub"):
        yield from both(ugen, lambda r, u=ugen: of(r, u, pitch(r), 0.3))
        yield Case(ugen, "audio frequency", lambda u=ugen: of(ar, u, fast_pitch(), 0.3))
        yield Case(ugen, "a whole period", lambda u=ugen: of(ar, u, 100, 0))
    for ugen in ("LFPulse", "VarSaw"):
        yield from both(ugen, lambda r, u=ugen: of(r, u, pitch(r), 0.3, slow(0.1, 0.9)))
        yield Case(ugen, "audio frequency", lambda u=ugen: of(ar, u, fast_pitch(), 0, 0.3))
        yield Case(ugen, "a whole period", lambda u=ugen: of(ar, u, 100, 0, 0.5))
    yield from both("Impulse", lambda r: r.Impulse(pitch(r) * 4, 0.4))
    yield from both("Impulse", lambda r: r.Impulse(50, 0))
    yield Case("Impulse", "once", lambda: ar.LPF(ar.Impulse(0, 0), 1000))
    yield Case("Impulse", "audio frequency", lambda: ar.Impulse(fast_pitch(), 0))
    # scsynth loses two of these 75 impulses, where the phase and its offset wrap together.
    yield Case("Impulse", "moving phase", lambda: ar.Impulse(301, slow(0, 0.9)), least=15)
    yield from both("SyncSaw", lambda r: r.SyncSaw(scaled(r, 213), pitch(r)))
    yield Case("SyncSaw", "audio frequency", lambda: ar.SyncSaw(213, fast_pitch()))
    yield from both("LFGauss", lambda r: r.LFGauss(0.0513, 0.2, 0.1, 1, 0))


def filters() -> Iterator[Case]:
    def cutoff(rate: Maker) -> Signal:
        return slow(scaled(rate, 300), scaled(rate, 3000))

    def width() -> Signal:
        return slow(0.3, 1, 11)

    def boost() -> Signal:
        return slow(-9, 4, 5)

    rest: dict[str, Callable[[], Sequence[Input]]] = {
        **{ugen: lambda: () for ugen in ("LPF", "HPF")},
        **{ugen: lambda: (width(),)
           for ugen in ("RLPF", "RHPF", "BPF", "BRF", "Resonz", "TwoZero", "BLowPass", "BHiPass",
                        "BAllPass", "BBandPass", "BBandStop")},
        **{ugen: lambda: (width(), boost())
           for ugen in ("MidEQ", "BPeakEQ", "BLowShelf", "BHiShelf")},
        "Ringz": lambda: (slow(0.01, 0.03),),
        "Formlet": lambda: (0.005, slow(0.01, 0.03)),
        "TwoPole": lambda: (slow(0.3, 0.8),),
        "MoogFF": lambda: (slow(0, 3), 0),
    }
    for ugen, inputs in rest.items():
        scale = 0.02 if ugen in ("Ringz", "Formlet", "TwoPole") else 0.5
        yield from both(ugen, lambda r, u=ugen, i=inputs, s=scale: of(r, u, tone(r), cutoff(r), *i()) * s)
        yield Case(ugen, "audio frequency", lambda u=ugen, i=inputs, s=scale:
                   of(ar, u, tone(), slow(300, 3000, 9, ar), *i()) * s)
    yield Case("LPF", "low", lambda: ar.LPF(tone(), 20))
    yield Case("Ringz", "low and long", lambda: ar.Ringz(ticks(), 60, 5) * 0.1)
    yield Case("MoogFF", "reset", lambda: ar.MoogFF(tone(), 800, 2, ticks(kr)))
    yield Case("Klank", "", lambda: ar.Klank(ticks(), 1.1, 5, 0.5, 800, 0.3, 1, 1071, 0.2, 0.1, 1153, 0.1, 2,
                                             1723, 0.1, 0.3, 3001, 0.2, 0.5))
    yield from both("SOS", lambda r: r.SOS(tone(r), slow(0.1, 0.3), 0.2, -0.1, slow(0.5, 1.2), -0.6) * 0.5)
    yield Case("SOS", "audio coefficients", lambda: ar.SOS(tone(), *(slow(0.1, 0.3, f, ar) for f in range(50, 55))))
    yield from both("FOS", lambda r: r.FOS(tone(r), slow(0.1, 0.3), 0.2, slow(-0.5, 0.7, 5)))


def smoothers() -> Iterator[Case]:
    for ugen in ("OnePole", "OneZero", "Integrator", "LeakDC"):
        yield from both(ugen, lambda r, u=ugen: of(r, u, tone(r), slow(-0.7, 0.9)) * 0.2)
    for ugen in ("Decay", "Lag", "Lag2", "Lag3"):
        yield from both(ugen, lambda r, u=ugen: of(r, u, tone(r), slow(0.002, 0.02))
                        * (0.03 if u == "Decay" else 1))
    # With an even period no line ends with a block, where scsynth reads past its input.
    yield Case("Ramp", "audio", lambda: ar.Ramp(tone(), 200.5 * SAMPLE))
    yield Case("Ramp", "control", lambda: kr.Ramp(tone(kr), slow(0.002, 0.02)))
    yield from both("Decay2", lambda r: r.Decay2(ticks(r), slow(0.002, 0.01), slow(0.02, 0.05)) * 0.5)
    for ugen in ("LagUD", "Lag2UD", "Lag3UD"):
        yield from both(ugen, lambda r, u=ugen: of(r, u, tone(r), slow(0.002, 0.01), 0.03))
    yield from both("VarLag", lambda r: r.VarLag(kr.LFPulse(13, 0, 0.5), 0.021, 0.3))
    yield from both("Slew", lambda r: r.Slew(tone(r), scaled(r, 200), scaled(r, 900)))
    for ugen in ("LPZ1", "HPZ1", "LPZ2", "HPZ2", "BPZ2", "BRZ2", "Delay1", "Delay2"):
        yield from both(ugen, lambda r, u=ugen: of(r, u, tone(r)))
    yield from both("Slope", lambda r: r.Slope(tone(r)) * 1e-5)
    yield from both("Median", lambda r: r.Median(5, r.SinOsc(scaled(r, 9001), 1)))
    yield Case("MouseX", "", lambda: kr.MouseX(0.3, 0.9, 0, 0.2))
    yield Case("MouseY", "", lambda: kr.MouseY(0.3, 0.9, 1, 0.2))
    yield Case("MouseButton", "", lambda: kr.MouseButton(0.3, 0.9, 0.2))
    yield Case("KeyState", "", lambda: kr.KeyState(38, 0.3, 0.9, 0.2))


def envelope(rate: Maker, gate: Input, first: Input, *segments: Sequence[Input], release: int = -99,
             loop: int = -99, action: Input = 0, scale: Input = 1, bias: Input = 0,
             stretch: Input = 1) -> Signal:
    return rate.EnvGen(gate, scale, bias, stretch, action, first, len(segments), release, loop,
                       *(value for segment in segments for value in segment))


def envelopes() -> Iterator[Case]:
    def gate(rate: Maker = kr) -> Signal:
        return rate.LFPulse(9.1, 0, 0.6)

    def adsr(rate: Maker, opens: Input, **options: Input) -> Signal:
        return envelope(rate, opens, 0, (1, 0.01, 5, -4), (0.5, 0.02, 5, -4), (0, 0.03, 5, -4),
                        release=2, **options)

    def until(ender: Signal) -> Signal:
        return tone().after(ender)

    for ugen in ("Line", "XLine"):
        yield from both(ugen, lambda r, u=ugen: of(r, u, 0.9, 0.1, 0.1234, 0))
        for seconds in (0.1, 0.1 + BLOCK / 2, 0):
            yield from both(ugen, lambda r, u=ugen, s=seconds: until(of(r, u, 0.9, 0.1, s, 2)))
    yield Case("Linen", "", lambda: kr.Linen(gate(), 0.02, 0.8, 0.03, 0))
    yield Case("Linen", "interrupted", lambda: kr.Linen(gate(), 0.08, 0.8, 0.1, 0))
    yield Case("Linen", "done", lambda: until(kr.Linen(gate(), 0.02, 0.8, 0.03, 2)))
    yield Case("Linen", "triggered", lambda: kr.Linen(ticks(kr, 9), 0.02, 0.8, 0.03, 0))
    for shape in range(9):
        yield from both("EnvGen", lambda r, s=shape: envelope(
            r, 1, 0.1, (0.9, 0.05, s, 3), (0.2, 0.0703, s, -2), (0.6, 0, s, 1), (0.4, 0.03, s, 0)))
    yield from both("EnvGen", lambda r: adsr(r, gate(), scale=slow(0.5, 0.8), bias=0.1, stretch=slow(0.5, 3)))
    yield from both("EnvGen", lambda r: until(adsr(r, gate(), action=2)))
    yield from both("EnvGen", lambda r: adsr(r, gate(ar)))
    yield from both("EnvGen", lambda r: adsr(r, gate() * 2.02 - 1.02))
    yield from both("EnvGen", lambda r: envelope(
        r, ticks(kr, 17), 0, (slow(0.2, 1), slow(0.001, 0.04), slow(1, 5.9, 3), 2), (0.1, 0.03, 3, 0)))
    yield from both("EnvGen", lambda r: envelope(
        r, gate(), 0, (1, 0.01, 1, 0), (0.5, 0.004, 1, 0), (0.8, 0.005, 1, 0), (0, 0.02, 1, 0),
        release=3, loop=1))
    yield from both("EnvGen", lambda r: envelope(r, ticks(kr, 17), 0, (slow(0.2, 1, 9, ar), 0.02, 1, 0)))
    yield from both("EnvGen", lambda r: until(envelope(r, 1, 0, (1, 0.1, 1, 0), action=slow(2, 2.5))))
    yield from both("EnvGen", lambda r: until(envelope(r, gate(), 1, (0, 0.03, 1, 0), release=0, action=2)))
    yield from both("EnvGen", lambda r: envelope(r, gate(), 0.9, (0.1, 0.1, 1, 0), release=0))
    yield from both("EnvGen", lambda r: envelope(r, gate(), 0, (1, 0.02, 1, 0), (0.3, 0.02, 1, 0), release=2))
    yield from both("EnvGen", lambda r: until(adsr(r, kr.LFPulse(9.1, 0.7, 0.6), action=2)))
    yield from both("EnvGen", lambda r: until(adsr(r, kr.DC(0), action=2)))
    yield from both("DetectSilence", lambda r: until(r.DetectSilence(r.Line(1, 0, 0.1, 0), 0.1, 0.05, 2)))
    for ugen in ("FreeSelf", "PauseSelf"):
        yield Case(ugen, "", lambda u=ugen: until(of(kr, u, kr.Impulse(5, 0.5))))
    for ugen in ("FreeSelfWhenDone", "PauseSelfWhenDone"):
        yield from both(ugen, lambda r, u=ugen: until(of(kr, u, r.Line(0, 1, 0.1007, 0))))
    yield Case("Done", "", lambda: kr.Done(kr.Line(0, 1, 0.1, 0)))


def pair(signal: Signal) -> Sequence[Signal]:
    return signal[0], signal[1]


def panners() -> Iterator[Case]:
    def other(rate: Maker) -> Signal:
        return rate.SinOsc(scaled(rate, 700), 0) * 0.4

    for rate, moves in ((ar, kr), (ar, ar), (kr, kr)):
        def place(moves: Maker = moves) -> Signal:
            return slow(-1, 1, 9, moves)

        def cases(r: Maker = rate, place: Callable[[], Signal] = place) -> Iterator[tuple[str, Build]]:
            yield "Pan2", lambda: pair(r.Pan2(tone(r), place(), slow(0.5, 1), outputs=2))
            yield "LinPan2", lambda: pair(r.LinPan2(tone(r), place(), slow(0.5, 1), outputs=2))
            yield "Balance2", lambda: pair(r.Balance2(tone(r), other(r), place(), slow(0.5, 1), outputs=2))
            yield "Rotate2", lambda: pair(r.Rotate2(tone(r), other(r), place(), outputs=2))
            yield "XFade2", lambda: r.XFade2(tone(r), other(r), place(), slow(0.5, 1))
            yield "LinXFade2", lambda: r.LinXFade2(tone(r), other(r), place())
            yield "PanAz", lambda: pair(r.PanAz(tone(r), place(), 0.9, 2.5, 0.5, outputs=4))
        for ugen, build in cases():
            yield Case(ugen, f"at rates {rate.rate}, {moves.rate}", build)


def noises() -> Iterator[Case]:
    def noise(ugen: str, build: Build) -> Case:
        return Case(ugen, "", build, is_random=True)

    for ugen in ("WhiteNoise", "ClipNoise", "PinkNoise", "BrownNoise", "GrayNoise"):
        yield noise(ugen, lambda u=ugen: ar.HPZ1(of(ar, u)) if u == "PinkNoise" else of(ar, u))
    for ugen in ("Dust", "Dust2", "LFNoise0", "LFNoise1", "LFNoise2", "LFClipNoise", "LFDNoise0",
                 "LFDNoise1", "LFDNoise3", "LFDClipNoise"):
        yield noise(ugen, lambda u=ugen: of(ar, u, 9000) * 0.5)
    yield noise("TRand", lambda: ar.TRand(-0.2, 0.9, ticks(ar, 9000)))
    yield noise("TExpRand", lambda: ar.TExpRand(0.02, 0.9, ticks(ar, 9000)))
    yield noise("TIRand", lambda: ar.TIRand(-1, 3, ticks(ar, 9000)) * 0.3)
    yield noise("CoinGate", lambda: ar.CoinGate(0.3, ticks(ar, 9000)))

    def many(ugen: str, *inputs: float) -> Signal:
        """Thousands would be better, but then the test would take seconds."""
        return ar.Select(ar.Phasor(0, 1, 0, 600, 0), *(ar.DC(of(ir, ugen, *inputs)) for _ in range(600)))

    for ugen, inputs in (("Rand", (0.2, 0.9)), ("IRand", (0, 1)), ("ExpRand", (0.02, 0.9)),
                         ("LinRand", (0, 1, 0)), ("NRand", (0, 1, 3))):
        yield Case(ugen, DRAWN_ONCE, lambda u=ugen, i=inputs: many(u, *i), is_random=True)


# A case with this detail repeats a few random values, so only their mean and spread are compared.
DRAWN_ONCE = "drawn once"


def triggers() -> Iterator[Case]:
    def often(rate: Maker) -> Signal:
        return rate.SinOsc(scaled(rate, 4000) + 0.37, 1)

    def seldom(rate: Maker) -> Signal:
        return rate.Impulse(scaled(rate, 530), 0.5)

    for ugen in ("Trig", "Trig1", "TDelay"):
        yield from both(ugen, lambda r, u=ugen: of(r, u, often(r), 1 / scaled(r, 1700)))
    for ugen in ("Latch", "Gate", "Peak", "RunningMax", "RunningMin"):
        yield from both(ugen, lambda r, u=ugen: of(r, u, tone(r), often(r)))
    yield from both("Schmidt", lambda r: r.Schmidt(often(r), -0.5, 0.3))
    yield from both("ToggleFF", lambda r: r.ToggleFF(often(r)))
    yield from both("SetResetFF", lambda r: r.SetResetFF(often(r), seldom(r)))
    yield from both("PulseCount", lambda r: r.PulseCount(often(r), seldom(r)) * 0.1)
    yield from both("PulseDivider", lambda r: r.PulseDivider(often(r), 3, 1))
    yield from both("Stepper", lambda r: r.Stepper(often(r), seldom(r), -1, 3, 2, 1) * 0.2)
    yield from both("Timer", lambda r: r.Timer(often(r)) * scaled(r, 2000))
    yield from both("ZeroCrossing", lambda r: r.ZeroCrossing(often(r)) / scaled(r, 20000))
    yield from both("Sweep", lambda r: r.Sweep(often(r), scaled(r, 2000)))
    yield Case("Sweep", "control trigger", lambda: ar.Sweep(ticks(kr), slow(5, 20)))
    yield from both("Phasor", lambda r: r.Phasor(seldom(r), slow(0.01, 0.03), -0.5, 0.5, 0.2))
    yield Case("Phasor", "control trigger", lambda: ar.Phasor(ticks(kr), 0.0013, -0.5, 0.5, 0.2))
    yield from both("LastValue", lambda r: r.LastValue(tone(r), 0.1))
    yield Case("T2A", "", lambda: ar.T2A(ticks(kr), 5))
    yield Case("T2K", "", lambda: kr.T2K(ar.Impulse(37.3, 0.5)), latency=64)


def delays() -> Iterator[Case]:
    def smooth(rate: Maker) -> Signal:
        return rate.LFTri(scaled(rate, 331.7), 0.3) * 0.1

    for family, rest in (("Delay", ()), ("Comb", (0.1,)), ("Allpass", (-0.1,))):
        for ugen in (family + order for order in "NLC"):
            yield from both(ugen, lambda r, u=ugen, i=rest: of(r, u, tone(r) * 0.2, 0.05, 0.01234, *i))
            # Without interpolation, the rounding of scsynth's ramp moves six jumps by a sample.
            yield Case(ugen, "moving", lambda u=ugen, i=rest: of(ar, u, smooth(ar), 0.05, slow(0.001, 0.02), *i),
                       least=50 if ugen.endswith("N") else 60)
            yield Case(ugen, "modulated", lambda u=ugen, i=rest:
                       of(ar, u, smooth(ar), 0.05, slow(0.001, 0.02, 9, ar), *i))
    yield Case("CombN", "moving decay", lambda: ar.CombN(tone() * 0.1, 0.05, 0.003, slow(0.02, 0.2)))
    yield Case("Pluck", "", lambda: ar.Pluck(tone(), ticks(kr, 9), 0.05, 0.00413, 1, slow(0.1, 0.6)))
    yield Case("Pluck", "audio trigger", lambda: ar.Pluck(tone(), ticks(ar, 9), 0.05, 0.00413, 1, 0.3))
    yield Case("PitchShift", "up", lambda: ar.PitchShift(smooth(ar), 0.02, 1.5, 0, 0))
    yield Case("PitchShift", "moving", lambda: ar.PitchShift(smooth(ar), 0.02, slow(0.5, 1.2), 0, 0))
    yield from both("RunningSum", lambda r: r.RunningSum(tone(r), 20) * 0.05)
    yield Case("FreeVerb", "", lambda: ar.FreeVerb(tone(), slow(0.2, 0.9), 0.8, slow(0.1, 0.9)) * 0.5)
    yield Case("FreeVerb2", "", lambda: pair(ar.FreeVerb2(tone() * 0.5, ticks() * 0.5, 0.6, 0.8, 0.3, outputs=2)))
    for metres in (10, 41):
        yield Case("GVerb", f"{metres} m", lambda m=metres: pair(
            ar.GVerb(tone() * 0.1, m, 2, 0.4, 0.6, 15, 0.8, 0.7, 0.5, 300, outputs=2)))
    yield Case("GVerb", "moving", lambda: pair(ar.GVerb(
        tone() * 0.1, 20, 2, 0.4, 0.6, 40, slow(0, 1), slow(0, 1, 5), slow(0, 1, 3), 300, outputs=2)))


def dynamics() -> Iterator[Case]:
    def swell(rate: Maker = ar) -> Signal:
        return tone(rate) * slow(0.1, 2)

    yield from both("Amplitude", lambda r: r.Amplitude(swell(r), 0.005, 0.03))
    yield Case("Amplitude", "control of audio", lambda: kr.Amplitude(swell(), 0.05, 0.3), latency=64)
    yield from both("PeakFollower", lambda r: r.PeakFollower(swell(r), 0.99))
    # scsynth's gain looks ahead to the end of the block.
    yield Case("Compander", "", lambda: ar.Compander(tone(), swell(), 0.3, 1.3, 0.4, 0.01, 0.05), least=40)
    for seconds in (0.01, 0.0101, 0.015625):
        yield Case("Limiter", f"{seconds} s", lambda s=seconds: ar.Limiter(swell(), 0.3, s))
    yield Case("Normalizer", "", lambda: ar.Normalizer(swell(), 0.5, 0.01))

    def pitch() -> Sequence[Signal]:
        found = kr.Pitch(ar.LPF(tone(), 900), 440, 100, 4000, 100, 16, 1, 0.01, 0.5, 1, 0, outputs=2)
        settled = binary(9, kr.Line(0, 1, 0.2, 0), 0.5)
        return found[0] * settled * 0.001, found[1] * settled * 0.5

    # It follows the help file, and its estimates come at other moments than scsynth's.
    yield Case("Pitch", "", pitch, least=45)


def local_buffer(frames: Input, channels: int = 1) -> Signal:
    return ir.LocalBuf(channels, frames, ir.MaxLocalBufs(1))


def buffers() -> Iterator[Case]:
    for ugen, scale in (("BufFrames", 1e-4), ("BufSamples", 1e-4), ("BufChannels", 0.1),
                        ("BufSampleRate", 1e-5), ("BufRateScale", 1), ("BufDur", 1)):
        yield Case(ugen, "", lambda u=ugen, s=scale: (of(ir, u, STEREO) * s, of(kr, u, slow(0, 1.9)) * s))
    yield from both("PlayBuf", lambda r: r.PlayBuf(MONO, slow(0.5, 1.7), ticks(kr, 9), 100, 1, 0))
    yield Case("PlayBuf", "stereo", lambda: pair(ar.PlayBuf(parameter("buf", STEREO), 0.77, 1, 0, 0, 0, outputs=2)))
    yield Case("PlayBuf", "backwards", lambda: ar.PlayBuf(MONO, -1.3, 1, 1500, 1, 0))
    yield Case("PlayBuf", "done", lambda: tone().after(ar.PlayBuf(MONO, 0.5, 1, 0, 0, 2)))
    for order in (1, 2, 4):
        yield from both("BufRd", lambda r, o=order: r.BufRd(MONO, r.Phasor(0, 1.375 if r is ar else 33.375, -500, 2500, 0), o != 2, o))

    def echo() -> Signal:
        line = local_buffer(ir.SampleRate() * parameter("seconds", 0.03125))
        cleared = ir.ClearBuf(line)
        phase = ar.Phasor(0, 1, 0, ir.BufFrames(line), 0)
        written = ar.BufWr(line, phase, 1, tone())
        return ar.BufRd(line, phase - 500.5, 1, 2).after(cleared, written)

    for ugen in ("BufWr", "LocalBuf", "ClearBuf"):
        yield Case(ugen, "", echo)

    def recorded() -> Signal:
        line = local_buffer(2048)
        cleared = ir.ClearBuf(line)
        played = ar.PlayBuf(line, 1, 1, 1024, 1, 0)
        return played.after(cleared, ar.RecordBuf(line, 0, slow(0.2, 1), 0.5, 1, 1, 1, 0, tone()))

    def listed() -> Signal:
        line = local_buffer(4)
        stored = ir.SetBuf(line, 0, 4, 0.1, -0.4, 0.9, 0.3)
        return kr.Index(line, slow(0, 4)).after(stored)

    yield Case("RecordBuf", "", recorded)
    yield Case("SetBuf", "", listed)
    for ugen in ("Index", "IndexL", "WrapIndex", "FoldIndex"):
        yield from both(ugen, lambda r, u=ugen: of(r, u, SCALE, slow(-9.5, 19.5, 7.3, r)) * 0.05)
    yield from both("DegreeToKey", lambda r: r.DegreeToKey(SCALE, slow(-9.5, 19.5, 7.3, r), 12) * 0.02)
    yield from both("Osc", lambda r: r.Osc(WAVETABLE, slow(scaled(r, 200), scaled(r, 900)), slow(0, 1)))
    yield from both("OscN", lambda r: r.OscN(WAVETABLE, scaled(r, 313), 0.3))
    yield from both("Shaper", lambda r: r.Shaper(WAVETABLE, tone(r) * 3))
    for outputs, env in ((1, -1), (2, -1), (2, MONO), (4, -1)):
        def grains(outputs: int = outputs, env: int = env) -> Sequence[Signal]:
            out = ar.GrainBuf(ticks(kr, 71), 0.03, MONO, slow(0.5, 1.5), slow(0, 0.9, 3), 2, slow(-1, 1, 5),
                              env, 16, outputs=outputs)
            return [out[channel] * 0.4 for channel in range(min(outputs, 2))]
        yield Case("GrainBuf", f"{outputs} outputs, envelope {env}", grains)


def spectra() -> Iterator[Case]:
    def through(ugen: str, *inputs: Input, hop: float = 0.5, shape: int = 0, length: int = 0) -> Signal:
        # Three clear peaks, so that no bin lies near a threshold, where scsynth approximates.
        source = tone() if "Mag" not in ugen else ar.Klang(1, 0, 750, 0.4, 0, 3000, 0.1, 1, 9000, 0.01, 2)
        chain = kr.FFT(local_buffer(512), source, hop, shape, 1, length)
        return ar.IFFT(of(kr, ugen, chain, *inputs) if ugen else chain, shape, length) * 0.5

    yield Case("FFT", "", lambda: through(""), latency=64)
    yield Case("IFFT", "Hann", lambda: through("", hop=0.25, shape=1, length=256), latency=64)
    for ugen, inputs in (("PV_BrickWall", (0.1,)), ("PV_BrickWall", (-0.9,)), ("PV_RectComb", (8, 0.1, 0.4)),
                         ("PV_MagAbove", (30,)), ("PV_MagBelow", (30,)), ("PV_MagClip", (30,))):
        yield Case(ugen, "", lambda u=ugen, i=inputs: through(u, *i), latency=64)


def streams() -> Iterator[Case]:
    def played(ugen: str, stream: Callable[[], Signal], is_random: bool = False) -> Case:
        return Case(ugen, "", lambda: ar.Demand(ticks(ar, 9000 if is_random else 900),
                                                0 if is_random else ar.Impulse(21, 0.5), stream()) * 0.1,
                    is_random=is_random)

    yield played("Dseq", lambda: dr.Dseq(3, 1, dr.Dseq(2, 2, 3), slow(4, 5), dr.Dseq(1, dr.Dseq(2, 6), 7)))
    yield played("Dser", lambda: dr.Dser(7, 1, dr.Dseq(2, 2, 3), 4))
    yield played("Dseries", lambda: dr.Dseq(INFINITY, dr.Dseries(5, -3, slow(1, 2))))
    yield played("Dgeom", lambda: dr.Dgeom(20, 9, 0.8))
    yield played("Dswitch1", lambda: dr.Dswitch1(dr.Dseq(INFINITY, 0, 1, 1, 2), dr.Dseries(INFINITY, 0, 0.1), 5,
                                                 dr.Dseq(INFINITY, -1, -2)))
    yield played("Dswitch", lambda: dr.Dswitch(dr.Dseq(INFINITY, 0, 1), dr.Dseq(1, 1, 2, 3), dr.Dseq(2, -1, -2)))
    for ugen in ("Ddup", "Dstutter"):
        yield played(ugen, lambda u=ugen: of(dr, u, dr.Dseq(INFINITY, 1, 3), dr.Dseq(2, 1, 2, 3)))
    yield played("BinaryOpUGen", lambda: binary(1, dr.Dseq(9, 1, 2, 3), unary(12, dr.Dseq(5, 1, 2))))
    yield played("Drand", lambda: dr.Drand(INFINITY, -3, 1, 9), True)
    yield played("Dxrand", lambda: dr.Dxrand(INFINITY, -3, 1, 9), True)
    yield played("Dwhite", lambda: dr.Dwhite(INFINITY, -3, 9), True)
    yield played("Diwhite", lambda: dr.Diwhite(INFINITY, -1, 2), True)

    def shared(rate: Maker) -> Sequence[Signal]:
        stream = dr.Dseq(INFINITY, 0.1, 0.2, 0.3, 0.4, 0.5)
        return pair(rate.Demand(ticks(rate, 97), 0, stream, stream * -1, outputs=2))

    yield Case("Demand", "audio", lambda: shared(ar))
    yield Case("Demand", "control", lambda: shared(kr))

    def times() -> Signal:
        return dr.Dseq(INFINITY, 0.0071, 0.0133)

    def levels(repeats: float) -> Signal:
        return dr.Dseq(repeats, 0.3, -0.5, 0.9)

    for ugen, rest in (("Duty", ()), ("TDuty", (0,)), ("TDuty", (1,))):
        yield from both(ugen, lambda r, u=ugen, i=rest: of(r, u, times(), kr.Impulse(9, 0.5), 0, levels(INFINITY), *i))
        yield from both(ugen, lambda r, u=ugen, i=rest: tone().after(of(r, u, times(), 0, 2, levels(3), *i)))
        yield from both(ugen, lambda r, u=ugen, i=rest: tone().after(of(r, u, dr.Dseq(5, 0.0213), 0, 2, 1, *i)))


def routing() -> Iterator[Case]:
    for ugen, rate in (("Control", CONTROL), ("Control", SCALAR), ("AudioControl", AUDIO), ("TrigControl", CONTROL)):
        yield Case(ugen, f"rate {rate}", lambda u=ugen, r=rate: tone() * parameter("level", 0.5, u, r),
                   changes=((20, "level", 0.9), (50, "level", 0), (51, "level", 0.3)))
    yield Case("LagControl", "", lambda: parameter("level", 0.5, "LagControl", CONTROL, (0.05,)),
               changes=((20, "level", 0.9), (50, "level", 0)))

    def fixed() -> Signal:
        return parameter("level", 0.5, "Control", SCALAR)

    def smoothed() -> Signal:
        level = fixed()
        return tone() * envelope(kr, ticks(kr) + kr.HPZ1(level), level, (level, 0.01, 1, 0))

    yield Case("EnvGen", "that never moves", smoothed)
    for ugen, rest in (("Lag", (0.1,)), ("Slew", (1, 1)), ("LPZ2", ()), ("BPZ2", ()), ("Slope", ())):
        yield Case(ugen, "of a fixed input", lambda u=ugen, i=rest: tone() * (of(kr, u, fixed(), *i) + 0.3))

    def bus(ugen: str, rate: Maker, number: int, *first: Input) -> Signal:
        place = parameter("place", number)
        writes = [rate.Out(place, tone(rate), tone(rate) * 0.5, outputs=0),
                  getattr(rate, ugen)(place + 1, *first, slow(-0.3, 0.3, 19, rate), outputs=0)]
        return rate.In(number + 1).after(*writes)

    for index, (ugen, first) in enumerate((("Out", ()), ("ReplaceOut", ()), ("XOut", (0.3,)))):
        yield from both(ugen, lambda r, u=ugen, n=3000 + 4 * index, f=first: bus(u, r, n, *f))
    yield Case("OffsetOut", "", lambda: bus("OffsetOut", ar, 3020))
    yield Case("XOut", "moving", lambda: bus("XOut", ar, 3024, slow(0, 1)))
    yield from both("In", lambda r: bus("Out", r, 3028))

    def fed_back(rate: Maker, ugen: str, number: int) -> Signal:
        back = of(rate, ugen, number)
        return back.after(rate.Out(number, tone(rate) * 0.3 + back * 0.7, outputs=0))

    yield Case("InFeedback", "", lambda: fed_back(ar, "InFeedback", 3032))
    yield Case("In", "a control bus keeps its value", lambda: fed_back(kr, "In", 3036))

    def loop(rate: Maker, source: Maker) -> Sequence[Signal]:
        back = rate.LocalIn(0.2, -0.1, outputs=2)
        fed = tone(source) * 0.3
        fed = kr.A2K(fed) if rate is not source else fed
        return back[0].after(rate.LocalOut(fed + back[1] * 0.7, back[0] * -0.9, outputs=0)), back[1]

    for ugen in ("LocalIn", "LocalOut"):
        for rate, source in ((ar, ar), (kr, kr), (kr, ar)):
            yield Case(ugen, f"at rates {rate.rate}, {source.rate}", lambda r=rate, s=source: loop(r, s))

    def reversed_loop(rate: Maker) -> Signal:
        written = rate.LocalOut(tone(rate), outputs=0)
        return rate.LocalIn(0).after(written)

    yield from both("LocalOut", reversed_loop)
    yield Case("A2K", "into control units", lambda: ar.RLPF(
        ar.SinOsc(kr.Lag(kr.A2K(tone()), 0.02) * 900 + 500, 0) * kr.LPF(tone(), 90), kr.A2K(tone()) * 900 + 900, 0.5))


def all_cases() -> list[Case]:
    families = (operators, without_memory, oscillators, filters, smoothers, envelopes, panners, noises,
                triggers, delays, dynamics, buffers, spectra, streams, routing)
    return [case for family in families for case in family()]

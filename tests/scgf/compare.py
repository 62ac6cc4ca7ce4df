#!/usr/bin/python3
"""Holds every unit generator against scsynth.

    compare.py [--table] [--keep FOLDER] [UGEN...]

$SAOL is the command under test. --table prints the measured fidelity as docs/scgf-ugens.md lists it.
Exits with 77, which means skipped, if scsynth or numpy is missing.
"""
from __future__ import annotations

import argparse
import importlib.util
import os
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

SKIPPED = 77
sys.dont_write_bytecode = True
if not shutil.which("scsynth") or not importlib.util.find_spec("numpy"):
    print("skipped: needs scsynth and numpy")
    sys.exit(SKIPPED)

import numpy as np

import scsynth
from cases import ALONE, DRAWN_ONCE, MONO, SCALE, STEREO, WAVETABLE, Case, all_cases
from scsynth import BLOCK, RATE, Event, Sound, message
from synthdef import AUDIO, Signal, ar, definition, ir

# `make check` runs in the build folder.
SAOL = os.environ.get("SAOL", "./saol" if os.path.isfile("saol") else "build/saol")
FRAMES = 12000
RANDOM_FRAMES = 96000
EXACT = 150.0
# Two renders by scsynth itself differ by up to 1 dB in a band, and by 0.05 of the level in the mean.
BAND_TOLERANCE = 1.5
MEAN_TOLERANCE = 0.2


def write_buffers(folder: Path) -> dict[int, Path]:
    time = np.arange(2000)
    chirp = 0.6 * np.sin(time * 0.05 + time**2 * 2e-5)
    wave = 0.5 * np.sin(np.arange(257) * 2 * np.pi / 256) + 0.3 * np.cos(np.arange(257) * 6 * np.pi / 256)
    contents = {
        MONO: chirp[:, None],
        STEREO: np.stack([chirp, chirp[::-1]], axis=1),
        WAVETABLE: np.stack([2 * wave[:-1] - wave[1:], np.diff(wave)], axis=1).reshape(-1, 1),
        SCALE: np.array([[0.0], [2], [4], [5], [7], [9], [11]]),
    }
    for number, sound in contents.items():
        scsynth.write_wav(folder / f"buffer{number}.wav", sound, 44100)
    return {number: folder / f"buffer{number}.wav" for number in contents}


def definition_of(case: Case, name: str, bus: int) -> bytes:
    built = case.build()
    signals = [built] if isinstance(built, Signal) else built
    audio = [each if each.unit.rate == AUDIO else ar.K2A(each) for each in signals]
    return definition(name, ar.Out(bus, *audio, outputs=0))


def frames_of(case: Case) -> int:
    return RANDOM_FRAMES if case.is_random and case.detail != DRAWN_ONCE else FRAMES


def references(folder: Path, cases: Sequence[Case], buffers: dict[int, Path]) -> list[Sound]:
    """One run of scsynth, with each case on a pair of channels."""
    seed = definition("seed", ir.RandSeed(1, 1)) if len(cases) > 1 else b""
    start = [message("/b_allocRead", number, str(path)) for number, path in buffers.items()]
    if seed:
        start += [message("/d_recv", seed), message("/s_new", "seed", 999, 1, 0)]
    events: list[Event] = [(0, start)]
    for index, case in enumerate(cases):
        node = 1000 + index
        start += [message("/d_recv", definition_of(case, f"case{index}", 2 * index)),
                  message("/s_new", f"case{index}", node, 1, 0)]
        events += [(block, [message("/n_set", node, name, float(value))])
                   for block, name, value in case.changes]
    sound = scsynth.render(folder, events, 2 * len(cases), frames_of(cases[0]),
                           buses=1024 if cases[0].detail == ALONE else 4096)
    return [sound[:, 2 * index:2 * index + 2] for index in range(len(cases))]


def translation(folder: Path, index: int, case: Case, buffers: dict[int, Path]) -> Sound:
    stem = folder / f"case{index}"
    inputs = [stem.with_suffix(".scsyndef")]
    data = definition_of(case, "case", 0)
    inputs[0].write_bytes(data)
    if case.changes:
        inputs.append(stem.with_suffix(".sasl"))
        inputs[1].write_text("note: 0 case 1 0.5\n" + "".join(
            f"{(block - 0.5) * BLOCK / RATE} note control {name} {value}\n"
            for block, name, value in case.changes))
    options = [word for number, path in buffers.items() for word in ("--buffer", f"{number}={path}")]
    done = subprocess.run([SAOL, "render", *inputs, *options, "--format", "f32", "--threads", "1",
                           "--duration", str(frames_of(case) / RATE), "-o", stem.with_suffix(".wav"),
                           *os.environ.get("SAOL_FLAGS", "").split()],
                          capture_output=True, text=True, timeout=120, check=False)
    if done.returncode:
        complaints = [line for line in done.stderr.splitlines() if "warning:" not in line]
        raise RuntimeError("\n".join([f"exit status {done.returncode}", *complaints]))
    return scsynth.read_wav(stem.with_suffix(".wav"))


def signal_to_error(reference: Sound, ours: Sound, latency: int) -> float:
    reference, ours = reference[:len(reference) - latency], ours[latency:]
    error = ((reference - ours) ** 2).sum()
    return min(EXACT, 10 * np.log10((reference**2).sum() / max(error, 1e-30)))


def octave_levels(signal: Sound) -> Sound:
    power = abs(np.fft.rfft(signal - signal.mean())) ** 2
    edges = len(power) >> np.arange(7, 0, -1)
    return 10 * np.log10(np.add.reduceat(power, edges) + power.sum() * 1e-5)


def judge(case: Case, reference: Sound, ours: Sound) -> tuple[float, str]:
    """The case's figure in dB, and what is wrong, if anything."""
    if not 1e-3 < abs(reference).max() <= 1:
        return 0, f"the reference peaks at {abs(reference).max()}, so the case is unfit"
    if ours.shape != reference.shape or not np.isfinite(ours).all():
        return 0, "the translation has the wrong length, or samples that are not numbers"
    if not case.is_random:
        figure = signal_to_error(reference, ours, case.latency)
        return figure, "" if figure >= case.least else f"{figure:.1f} dB, wanted {case.least}"
    a, b = reference[:, 0], ours[:, 0]
    bands = (abs(20 * np.log10(a.std() / b.std())) if case.detail == DRAWN_ONCE
             else abs(octave_levels(a) - octave_levels(b)).max())
    mean = abs(a.mean() - b.mean()) / a.std()
    fits = bands <= BAND_TOLERANCE and mean <= MEAN_TOLERANCE
    return bands, "" if fits else f"a band is {bands:.1f} dB off, and the mean by {mean:.2f} of the level"


def print_table(cases: Sequence[Case], figures: Sequence[float]) -> None:
    for ugen in sorted({case.ugen for case in cases}):
        mine = [(case, figure) for case, figure in zip(cases, figures) if case.ugen == ugen]
        exact = [figure for case, figure in mine if not case.is_random]
        random = [figure for case, figure in mine if case.is_random]
        print(f"| {ugen} | {len(mine)} | {f'{min(exact):.0f}' if exact else ''} "
              f"| {f'{max(random):.1f}' if random else ''} |")


def run(folder: Path, cases: Sequence[Case], wants_table: bool) -> int:
    buffers = write_buffers(folder)
    batches: dict[object, list[int]] = {}
    for index, case in enumerate(cases):
        # A WAV file has at most 1024 channels.
        batches.setdefault(index if case.detail == ALONE else (frames_of(case), index // 500), []).append(index)
    expected: dict[int, Sound] = {}
    for batch in batches.values():
        expected.update(zip(batch, references(folder, [cases[index] for index in batch], buffers)))

    def result(index: int) -> tuple[float, str]:
        try:
            return judge(cases[index], expected[index], translation(folder, index, cases[index], buffers))
        except RuntimeError as error:
            return 0, str(error)

    with ThreadPoolExecutor(os.cpu_count()) as pool:
        results = list(pool.map(result, range(len(cases))))
    for index, (case, (_, problem)) in enumerate(zip(cases, results)):
        if problem:
            scsynth.write_wav(folder / f"case{index}.scsynth.wav", expected[index])
            print(f"FAIL case{index} {case.ugen} {case.detail}: {problem}")
    if wants_table:
        print_table(cases, [figure for figure, _ in results])
    failures = sum(bool(problem) for _, problem in results)
    print(f"{len(cases) - failures} passed, {failures} failed")
    return int(failures > 0 or not cases)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("ugens", nargs="*")
    parser.add_argument("--table", action="store_true")
    parser.add_argument("--keep", type=Path, help="leave the definitions and sounds here")
    arguments = parser.parse_args()
    cases = [case for case in all_cases() if not arguments.ugens or case.ugen in arguments.ugens]
    with tempfile.TemporaryDirectory() as scratch:
        return run(arguments.keep or Path(scratch), cases, arguments.table)


if __name__ == "__main__":
    sys.exit(main())

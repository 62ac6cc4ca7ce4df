"""Runs scsynth, the reference, without a sound card, and reads and writes its sound files."""
from __future__ import annotations

import os
import struct
import subprocess
from collections.abc import Sequence
from pathlib import Path
from typing import Union

import numpy as np
from numpy.typing import NDArray

RATE = 48000
BLOCK = 64
Sound = NDArray[np.float64]  # frames by channels
Argument = Union[int, float, str, bytes]
Event = tuple[int, Sequence[bytes]]  # a block, and the messages that take effect in it


def _padded(raw: bytes) -> bytes:
    return raw + bytes(-len(raw) % 4)


def _sized(raw: bytes) -> bytes:
    return struct.pack(">i", len(raw)) + raw


def message(address: str, *arguments: Argument) -> bytes:
    """An Open Sound Control message."""
    tags, body = ",", b""
    for each in arguments:
        if isinstance(each, int):
            tags, body = tags + "i", body + struct.pack(">i", each)
        elif isinstance(each, float):
            tags, body = tags + "f", body + struct.pack(">f", each)
        elif isinstance(each, str):
            tags, body = tags + "s", body + _padded(each.encode() + b"\0")
        else:
            tags, body = tags + "b", body + _padded(_sized(each))
    return _padded(address.encode() + b"\0") + _padded(tags.encode() + b"\0") + body


def _bundle(block: int, messages: Sequence[bytes]) -> bytes:
    # A time in the middle of a block is safe from the rounding of the server's clock.
    stamp = int((block + 0.5) * BLOCK / RATE * 2**32) if block else 0
    return b"".join(_sized(b"#bundle\0" + struct.pack(">Q", stamp) + _sized(each))
                    for each in messages)


def read_wav(path: Path) -> Sound:
    """Reads a WAV file of 32-bit floats."""
    data, at, channels = path.read_bytes(), 12, 0
    while True:
        tag, size = struct.unpack_from("<4sI", data, at)
        at += 8
        if tag == b"fmt ":
            channels = struct.unpack_from("<H", data, at + 2)[0]
        if tag == b"data":
            return np.frombuffer(data, "<f4", size // 4, at).reshape(-1, channels).astype(float)
        at += size + size % 2


def write_wav(path: Path, sound: Sound, rate: int = RATE) -> None:
    channels, samples = sound.shape[1], sound.astype("<f4").tobytes()
    path.write_bytes(struct.pack("<4sI4s4sIHHIIHH4sI", b"RIFF", 36 + len(samples), b"WAVE", b"fmt ",
                                 16, 3, channels, rate, 4 * channels * rate, 4 * channels, 32,
                                 b"data", len(samples)) + samples)


def command(folder: Path, events: Sequence[Event], channels: int, frames: int,
            buses: int = 1024) -> list[str]:
    """Writes the score, and gives the command that renders it to scsynth.wav in the folder."""
    last: Event = (frames // BLOCK + 1, [message("/c_set", 0, 0.0)])
    timeline = sorted([*events, last], key=lambda event: event[0])
    (folder / "score.osc").write_bytes(b"".join(_bundle(*event) for event in timeline))
    return ["scsynth", "-V", "-1", "-D", "0", "-R", "0", "-m", "262144", "-w", "2048",
            "-a", str(buses), "-n", "4096", "-d", "4096", "-i", "0", "-o", str(channels), "-N",
            str(folder / "score.osc"), "_", str(folder / "scsynth.wav"), str(RATE), "WAV", "float"]


def render(folder: Path, events: Sequence[Event], channels: int, frames: int,
           buses: int = 1024) -> Sound:
    # Without a display the mouse and the keyboard are at rest.
    environment = {key: value for key, value in os.environ.items() if key != "DISPLAY"}
    log = subprocess.run(command(folder, events, channels, frames, buses), env=environment,
                         check=True, capture_output=True, text=True, errors="replace", timeout=120).stdout
    # scsynth exits with 0 even when it has refused a definition.
    if "exception in" in log.lower() or "SynthDef not found" in log:
        raise RuntimeError(f"scsynth: {log}")
    return read_wav(folder / "scsynth.wav")[:frames]

"""A cycle-accurate architecture model of polar decoders.

Each function is a `specsc` command, and its keywords are that command's flags with `_` for `-`:

    results = specsc.run(n=256, target="osu018", schedule=["fast-ssc", "spec-sc"])
    pandas.DataFrame(results.rows)

- A list repeats a flag, `True` gives one that takes no value, and `None` leaves it out.
- `model`, `schedule` and `target` take a built-in name, a path, or a dict of the YAML's keys.
- `set` takes a dict: `set={"main.pes": 16}`.
- `llr`, `code`, `expect` and `attempt_counts` take a path or an array.

Bad input raises `InputError` with the command's message. The work runs without the GIL, and Ctrl-C
stops it.
"""

import json
import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any, Literal, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native
from ._flags import Call, SpecscWarning, calling, numbers, sets_of_flips
from ._native import InputError
from ._results import Results

__all__ = ["InputError", "Results", "SpecscWarning", "ber", "decode", "encode", "run", "sweep"]
__version__: str = _native.VERSION

_Path = str | os.PathLike[str]
_Bits = NDArray[np.uint8]
_Llrs = ArrayLike | _Path
_Passed = NDArray[np.bool_]
_Decisions = NDArray[np.float32]


def run(**flags: Any) -> Results:
    """Cycles, time, area and utilization of every schedule on every model."""
    with calling(flags) as call:
        return _parsed(call, _native.run(call.flags, call.messages))


def ber(**flags: Any) -> Results:
    """Bit and frame error rates, with no cycles counted."""
    with calling(flags) as call:
        return _parsed(call, _native.ber(call.flags, call.messages))


def sweep(study: _Path | Mapping[str, Any], out: _Path | None = None, **flags: Any) -> Results:
    """Runs a study: a file, or a dict of its keys.

    The folder `out` gets the page, the figures and the stored work. Without it they are discarded.
    """
    with calling(flags) as call:
        file = call.study_file(study) if isinstance(study, Mapping) else study
        folder = call.folder / "out" if out is None else Path(out)
        answer = _native.sweep(call.flags, call.messages, file, folder)
        return Results(json.loads((folder / "results.json").read_bytes()), answer)


def encode(bits: ArrayLike, **flags: Any) -> _Bits:
    """The sent bits of payloads of 0 and 1. The last axis is a frame, here and in the result."""
    payloads = numbers(bits, "the payloads")
    if not np.isin(payloads, (0, 1)).all():
        raise InputError("the payloads: a bit must be 0 or 1")
    with calling(flags) as call:
        as_bools = np.ascontiguousarray(payloads, dtype=np.bool_)
        sent, width = _native.encode(call.flags, call.messages, as_bools)
    return sent.view(np.uint8).reshape(*payloads.shape[:-1], width)


@overload
def decode(
    llrs: _Llrs,
    *,
    return_passed: Literal[False] = False,
    return_llrs: Literal[False] = False,
    **flags: Any,
) -> _Bits: ...
@overload
def decode(
    llrs: _Llrs, *, return_passed: Literal[True], return_llrs: Literal[False] = False, **flags: Any
) -> tuple[_Bits, _Passed]: ...
@overload
def decode(
    llrs: _Llrs, *, return_passed: Literal[False] = False, return_llrs: Literal[True], **flags: Any
) -> tuple[_Bits, _Decisions]: ...
@overload
def decode(
    llrs: _Llrs, *, return_passed: Literal[True], return_llrs: Literal[True], **flags: Any
) -> tuple[_Bits, _Passed, _Decisions]: ...
def decode(
    llrs: _Llrs, *, return_passed: bool = False, return_llrs: bool = False, **flags: Any
) -> _Bits | tuple[NDArray[Any], ...]:
    """The payload bits of LLRs: an array whose last axis is a frame, or a file.

    A positive LLR means 0. It works in float unless given a `model`. With `return_passed` it also
    says which frames passed their CRC; without, a frame that failed is a warning. With several
    sizes of `a` the result is a masked array, in which each row shows its own payload's bits.

    `return_llrs` adds the LLR of the decision at each of the N positions, with inf where one is
    frozen. `flips` are the positions whose decisions are flipped: one set for all frames, or a
    set for each.
    """
    frames: tuple[int, ...] = (-1,)
    values = None
    flips = flags.pop("flips", None)
    if isinstance(llrs, str | os.PathLike):
        flags["llr"] = llrs
    else:
        array = numbers(llrs, "the LLRs")
        if flags.get("llr_format") == "columns":
            array, flags["llr_format"] = np.moveaxis(array, 0, -1), None
        frames = array.shape[:-1]
        # Scaling, negating and reordering belong to the reader of files.
        if any("llr" in name and value not in (None, False) for name, value in flags.items()):
            flags["llr"] = array.reshape(-1, array.shape[-1])
        else:
            values = np.require(array, np.float32, ["C_CONTIGUOUS", "ALIGNED"])
    with calling(flags) as call:
        if flips is None and not return_llrs:
            bits, width, passed, sizes = _native.decode(call.flags, call.messages, values)
        else:
            bits, width, passed, decisions, positions = _native.decode_flipped(
                call.flags, call.messages, values, sets_of_flips(flips)
            )
        if not return_passed and not passed.all():
            call.messages.append(
                f"warning: {np.count_nonzero(~passed)} of {passed.size} frames failed their CRC; "
                "return_passed=True says which"
            )
        has_several_sizes = sum(str(size).count(",") + 1 for size in call.values_of("a")) > 1
    payloads = bits.view(np.uint8).reshape(*frames, width)
    if has_several_sizes:
        beyond = np.arange(width) >= np.where(passed, sizes, 0).reshape(*frames, 1)
        payloads = np.ma.masked_array(payloads, beyond)
    more: list[NDArray[Any]] = [passed.reshape(frames)] if return_passed else []
    if return_llrs:
        more.append(decisions.reshape(*frames, positions))
    return (payloads, *more) if more else payloads


def _parsed(call: Call, text: str) -> Results:
    results = Results(json.loads(text))
    if results.get("llr_file"):
        results["llr_file"] = call.relabelled(results["llr_file"])
    return results

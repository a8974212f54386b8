"""From keywords to the command's flags. Dicts and arrays become temporary files."""

import json
import logging
import os
import tempfile
import warnings
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np

from ._native import InputError

PLURALS = {"models": "model", "schedules": "schedule"}
DESCRIPTIONS = {"model", "schedule", "target"}
ARRAYS = {"llr", "code", "expect"}
# The keys of a study that may name a file.
STUDY_FILES = {"codes", "file", "models", "schedules", "synthesis", "target"}


class SpecscWarning(UserWarning):
    """What the command prints after `warning:`."""


def _plain(value: object) -> object:
    """What `json` cannot write by itself."""
    if isinstance(value, np.ndarray | np.generic):
        return value.tolist()
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if isinstance(value, Mapping):
        return dict(value)
    if isinstance(value, Iterable):
        return list(value)
    raise InputError(f"a {type(value).__name__} cannot be written as YAML")


def _yaml(value: object) -> str:
    return json.dumps(value, default=_plain, ensure_ascii=False)


def _is_several(value: object) -> bool:
    if isinstance(value, np.ndarray):
        return value.ndim > 0
    return isinstance(value, Iterable) and not isinstance(value, str | bytes | Mapping)


class Call:
    """The flags, the temporary files and the messages of one call."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.flags: list[tuple[str, str | None]] = []
        self.messages: list[str] = []
        self._labels: dict[str, str] = {}

    def add(self, keywords: Mapping[str, Any]) -> None:
        for keyword, value in keywords.items():
            name = PLURALS.get(keyword, keyword).replace("_", "-")
            if value is None or value is False or value is np.False_:
                continue
            if value is True or value is np.True_:
                self.flags.append((name, None))
            elif name in ARRAYS and not isinstance(value, str | os.PathLike):
                self.flags.append((name, self._array_file(name, value)))
            elif name == "attempt-counts" and not isinstance(value, str | os.PathLike):
                self.flags.append((name, self._counts_file(value)))
            elif name == "set" and isinstance(value, Mapping):
                self.flags += [(name, f"{key}={_yaml(item)}") for key, item in value.items()]
            else:
                items = list(value) if _is_several(value) else [value]
                if not items:
                    raise InputError(f"{keyword}: is empty; leave it out for the default")
                self.flags += [(name, self._text(name, item)) for item in items]

    def values_of(self, flag: str) -> list[str | None]:
        return [value for name, value in self.flags if name == flag]

    def study_file(self, study: Mapping[str, Any]) -> str:
        return self._yaml_file("study", self._with_files(study))

    def relabelled(self, message: str) -> str:
        """A message with no mention of a temporary file."""
        for path, label in self._labels.items():
            message = message.replace(f"{path}:1:", f"{label}:").replace(path, label)
        return message

    def _text(self, name: str, value: object) -> str:
        if name in DESCRIPTIONS and isinstance(value, Mapping):
            return self._yaml_file(name, value)
        return os.fsdecode(value) if isinstance(value, os.PathLike | bytes) else str(value)

    def _with_files(self, value: object, key: str = "") -> object:
        """A part of a study, with paths that hold from the temporary folder too."""
        if isinstance(value, Mapping) and PLURALS.get(key, key) in DESCRIPTIONS:
            return self._yaml_file(PLURALS.get(key, key), value)
        if isinstance(value, Mapping):
            return {
                name: self._with_files(item, name) if name in STUDY_FILES else item
                for name, item in value.items()
            }
        if isinstance(value, list | tuple):
            return [self._with_files(item, key) for item in value]
        if isinstance(value, os.PathLike) or (isinstance(value, str) and {".", os.sep} & {*value}):
            return os.path.abspath(value)
        return os.path.abspath(value) if key == "file" and isinstance(value, str) else value

    def _new_file(self, kind: str, ending: str, label: str) -> Path:
        # A file with no `name` key is named after itself: `model`, then `model-2`.
        number = 1 + sum(earlier == label for earlier in self._labels.values())
        path = self.folder / f"{kind}{'' if number == 1 else f'-{number}'}.{ending}"
        self._labels[str(path)] = label
        return path

    def _yaml_file(self, kind: str, value: object) -> str:
        path = self._new_file(kind, "yaml", f"the {kind} dict")
        path.write_text(_yaml(value), encoding="utf-8")
        return str(path)

    def _counts_file(self, value: Any) -> str:
        path = self.folder / "attempt_counts"
        counts = numbers(value, "attempt_counts").ravel().tolist()
        path.write_text("".join(f"{count}\n" for count in counts))
        self._labels[str(path)] = "attempt_counts"
        return str(path)

    def _array_file(self, kind: str, value: Any) -> str:
        path = self._new_file(kind, "npy", f"the {kind} array")
        array = numbers(value, kind)
        np.save(path, array.astype(np.uint8) if array.dtype == bool else array)
        return str(path)


def numbers(value: Any, what: str) -> np.ndarray[Any, np.dtype[Any]]:
    try:
        array = np.asarray(value)
    except ValueError as error:
        raise InputError(f"{what}: its rows differ in length") from error
    if array.dtype.kind not in "biuf" or array.ndim == 0:
        raise InputError(f"{what}: expected an array of real numbers")
    return array


def sets_of_flips(flips: Any) -> list[list[int]]:
    """A position, a set of them for all frames, or a set for each frame."""
    items = [] if flips is None else list(flips) if _is_several(flips) else [flips]
    is_by_frame = any(map(_is_several, items))
    sets = (
        [list(item) if _is_several(item) else [item] for item in items] if is_by_frame else [items]
    )
    for position in (position for positions in sets for position in positions):
        if isinstance(position, bool) or not isinstance(position, int | np.integer) or position < 0:
            raise InputError(
                f"flips: `{position}` is not a position; they are whole numbers from 0"
            )
    return [[int(position) for position in positions] for positions in sets]


@contextmanager
def calling(keywords: Mapping[str, Any]) -> Iterator[Call]:
    """Afterwards, warnings are raised as Python's own, and notes go to the logger `specsc`."""
    with tempfile.TemporaryDirectory(prefix="specsc-") as folder:
        call = Call(Path(folder))
        call.add(keywords)
        try:
            yield call
        except InputError as error:
            raise InputError(call.relabelled(str(error))) from None
        finally:
            for message in map(call.relabelled, call.messages):
                if message.startswith("warning: "):
                    # Past this generator, contextlib and the public function.
                    warnings.warn(message.removeprefix("warning: "), SpecscWarning, stacklevel=4)
                else:
                    logging.getLogger("specsc").info(message)

"""Results as the JSON's dicts, and as flat rows."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any


class Results(dict[str, Any]):
    """What `--format json` prints, as a dict."""

    def __init__(self, fields: Mapping[str, Any], answer: Iterable[str] = ()) -> None:
        super().__init__(fields)
        self.answer: list[str] = list(answer)
        """Of a sweep: the sentences that open its page."""

    @property
    def rows(self) -> list[dict[str, Any]]:
        """A flat dict for each result, under the CSV's column names, for `pandas.DataFrame`."""
        return [_row(result) for result in self["results"]]


def _row(result: Mapping[str, Any]) -> dict[str, Any]:
    made_by = result["provenance"]
    fields = {key: value for key, value in result.items() if key not in ("axes", "provenance")}
    fields |= {key: made_by[key] for key in ("code", "seed", "version")}
    return {**result.get("axes", {}), **dict(_columns("", fields))}


def _columns(path: str, value: object) -> Iterator[tuple[str, object]]:
    if isinstance(value, dict):
        for key, child in value.items():
            yield from _columns(path if key == "value" else f"{path}_{key}".lstrip("_"), child)
    elif not isinstance(value, list):
        yield path, value

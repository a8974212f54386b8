"""Walks a JSON Schema, and says whether a real validator takes each of many documents.

Standard input has {"schema": ..., "bases": [...]}. Each line of output sets one key to one value in
every base: {"case": ..., "documents": [...], "valid": whether any of them is}.
"""

import copy
import json
import sys
from collections.abc import Iterator
from typing import Any

from jsonschema import Draft202012Validator

Path = tuple[str | int, ...]

NUMBERS = [-1, 0, 0.5, 1, 2, 3, 8, 12, 2**21, 10**8]


def choices(schema: Any, root: Any) -> Iterator[Any]:
    """The schema, and every schema that it refers to or offers for the same value."""
    if not isinstance(schema, dict):
        return
    yield schema
    if "$ref" in schema:
        yield from choices(root["$defs"][schema["$ref"].split("/")[-1]], root)
    for keyword in ("anyOf", "oneOf", "allOf"):
        for choice in schema.get(keyword, []):
            yield from choices(choice, root)


def values(schema: Any) -> Iterator[Any]:
    """Names in other spellings, and numbers around the limits."""
    for name in [*schema.get("enum", []), schema.get("const")]:
        if isinstance(name, str):
            yield from (name, name.swapcase(), name.replace("-", "_"), "nonsense")
    if any(kind in schema.get("type", []) for kind in ("integer", "number")):
        yield from NUMBERS
    for limit in ("minimum", "maximum"):
        if limit in schema:
            yield from (schema[limit] + step for step in (-1, 0, 1))
    if "properties" in schema:
        yield "none"


def cases(schema: Any, root: Any, path: Path) -> Iterator[tuple[Path, Any]]:
    for choice in choices(schema, root):
        if path:
            yield from ((path, value) for value in values(choice))
        if "items" in choice:
            yield from cases(choice["items"], root, (*path, 0))
        properties = list(choice.get("properties", {}).items())
        # A map of names, or of prices, has the same schema for each of them.
        if "patternProperties" in choice:
            name, inner = next(it for it in properties if it[0].upper() in ("SPC", "FER"))
            properties = [(name, inner), (name.swapcase(), inner), ("nonsense", inner)]
        elif path[-1:] in (("cost",), ("entries",)):
            properties = properties[:2]
        for key, inner in properties:
            yield from cases(inner, root, (*path, key))


def changed(base: Any, path: Path, value: Any) -> Any:
    if not path:
        return value
    first, rest = path[0], path[1:]
    if isinstance(first, int):
        return [changed(base[0] if isinstance(base, list) and base else base, rest, value)]
    keys = copy.copy(base) if isinstance(base, dict) else {}
    keys[first] = changed(keys.get(first), rest, value)
    return keys


def main() -> None:
    given = json.load(sys.stdin)
    schema = given["schema"]
    Draft202012Validator.check_schema(schema)
    validator = Draft202012Validator(schema)
    named = {f"{'.'.join(map(str, path))}: {value}": (path, value) for path, value in cases(schema, schema, ())}
    for case, (path, value) in named.items():
        documents = [changed(base, path, value) for base in given["bases"]]
        valid = any(validator.is_valid(document) for document in documents)
        print(json.dumps({"case": case, "documents": documents, "valid": valid}))


if __name__ == "__main__":
    main()

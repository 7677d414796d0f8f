"""One field of each line of JSON, by the command's rules, which docs/corpora.md gives."""

import json
import re
from collections.abc import Iterator
from typing import Any

import numpy as np

from sennit import FormatError

from ._tokens import LARGEST_TOKEN, Document

# An object becomes a tuple of its members, which shows a key that is there twice.
_decode = json.JSONDecoder(object_pairs_hook=tuple).decode
_ESCAPE = re.compile(rb"\\ud[89ab]..\\ud[c-f]..|(\\ud[89a-f][0-9a-f]{2})|\\.", re.IGNORECASE)
_NULL_ON_PATH = object()


def _below(value: Any, path: str) -> Iterator[Any]:
    """Whatever `path` leads to. A key may itself hold dots."""
    if value is None:
        yield _NULL_ON_PATH
    elif isinstance(value, tuple | list):
        for key, inner in value if isinstance(value, tuple) else ((str(i), v) for i, v in enumerate(value)):
            if key == path:
                yield inner
            elif path.startswith(key + ".") and path != key + ".":
                yield from _below(inner, path[len(key) + 1 :])


def _value_of(line: str, field: str) -> Any:
    try:
        record = _decode(line)
    except json.JSONDecodeError as error:
        raise FormatError(f"not JSON Lines: {error.msg}, column {error.colno}") from None
    except (RecursionError, ValueError) as error:
        raise FormatError(f"cannot read the JSON: {error}") from None
    if not isinstance(record, tuple):
        raise FormatError("not JSON Lines: expected an object on each line")
    found = [value for key, value in record if key == field] or list(_below(record, field))
    if not found:
        raise FormatError(f"no field '{field}'")
    found = [value for value in found if value is not _NULL_ON_PATH] or [None]
    if len(found) > 1:
        raise FormatError(f"the field '{field}' is there twice")
    return found[0]


def _document_of(value: Any, field: str, errors: str) -> Document:
    if value is None or isinstance(value, str):
        return None if value is None else value.encode(errors=errors)
    is_tokens = isinstance(value, list) and set(map(type, value)) <= {int}
    if not is_tokens or min(value, default=0) < 0 or max(value, default=0) > LARGEST_TOKEN:
        raise FormatError(
            f"the field '{field}' is not a string or an array of tokens, which are from 0 to {LARGEST_TOKEN}"
        )
    return np.array(value, np.uint32)


def field_of(line: bytes, field: str) -> Document:
    """Bytes that are not UTF-8 stay as they are, and half a surrogate pair becomes U+FFFD."""
    try:
        return _document_of(_value_of(line.decode(), field), field, "strict")
    except UnicodeError:
        mended = _ESCAPE.sub(lambda escape: rb"\ufffd" if escape[1] else escape[0], line)
        value = _value_of(mended.decode(errors="surrogateescape"), field)
        return _document_of(value, field, "surrogateescape")

"""Arrays of token ids, and the .npy files that hold them."""

import io
from collections.abc import Iterator
from typing import Any, TypeAlias

import numpy as np
from numpy.lib import format as npy_format
from numpy.typing import NDArray

from sennit import FormatError

from ._unpacking import Lookahead

Tokens: TypeAlias = NDArray[np.uint16] | NDArray[np.uint32]
# None is an empty document of either kind.
Document: TypeAlias = bytes | Tokens | None

LARGEST_TOKEN = 2**32 - 1
LARGEST_NPY_HEADER = 1 << 16
TOKENS_PER_PIECE = 1 << 18


def _to_tokens(integers: NDArray[Any]) -> Tokens:
    """In 16 bits if the type has no more, and otherwise in 32."""
    if integers.size and not 0 <= int(integers.min()) <= int(integers.max()) <= LARGEST_TOKEN:
        raise FormatError(f"a token is negative or over {LARGEST_TOKEN}")
    return (
        integers.astype(np.uint16, copy=False)
        if integers.itemsize <= 2
        else integers.astype(np.uint32, copy=False)
    )


def _read_header(data: Lookahead) -> tuple[tuple[int, ...], np.dtype[Any]]:
    head = io.BytesIO(data.peek(LARGEST_NPY_HEADER))
    try:
        is_first_version = npy_format.read_magic(head)[0] == 1
        read = npy_format.read_array_header_1_0 if is_first_version else npy_format.read_array_header_2_0
        shape, is_column_major, dtype = read(head)
    except Exception as error:  # NumPy lets through whatever Python's parser raises.
        raise FormatError(f"not a .npy file, or its header is damaged: {error}") from None
    if min(shape, default=0) < 0:
        raise FormatError(f"not a .npy file, or its header is damaged: the shape is {shape}")
    data.skip(head.tell())
    if dtype.kind not in "iu":
        raise FormatError(f"the array holds '{dtype.str}', and tokens are integers")
    if len(shape) not in (1, 2):
        raise FormatError(f"the array has {len(shape)} dimensions; tokens need 1 or 2")
    if len(shape) == 2 and shape[0] > 1 and shape[1] == 0:
        raise FormatError("the array's rows are empty")
    if is_column_major and len(shape) == 2 and min(shape) > 1:
        raise FormatError("the array is in Fortran order; save numpy.ascontiguousarray of it")
    return shape, dtype


def npy_documents(data: Lookahead) -> Iterator[tuple[int | None, Iterator[Any]]]:
    """Each document's row, from 1, and its pieces, which must be used up before the next is asked for."""
    shape, dtype = _read_header(data)
    held = memoryview(b"")

    def pieces() -> Iterator[Tokens]:
        nonlocal held
        for at in range(0, max(shape[-1], 1), TOKENS_PER_PIECE):
            size = min(shape[-1] - at, TOKENS_PER_PIECE) * dtype.itemsize
            while len(held) < size:
                if not (more := data.take()):
                    raise FormatError("the .npy file is cut off")
                held = memoryview(b"".join([held, more]))
            piece, held = held[:size], held[size:]
            yield _to_tokens(np.frombuffer(piece, dtype))

    for row in range(1, shape[0] + 1) if len(shape) == 2 else [None]:
        yield row, pieces()
    if held or data.take():
        raise FormatError("more bytes follow the array; save each array in a file of its own")

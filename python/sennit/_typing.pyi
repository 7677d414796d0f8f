# Aliases for the other stubs. No such module exists at run time.
from os import PathLike
from typing import TypeAlias

from typing_extensions import Buffer

Text: TypeAlias = str | Buffer
Path: TypeAlias = str | bytes | PathLike[str] | PathLike[bytes]

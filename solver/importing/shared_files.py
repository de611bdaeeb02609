"""Read a file that another program may have open."""

import ctypes
import os
import sys
from pathlib import Path


def read_shared(path: Path, limit: int = -1) -> bytes:
    """Return the file's bytes, at most `limit` if that is given. Raises OSError."""
    with open(path, "rb", opener=_open_shared) as file:
        return file.read(limit)


if sys.platform == "win32":
    import msvcrt
    from ctypes.wintypes import DWORD, HANDLE, LPCWSTR, LPVOID

    _GENERIC_READ, _SHARE_READ_WRITE_DELETE, _OPEN_EXISTING = 0x8000_0000, 1 | 2 | 4, 3
    _create_file = ctypes.WinDLL("kernel32", use_last_error=True).CreateFileW
    _create_file.argtypes = [LPCWSTR, DWORD, DWORD, LPVOID, DWORD, DWORD, HANDLE]
    _create_file.restype = HANDLE

    def _open_shared(path: str, flags: int) -> int:
        # Python's own open does not share deleting, so it fails while anyone holds that right.
        handle = _create_file(
            path, _GENERIC_READ, _SHARE_READ_WRITE_DELETE, None, _OPEN_EXISTING, 0, None
        )
        if handle == HANDLE(-1).value:
            code = ctypes.get_last_error()
            # Our messages end the sentence themselves.
            raise OSError(None, ctypes.FormatError(code).rstrip(".。"), path, code)
        return msvcrt.open_osfhandle(handle, flags)

else:
    _open_shared = os.open

"""Whether another process is still there. psutil would tell, but the VS Code extension can bundle only pure Python."""

import os
import sys

if sys.platform == "win32":
    import ctypes

    _SYNCHRONIZE, _WAIT_TIMEOUT = 0x00100000, 0x102

    def is_running(process_id: int) -> bool:
        kernel = ctypes.windll.kernel32
        handle = kernel.OpenProcess(_SYNCHRONIZE, False, process_id)
        if not handle:
            return False
        state = kernel.WaitForSingleObject(handle, 0)
        kernel.CloseHandle(handle)
        return bool(state == _WAIT_TIMEOUT)

else:

    def is_running(process_id: int) -> bool:
        try:
            os.kill(process_id, 0)  # sends nothing
        except PermissionError:
            return True
        except (OSError, OverflowError):
            return False
        return True

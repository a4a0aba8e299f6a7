"""With this folder on PYTHONPATH, every Python process lacks what Windows lacks, and has cp1252 as its encoding."""

import builtins
import io
import locale
import os
import signal
import sys
from types import SimpleNamespace

# These two have code of their own for Windows, so they keep what their code for Unix needs.
import filelock  # noqa: F401
import psutil

psutil.signal = SimpleNamespace(**vars(signal))

del os.fork, os.killpg, os.setpgid, signal.SIGKILL
sys.modules["fcntl"] = sys.modules["resource"] = None

_open = io.open


def _open_as_windows_does(file, mode="r", buffering=-1, encoding=None, *others, **options):
    if "b" not in mode and encoding in (None, "locale"):
        encoding = "cp1252"
    return _open(file, mode, buffering, encoding, *others, **options)


builtins.open = io.open = _open_as_windows_does
locale.getencoding = locale.getpreferredencoding = lambda do_setlocale=True: "cp1252"
sys.stdout.reconfigure(encoding="cp1252")
sys.stderr.reconfigure(encoding="cp1252", errors="backslashreplace")

"""Keep wsnlab's fingerprints from one call of the workflow to the next, since parsing its source takes a second."""

import hashlib
import json
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from wsnlab.core.cache import cache_folder
from wsnlab.core.files import write_text
from wsnlab.core.fingerprint import FINGERPRINTS
from wsnlab.core.snapshot import BUILT_IN, PACKAGE, package_files


@contextmanager
def remembered_fingerprints() -> Iterator[None]:
    """The file is named after every byte of the source, so an edit of any kind starts a new one."""
    source = hashlib.sha256(sys.version.encode())
    for file in package_files():
        source.update(f"\0{file.relative_to(PACKAGE)}\0".encode() + BUILT_IN.read(file))
    path = (folder := cache_folder()) and folder / f"fingerprints-{source.hexdigest()[:16]}.json"
    known: dict[str, str] = {}
    with suppress(OSError, ValueError):
        known = json.loads(path.read_bytes()) if path else {}
    FINGERPRINTS.update(known)
    yield
    ours = {key: value for key, value in FINGERPRINTS.items() if key.startswith("wsnlab.")}
    if path and ours != known:
        with suppress(OSError):
            write_text(path, json.dumps(ours))

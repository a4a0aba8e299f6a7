"""Stop an install on an unsupported Python with one sentence. pip would blame a dependency first.

The Makefile runs this file, and the build loads it as a hook. It must work on older versions of Python 3 too.
"""

import sys

OLDEST, NEWEST = (3, 11), (3, 14)  # as requires-python says in pyproject.toml

if not OLDEST <= sys.version_info[:2] <= NEWEST:
    sys.exit("wsnlab needs Python {}.{} to {}.{}, and this is {}.{}.".format(*(OLDEST + NEWEST + sys.version_info[:2])))

if __name__ != "__main__":
    from hatchling.metadata.plugin.interface import MetadataHookInterface

    class Hook(MetadataHookInterface):
        def update(self, metadata: dict) -> None:
            """Leave the metadata as it is. Loading this file was the check."""

"""Parquet files that are whole or absent, and that carry their format version and provenance."""

import json
import platform
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cache
from importlib import metadata
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pyarrow as pa
import pyarrow.parquet as pq

from wsnlab.core.errors import InputError
from wsnlab.core.files import whole_file

if TYPE_CHECKING:
    import pandas as pd

FORMAT = 1
_KEY = b"wsnlab"
_PACKAGES = ("wsnlab", "numba", "llvmlite", "numpy", "scipy", "pandas", "pyarrow", "scikit-posthocs", "snakemake")


@cache
def environment() -> dict[str, str]:
    """The software and the processor."""
    processor = platform.processor() or platform.machine()
    with suppress(OSError, StopIteration), Path("/proc/cpuinfo").open() as lines:
        processor = next(line.partition(":")[2].strip() for line in lines if line.startswith("model name"))
    versions = {name: metadata.version(name) for name in _PACKAGES}
    return {"python": platform.python_version(), **versions, "system": platform.system(), "cpu": processor}


@contextmanager
def writer(path: Path, schema: pa.Schema, kind: str, **provenance: Any) -> Iterator[pq.ParquetWriter]:
    header = {"format": FORMAT, "kind": kind, "environment": environment(), **provenance}
    repetitive = [each.name for each in schema if not pa.types.is_floating(each.type)]  # a dictionary swells the rest
    options = {"compression": "zstd", "use_dictionary": repetitive, "write_page_checksum": True}
    with whole_file(path) as scratch, scratch.open("wb") as file:
        # The header is added apart from the schema, which parquet would store a second time.
        with pq.ParquetWriter(file, schema.remove_metadata(), **options) as out:
            yield out
            out.add_key_value_metadata({_KEY: json.dumps(header)})


def write(path: Path, table: "pa.Table | pd.DataFrame", kind: str, **provenance: Any) -> None:
    table = table if isinstance(table, pa.Table) else pa.Table.from_pandas(table, preserve_index=False)
    with writer(path, table.schema, kind, **provenance) as out:
        out.write_table(table)


@contextmanager
def reader(path: Path, kind: str) -> Iterator[tuple[pq.ParquetFile, dict[str, Any]]]:
    """The open file and its header. Damage that shows only while reading is reported too."""
    remedy = "Delete it and run the workflow again: it will be rebuilt."
    try:
        with path.open("rb") as file:
            parquet = pq.ParquetFile(file, page_checksum_verification=True)
            header = json.loads((parquet.metadata.metadata or {}).get(_KEY, "{}"))
            if header.get("format", FORMAT) > FORMAT:
                raise InputError(f"{path} has format {header['format']}, which needs a later release of wsnlab")
            if header.get("kind") != kind:
                raise InputError(f"{path} is not a {kind} file written by wsnlab. {remedy}")
            yield parquet, header
    except (pa.ArrowInvalid, OSError) as error:
        if getattr(error, "errno", None):  # the system's own errors, such as a missing file, are no damage
            raise
        raise InputError(f"{path} is cut short or damaged. {remedy}") from None


def read(path: Path, kind: str | None = None, columns: list[str] | None = None) -> "pd.DataFrame":
    """A table whose kind is, by default, its file's name."""
    with reader(path, kind or path.stem) as (parquet, _):
        return parquet.read(columns).to_pandas()


def read_pieces(path: Path) -> "Iterator[pd.DataFrame]":
    """A table that may be too long to hold in memory."""
    with reader(path, path.stem) as (parquet, _):
        yield from (piece.to_pandas() for piece in parquet.iter_batches(500_000))


def read_header(path: Path, kind: str | None = None) -> dict[str, Any]:
    with reader(path, kind or path.stem) as (_, header):
        return header

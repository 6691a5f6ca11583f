"""Parquet, through pyarrow."""

import io
import re
from typing import Any

import numpy as np

from nx_lpig.core.arrays import IntArray
from nx_lpig.files import limits
from nx_lpig.files.formats import import_extra, reading_as
from nx_lpig.files.options import Options
from nx_lpig.files.source import Source
from nx_lpig.files.tables.cells import PADDING, Cells, RowIndex
from nx_lpig.files.tables.table import Conventions, Table

_BATCH_ROWS = 4096
_PANDAS_INTERVAL = re.compile(rb'"field_name": "([^"]*)"[^{}]*"interval\[[^"]*, (\w+)\]"')


class ParquetTable(Table):
    place = "row"

    def __init__(self, arrow: Any) -> None:
        import pyarrow

        self._arrow = arrow
        # pandas' intervals have a type of their own, once pandas has been imported.
        plain = [
            field.with_type(getattr(field.type, "storage_type", field.type))
            for field in arrow.schema
        ]
        self._flat = arrow.cast(pyarrow.schema(plain)).flatten()
        super().__init__("parquet", "Parquet", self._flat.column_names, np.arange(len(arrow)) + 1)
        found = _PANDAS_INTERVAL.findall((arrow.schema.metadata or {}).get(b"pandas", b""))
        if len(found) == 1:
            name, closed = (text.decode() for text in found[0])
            if f"{name}.left" in self.names:
                start = self.names.index(f"{name}.left")
                self.conventions = Conventions(start, start + 1, closed=closed)

    def write(self, rows: IntArray) -> bytes:
        import pyarrow.parquet

        part = self._arrow.take(rows)
        pyarrow.parquet.write_table(part, output := io.BytesIO())
        return output.getvalue()

    def _cells(self, number: int, rows: RowIndex) -> Cells:
        column = self._flat.column(number)
        with reading_as("Parquet"):
            return _as_cells(column[rows] if isinstance(rows, slice) else column.take(rows))


def read(source: Source, options: Options) -> Table:
    pyarrow = import_extra("pyarrow", "Parquet")
    parquet = import_extra("pyarrow.parquet", "Parquet")
    with reading_as("Parquet"):
        file = parquet.ParquetFile(pyarrow.BufferReader(source.data))
        limits.check_columns(file.metadata.num_columns)
        limits.check_rows(file.metadata.num_rows, 0)
        groups = map(file.metadata.row_group, range(file.num_row_groups))
        limits.check_size(sum(group.total_byte_size for group in groups), len(source.data))
        batches, size = [], 0
        for batch in file.iter_batches(_BATCH_ROWS):  # its encodings may hide far more than that
            batches.append(batch)
            size += batch.nbytes
            limits.check_size(size)
        return ParquetTable(pyarrow.Table.from_batches(batches, file.schema_arrow).combine_chunks())


def _as_cells(column: Any) -> Cells:
    """Arrow spells numbers and times so that they read back exactly."""
    import pyarrow as pa

    kind = column.type
    if pa.types.is_duration(kind):
        counts = column.cast(pa.int64()).to_pylist()
        return Cells.of("" if count is None else f"{count}{kind.unit}" for count in counts)
    if pa.types.is_timestamp(kind) and kind.tz:
        column = column.cast(pa.timestamp(kind.unit, "UTC"))
    try:
        texts = column.cast(pa.large_string()).fill_null("").combine_chunks()
    except pa.ArrowException:  # lists, and bytes that are no text
        return Cells.of("" if value is None else str(value) for value in column.to_pylist())
    if not len(texts):
        return Cells.of([])
    texts.validate(full=True)
    _, offsets, data = texts.buffers()
    bounds = np.frombuffer(offsets, np.int64)[texts.offset :][: len(texts) + 1]
    used = data[bounds[0] : bounds[-1]] if data else b""
    bounds = bounds - bounds[0]
    return Cells(b"".join([used, PADDING]), bounds[:-1], bounds[1:]).trimmed()

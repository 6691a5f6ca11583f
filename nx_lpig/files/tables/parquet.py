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
from nx_lpig.intervals.columns import Closed

_BATCH_ROWS = 4096
_EXTENSION = b"ARROW:extension:metadata"


class ParquetTable(Table):
    place = "row"

    def __init__(self, arrow: Any) -> None:
        self._arrow, self.flat = arrow, _flattened(arrow)
        super().__init__("parquet", "Parquet", self.flat.column_names, np.arange(len(arrow)) + 1)
        self._closed = {  # by the column of each pandas interval's left end
            self.names.index(f"{field.name}.left"): closed
            for field in arrow.schema
            if (closed := _closed_side(field)) and f"{field.name}.left" in self.names
        }
        if len(self._closed) == 1:
            self.conventions = Conventions(min(self._closed), min(self._closed) + 1)

    def closed_between(self, start: int, end: int) -> Closed | None:
        if start not in self._closed and end - 1 not in self._closed:
            return None
        has_start = self._closed.get(start, "both") in ("both", "left")
        if self._closed.get(end - 1, "both") in ("both", "right"):
            return "both" if has_start else "right"
        return "left" if has_start else "neither"

    def write(self, rows: IntArray) -> bytes:
        import pyarrow.parquet

        part = self._arrow.take(rows)
        pyarrow.parquet.write_table(part, output := io.BytesIO())
        return output.getvalue()

    def _cells(self, number: int, rows: RowIndex) -> Cells:
        column = self.flat.column(number)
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
        table = ParquetTable(_read_all(file))
        if any(column.physical_type == "INT96" for column in file.schema):
            # These times reach the year 9999, and as nanoseconds wrap round outside 1677 to 2262.
            buffer = pyarrow.BufferReader(source.data)
            coarse = _read_all(parquet.ParquetFile(buffer, coerce_int96_timestamp_unit="us"))
            return _without_wrapping(table, ParquetTable(coarse))
        return table


def _read_all(file: Any) -> Any:
    import pyarrow

    batches, size = [], 0
    for batch in file.iter_batches(_BATCH_ROWS):  # its encodings may hide far more than they say
        batches.append(batch)
        size += batch.nbytes
        limits.check_size(size)
    return pyarrow.Table.from_batches(batches, file.schema_arrow).combine_chunks()


def _without_wrapping(fine: ParquetTable, coarse: ParquetTable) -> ParquetTable:
    """The table in nanoseconds if they hold all its times, and else that in microseconds."""
    wraps = is_rounded = False
    for columns in zip(fine.flat.columns, coarse.flat.columns):
        if columns[0].type != columns[1].type and hasattr(columns[0].type, "unit"):
            nanos, micros = (column.drop_null().cast("int64").to_numpy() for column in columns)
            fits = nanos // 1000 == micros
            wraps, is_rounded = wraps or not fits.all(), is_rounded or (nanos[fits] % 1000).any()
    if is_rounded:
        coarse.notes.append("the times are cut to microseconds, as some lie outside 1677 to 2262")
    return coarse if wraps else fine


def _flattened(arrow: Any) -> Any:
    """pandas' intervals have a type of their own, once pandas has been imported."""
    import pyarrow

    plain = [f.with_type(getattr(f.type, "storage_type", f.type)) for f in arrow.schema]
    return arrow.cast(pyarrow.schema(plain)).flatten()


def _closed_side(field: Any) -> str | None:
    """Of a column of pandas' intervals."""
    stated = re.search(rb'"closed": *"(\w+)"', (field.metadata or {}).get(_EXTENSION, b""))
    return stated[1].decode() if stated else getattr(field.type, "closed", None)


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

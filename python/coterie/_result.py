"""What a method found."""

import hashlib
import html
import json
import os
import shutil
import tempfile
from collections.abc import Callable
from functools import cached_property
from pathlib import Path as LocalPath
from typing import TYPE_CHECKING, Any

import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv

from coterie._arguments import path_of
from coterie._frames import Column, column_of, values_of
from coterie._ids import TEXT, Ids
from coterie._messages import InputError, RunError
from coterie._types import Path

if TYPE_CHECKING:
    import pandas
    import polars

RUN_FILE, COMMUNITIES_FILE, PYTHON_FILE, REPORT_FILE = "run.json", "communities.tsv", "python.json", "report.html"
_FORMAT_VERSION = 1  # of run.json and of PYTHON_FILE

_ID_COLUMNS = ("node", "leader", "mean_node")
_TEXT_COLUMNS = (*_ID_COLUMNS, "label", "path", "top_interests", "others")
_COUNT_COLUMNS = ("community", "to_community", "size", "size_before", "joined", "left", "rank", "degree")
# In these, an apostrophe keeps a spreadsheet from running a text as a formula, as in the program's prose.Inert.
_GUARDED_COLUMNS, _GUARD = ("top_interests", "community", "others"), "^'(['\"]*[-=+@])"

# A notebook shows the report unasked only if the run, which is repeated for it, took no longer.
_QUICK_SECONDS = 5.0
_LISTED_COMMUNITIES = 12


class Run:
    """The tables and figures of a finished run. `centrality` returns one, and a `Result` is one."""

    def __init__(self, files: dict[str, bytes], ids: Ids, log: list[str]) -> None:
        self._files, self._ids = files, ids
        self.log = log
        """The notes, warnings and closing lines of the run."""
        self.run: dict[str, Any] = json.loads(files[RUN_FILE])
        """The contents of run.json: the options, the counts of the input, the rounds and the times."""
        if ids.kind is None:
            ids.settle_kind(self._read(self.tables[0])["node"])

    @property
    def figures(self) -> dict[str, float]:
        """The method's measurements, such as "codelength"."""
        return {figure["name"]: figure["value"] for figure in self.run["figures"]}

    @property
    def tables(self) -> list[str]:
        """The names that `to_pandas` takes, the main table first."""
        return [name.removesuffix(".tsv") for name in self.run["files"] if name.endswith(".tsv")]

    def to_pandas(self, table: str | None = None) -> "pandas.DataFrame":
        """Returns the main table, or another of `tables`."""
        import pandas

        columns = self._columns(table)
        return pandas.DataFrame({name: pandas.Series(c, dtype=object) if isinstance(c, list) else c.to_pandas() for name, c in columns.items()})

    def to_arrow(self, table: str | None = None) -> pa.Table:
        """Is `to_pandas` for Arrow, in which an id that is a tuple becomes a list."""
        try:
            return pa.table(self._columns(table))
        except (pa.ArrowException, OverflowError, UnicodeError) as error:
            raise InputError(f"these ids have no common type in Arrow ({error}); use to_pandas()") from None

    def to_polars(self, table: str | None = None) -> "polars.DataFrame":
        """Is `to_arrow` for Polars."""
        import polars

        return polars.DataFrame(self.to_arrow(table))

    def _read(self, table: str) -> pa.Table:
        if table not in self.tables:
            raise InputError(f"this result has no table {table!r}; it has {', '.join(map(repr, self.tables))}")
        return pyarrow.csv.read_csv(
            pa.BufferReader(self._files[table + ".tsv"]),
            parse_options=pyarrow.csv.ParseOptions(delimiter="\t", quote_char=False),
            convert_options=pyarrow.csv.ConvertOptions(column_types=dict.fromkeys(_TEXT_COLUMNS, TEXT), null_values=[""], strings_can_be_null=True),
        )

    def _columns(self, table: str | None) -> dict[str, Column]:
        read = self._read(table or self.tables[0])
        columns: dict[str, Column] = {}
        for name, column in zip(read.column_names, read.columns, strict=True):
            if name in _ID_COLUMNS:
                column = self._ids.restore(column)
            elif name in _GUARDED_COLUMNS and column.type in (TEXT, pa.string()):
                column = pc.replace_substring_regex(column, _GUARD, r"\1")
            elif pa.types.is_integer(column.type) and name not in _COUNT_COLUMNS:
                column = column.cast(pa.float64(), safe=False)  # measurements that happen to be whole
            columns[name] = column
        if "top_interests" in columns:
            columns["top_interests"] = [cell.split("|") if cell else [] for cell in values_of(columns["top_interests"])]
        return columns

    def save(self, folder: Path, *, force: bool = False) -> None:
        """Writes a result folder, which `coterie.load` and the command line read. Only `force` replaces an earlier one."""
        target = LocalPath(local_folder(folder, "folder"))
        about = {"format_version": _FORMAT_VERSION, "run": _checksum(self._files[RUN_FILE]), "report": REPORT_FILE in self._files}
        files = self._files | {PYTHON_FILE: json.dumps(about | self._ids.to_json()).encode()}
        taken = [name for name in files if (target / name).exists()]
        if taken and not force:
            raise FileExistsError(f"{target} has a {taken[0]} already; name another folder, or pass `force=True` to replace it")
        target.mkdir(parents=True, exist_ok=True)
        stale = _files_of_earlier_result(target)
        aside = LocalPath(tempfile.mkdtemp(prefix=".partial-", dir=target))
        try:
            for name, contents in files.items():
                (aside / name).write_bytes(contents)
            # A folder with run.json is whole, so that goes first and comes last.
            for name in [RUN_FILE, *stale]:
                if (target / name).is_dir():
                    shutil.rmtree(target / name)  # a table in parts
                (target / name).unlink(missing_ok=True)
            for name in sorted(files, key=lambda name: name == RUN_FILE):
                (aside / name).replace(target / name)
        finally:
            shutil.rmtree(aside, ignore_errors=True)

    def __repr__(self) -> str:
        figures = "".join(f", {name} {value:.6g}" for name, value in self.figures.items())
        communities = f" in {self.run['communities']:,} communities" if self.run["communities"] else ""
        return f"<coterie.{self.run['method']}: {self.run['input']['nodes']:,} nodes{communities}{figures}>"


class Result(Run):
    """The communities that a method found. It can be the `start` of a later run, and shows as the report in a notebook."""

    def __init__(self, files: dict[str, bytes], ids: Ids, log: list[str], draw: Callable[[], tuple[bytes, bytes]] | None = None) -> None:
        super().__init__(files, ids, log)
        self._draw = draw  # repeats the run, and returns its table and its report

    @cached_property
    def members(self) -> dict[int, set[Any]]:
        """The nodes of each community by its number, the largest first."""
        members: dict[int, set[Any]] = {number: set() for number in self._read("summary")["community"].to_pylist()}
        columns = self._columns(None)
        for node, number in zip(values_of(columns["node"]), values_of(columns["community"]), strict=True):
            members[number].add(node)
        return members

    @property
    def communities(self) -> list[set[Any]]:
        """The nodes of each community, the largest first, as networkx's functions take them."""
        return list(self.members.values())

    @cached_property
    def membership(self) -> dict[Any, int]:
        """The number of each node's community. For a node in several, it is the one that the node belongs to most."""
        rows = self._read("communities")
        if "membership" in rows.column_names:
            rows = rows.sort_by([("membership", "ascending"), ("community", "descending")])  # the last of a node's rows wins
        return dict(zip(values_of(self._ids.restore(rows["node"])), rows["community"].to_pylist(), strict=True))

    @property
    def summary(self) -> list[dict[str, Any]]:
        """A row for each community, the largest first: its number and size, and any leader and interests."""
        columns = self._columns("summary")
        return [dict(zip(columns, row, strict=True)) for row in zip(*map(values_of, columns.values()), strict=True)]

    def report(self, file: Path | None = None) -> str:
        """Returns the report as a web page, and writes it to any file that is named.

        Unless the run had the option `report`, the first call repeats the run in order to draw it.
        """
        if REPORT_FILE not in self._files:
            if self._draw is None:
                raise RunError("this result was saved without its report, which needs the graph; call report() before saving")
            table, page = self._draw()
            if table != self._files[COMMUNITIES_FILE]:
                raise RunError("an input file has changed since the run, so its report cannot be drawn; run again with the option `report`")
            self._files[REPORT_FILE] = page
        if file is not None:
            LocalPath(path_of(file)).write_bytes(self._files[REPORT_FILE])
        return self._files[REPORT_FILE].decode()

    def _repr_html_(self) -> str:
        quick = self._draw is not None and self.run["engine"] == "local" and self.run["seconds"] <= _QUICK_SECONDS
        if REPORT_FILE in self._files or quick:
            # The frame keeps the page's styles and scripts apart from the notebook's.
            # Without a base of its own, a link within the page would load the notebook into the frame.
            page = html.escape(self.report().replace("<title>", '<base href="about:srcdoc"><title>', 1))
            return f'<iframe title="Coterie report" sandbox="allow-scripts" style="width:100%;height:720px;border:0" srcdoc="{page}"></iframe>'
        rows = self.summary[:_LISTED_COMMUNITIES]
        cells = [list(rows[0]), *([", ".join(cell) if isinstance(cell, list) else cell for cell in row.values()] for row in rows)]
        table = "".join("<tr>" + "".join(f"<td>{html.escape(str(cell))}</td>" for cell in row) + "</tr>" for row in cells)
        advice = "<p>Call <code>report()</code> to see the full report here. It repeats the run.</p>" if self._draw else ""
        return f"<p>{html.escape(repr(self)[1:-1])}</p><table>{table}</table>{advice}"

    def _write_for(self, ids: Ids, folder: str) -> str:
        """Writes the communities as another graph spells its ids, with the numbers used so far, and returns the table's file."""
        table = self._files[COMMUNITIES_FILE]
        if self._ids.objects or ids.objects:
            heading, *rows = table.decode().removesuffix("\n").split("\n")
            nodes = ids.spell(column_of(values_of(self._columns(None)["node"]))).to_pylist()
            table = "".join([heading + "\n", *(f"{node}{row[row.index(chr(9)) :]}\n" for node, row in zip(nodes, rows, strict=True))]).encode()
        os.mkdir(folder)
        LocalPath(folder, RUN_FILE).write_bytes(self._files[RUN_FILE])
        LocalPath(folder, COMMUNITIES_FILE).write_bytes(table)
        return os.path.join(folder, COMMUNITIES_FILE)

    def __getstate__(self) -> dict[str, Any]:
        return self.__dict__ | {"_draw": None}  # the inputs' temporary files stay with this process


def local_folder(folder: Path, name: str) -> str:
    path = path_of(folder)
    if "://" in path:
        raise InputError(f"`{name}` is {path!r}, but the package keeps result folders on this machine; the command line reads and writes them there")
    return path


def _listed_files(run: dict[str, Any]) -> list[str]:
    return [name for name in run["files"] if name == os.path.basename(name) and name.strip(".")]


def _files_of_earlier_result(folder: LocalPath) -> list[str]:
    try:
        account = (folder / RUN_FILE).read_bytes()
        return _listed_files(json.loads(account)) + ([REPORT_FILE] if _saved_with(folder, account).get("report") else [])
    except (OSError, ValueError, KeyError, TypeError):
        return []


def _checksum(contents: bytes) -> str:
    return hashlib.sha256(contents).hexdigest()


def _saved_with(folder: LocalPath, account: bytes) -> dict[str, Any]:
    """Returns what `save` noted of a run. That is nothing if the command line wrote the folder, or has replaced its result since."""
    file = folder / PYTHON_FILE
    if not file.exists():
        return {}
    try:
        saved: dict[str, Any] = json.loads(file.read_bytes())
    except ValueError as error:
        raise InputError(f"{file} is damaged: {error}") from None
    if saved["format_version"] > _FORMAT_VERSION:
        raise InputError(f"{file} has format version {saved['format_version']}; use a later coterie")
    return saved if saved["run"] == _checksum(account) else {}


def _read_whole(file: LocalPath) -> bytes:
    """Reads a file, or the folder of parts that the option `parts` makes of it."""
    return b"".join(part.read_bytes() for part in sorted(file.glob("part-*"))) if file.is_dir() else file.read_bytes()


def read_files(folder: str) -> dict[str, bytes]:
    """Returns the files of a result folder."""
    try:
        account = LocalPath(folder, RUN_FILE).read_bytes()
        run = json.loads(account)
        if run["format_version"] > _FORMAT_VERSION:
            raise InputError(f"{folder} has format version {run['format_version']}; use a later coterie")
        return {RUN_FILE: account} | {name: _read_whole(LocalPath(folder, name)) for name in _listed_files(run)}
    except (FileNotFoundError, NotADirectoryError) as error:
        raise InputError(f"{folder} is not a whole result folder: {os.path.basename(error.filename)} is missing") from None
    except (json.JSONDecodeError, KeyError, TypeError) as error:
        raise InputError(f"{os.path.join(folder, RUN_FILE)} is damaged: {error}") from None


def load(folder: Path) -> Result:
    """Reads the communities in a result folder, from `Result.save` or from the command line."""
    path = local_folder(folder, "folder")
    files = read_files(path)
    if COMMUNITIES_FILE not in files:
        raise InputError(f"{path} holds no communities; its tables are plain text, which pandas reads with sep='\\t'")
    saved = _saved_with(LocalPath(path), files[RUN_FILE])
    if saved.get("report"):
        files[REPORT_FILE] = LocalPath(path, REPORT_FILE).read_bytes()
    return Result(files, Ids.from_json(saved) if saved else Ids(), [])

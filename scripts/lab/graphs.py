"""The graphs that are measured on, and coterie's view of results."""

import gzip
import json
import os
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

from lab.process import Command, measure

ROOT = Path(__file__).resolve().parents[2]
COTERIE = Path(os.environ.get("COTERIE_BIN", ROOT / "bin")) / "coterie"
DATA = Path(os.environ.get("COTERIE_DATA", ROOT.parent / "shared" / "data"))


@dataclass(frozen=True)
class Graph:
    name: str
    edges: Path
    truth: Path | None = None
    interests: Path | None = None

    @property
    def input(self) -> Command:
        return [self.edges, "--interests", self.interests] if self.interests else [self.edges]


def data(name: str) -> Path:
    if not (DATA / name).exists():
        raise SystemExit(f"{DATA / name} is missing; set COTERIE_DATA to the folder of public data")
    return DATA / name


def public(scratch: Path, name: str, edges: str, truth: str | None = None, interests: str | None = None) -> Graph:
    """Copies a graph as plain pairs numbered from 0, so that every tool reads the same file with its fastest reader."""
    numbers: dict[str, int] = {}
    folder = scratch / name
    folder.mkdir(parents=True, exist_ok=True)
    with (gzip.open if edges.endswith(".gz") else open)(data(edges), "rt") as lines, open(folder / "edges.tsv", "w") as out:
        pairs = (line.split()[:2] for line in lines if line.strip() and not line.startswith("#"))
        out.writelines(f"{numbers.setdefault(a, len(numbers))}\t{numbers.setdefault(b, len(numbers))}\n" for a, b in pairs)

    def renumbered(source: str | None, file: str) -> Path | None:
        if source is None:
            return None
        rows = (line.split(maxsplit=1) for line in data(source).read_text().splitlines())
        (folder / file).write_text("".join(f"{numbers[row[0]]}\t{row[1]}\n" for row in rows if row[0] in numbers))
        return folder / file

    return Graph(name, folder / "edges.tsv", renumbered(truth, "truth.tsv"), renumbered(interests, "interests.tsv"))


def generated(scratch: Path, kind: str, nodes: int, *flags: str | int | float) -> Graph:
    folder = scratch / "_".join(str(word).lstrip("-") for word in [kind, nodes, *flags])
    if not folder.exists():
        measure([COTERIE, "generate", kind, "--nodes", nodes, *flags, "-o", folder])
    interests = folder / "interests.tsv" if kind == "interests" else None
    return Graph(f"{kind}, {nodes:,} nodes", folder / "edges.tsv", folder / "truth.tsv", interests)


GEOSIM = ["geosim", "-k", "100"]
GEOSIM_PAPER = [*GEOSIM, "--paper"]


def graph_for(scratch: Path, arguments: list[str], nodes: int) -> Graph:
    if arguments[0] == "geosim":
        return generated(scratch, "interests", nodes, "-k", 100)
    return generated(scratch, "lfr", nodes)


def score(graph: Graph, communities: Path, *flags: str) -> dict[str, float]:
    """Returns the measures of `coterie score`, by name."""
    truth = ["--truth", str(graph.truth)] if graph.truth else []
    command = [str(COTERIE), "score", "--json", "--quiet", str(graph.edges), str(communities), *truth, *flags]
    scores: dict[str, float] = json.loads(subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout)
    return scores


def peer(name: str, graph: Graph, *more: str | int | Path) -> Command:
    """Returns the command that runs a peer of peers.py."""
    return [sys.executable, Path(__file__).with_name("peers.py"), name, graph.edges, *more]

"""Measures `leiden`, `--hierarchy` and `--start`, and prints the tables of docs/leiden.md and docs/steering.md."""

import argparse
import gzip
import json
import random
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from lab.graphs import COTERIE, data
from lab.process import Command, measure, print_table

FILES = {name: f"varied/{name}.edges.gz" for name in ["as-caida", "github", "sydney", "wikiclicks", "wikispeedia"]}
FILES["com-dblp"] = "large/com-dblp.ungraph.txt.gz"

Links = dict[tuple[int, int], float]


def read(name: str, directed: bool = False) -> Links:
    """Numbers the nodes from 0, and leaves out self-loops and repeats, which the peers would count."""
    numbers: dict[str, int] = {}
    links: Links = {}
    with gzip.open(data(FILES[name]), "rt") as lines:
        for first, second, *weight in (line.split() for line in lines if not line.startswith("#")):
            if first != second:
                a, b = numbers.setdefault(first, len(numbers)), numbers.setdefault(second, len(numbers))
                ends = (a, b) if directed or a < b else (b, a)
                links[ends] = links.get(ends, 0) + float(weight[0]) if weight else 1
    return links


def write(links: Links, file: Path) -> Path:
    weighted = any(weight != 1 for weight in links.values())
    with open(file, "w") as out:
        out.writelines(f"{a}\t{b}\t{weight}\n" if weighted else f"{a}\t{b}\n" for (a, b), weight in links.items())
    return file


def peer(name: str, *arguments: str | int | Path) -> Command:
    return [sys.executable, "-m", "lab.steering_peers", name, *arguments]


def contest(edges: Path, results: dict[Path, Command], figure: str, *flags: str) -> list[tuple[float, float]]:
    """Returns each command's median seconds, and a figure of `coterie score` for its result.

    The commands take turns, so that a slow spell of the machine falls on all alike.
    """
    most_runs, patience = 7, 25
    seconds: dict[Path, list[float]] = {result: [] for result in results}
    for _ in range(most_runs):
        for result, command in results.items():
            if sum(seconds[result]) < patience:
                seconds[result].append(measure(command, result).seconds)

    def scored(result: Path) -> float:
        scoring = [str(word) for word in [COTERIE, "score", "--json", "--quiet", *flags, edges, result]]
        return float(json.loads(subprocess.run(scoring, check=True, stdout=subprocess.PIPE).stdout)[figure])

    return [(statistics.median(seconds[result]), scored(result)) for result in results]


def leiden(scratch: Path) -> None:
    rows = []
    for name in FILES:
        edges = write(read(name), scratch / "edges.tsv")
        tools: dict[str, Command] = {"`coterie leiden`": [COTERIE, "leiden", "--quiet", edges]}
        if name == "com-dblp":
            tools["`coterie leiden --passes 16`"] = [COTERIE, "leiden", "--quiet", "--passes", 16, edges]
            tools["sc-cluster-libreville, 2 iterations"] = peer("libreville", edges, 2)
        else:
            tools["igraph, until stable"] = peer("igraph_leiden", edges)
        results = {scratch / f"found-{i}.tsv": command for i, command in enumerate(tools.values())}
        measured = dict(zip(tools, contest(edges, results, "modularity"), strict=True))
        ours, _ = measured["`coterie leiden`"]
        rows += [[name, tool, f"{seconds:.2f}", f"{seconds / ours:.1f}×", f"{q:.4f}"] for tool, (seconds, q) in measured.items()]
    print_table(["Graph", "Tool", "Seconds", "Against ours", "Modularity"], rows)


def hierarchy(scratch: Path) -> None:
    rows = []
    for name in FILES:
        flags = ["--directed"] if name == "wikispeedia" else []
        edges, figure = write(read(name, bool(flags)), scratch / "edges.tsv"), "hierarchical_codelength"
        results: dict[Path, Command] = {
            scratch / "found.tsv": [COTERIE, "infomr", "--hierarchy", "--quiet", *flags, edges],
            scratch / "found.tree": peer("infomap_tree", edges, *flags),
        }
        (seconds, length), (their_seconds, theirs) = contest(edges, results, figure, *flags)
        lengths = [f"{length:.4f}", f"{theirs:.4f}", f"{length / theirs - 1:+.2%}"]
        rows.append([name, *lengths, f"{seconds:.2f}", f"{their_seconds:.2f}", f"{their_seconds / seconds:.1f}×"])
    print_table(["Graph", "Codelength", "Infomap's", "Difference", "Seconds", "Infomap's", "Speed-up"], rows)


@dataclass(frozen=True)
class Search:
    quality: float
    seconds: float
    stayed: float


def search(method: str, edges: Path, folder: Path, *flags: str | Path) -> Search:
    measure([COTERIE, method, edges, "--quiet", "--force", "-o", folder, *flags])
    told = json.loads((folder / "run.json").read_text())
    figures = {figure["name"]: figure["value"] for figure in told["figures"]}
    seconds = sum(stage["seconds"] for stage in told["stages"] if stage["name"] == "search")
    return Search(told["figures"][0]["value"], seconds, figures.get("stayed", 0))


def change(links: Links, nodes: int, draw: random.Random) -> None:
    """Replaces 1% of the links by links between nodes drawn evenly, which respect no community."""
    wanted = len(links)
    for ends in draw.sample(list(links), wanted // 100):
        del links[ends]
    while len(links) < wanted:
        a, b = sorted(draw.sample(range(nodes), 2))
        links[a, b] = 1


def start(scratch: Path) -> None:
    updates, methods, rows = 20, ["infomr", "leiden"], []
    for name in ["github", "com-dblp"]:
        links, draw = read(name), random.Random(1)
        nodes, edges = 1 + max(b for _, b in links), write(links, scratch / "edges.tsv")
        done: dict[str, list[Search]] = {method: [] for method in methods}
        for method in methods:
            search(method, edges, scratch / f"{method}-0")
        for step in range(1, updates + 1):
            change(links, nodes, draw)
            write(links, edges)
            for method in methods:
                update = search(method, edges, scratch / f"{method}-{step % 2}", "--start", scratch / f"{method}-{1 - step % 2}")
                done[method].append(update)
                if step in (1, updates):
                    fresh = search(method, edges, scratch / "fresh")
                    stayed, quality = f"{min(each.stayed for each in done[method]):.1%}", f"{update.quality / fresh.quality - 1:+.2%}"
                    rows.append([name, f"`{method}`", str(step), stayed, quality, f"{fresh.seconds / update.seconds:.1f}×"])
    print_table(["Graph", "Method", "Updates", "Stayed, at worst", "Score, against a fresh run", "Speed-up of the search"], sorted(rows))


PARTS: dict[str, Callable[[Path], None]] = {"leiden": leiden, "hierarchy": hierarchy, "start": start}


def main() -> None:
    parser = argparse.ArgumentParser(prog="scripts/bench-steering", description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"any of {', '.join(PARTS)} (default: all)")
    options = parser.parse_args()
    if unknown := set(options.parts) - set(PARTS):
        parser.error(f"there is no part {unknown.pop()}")
    for name in options.parts or PARTS:
        with tempfile.TemporaryDirectory() as folder:
            PARTS[name](Path(folder))


if __name__ == "__main__":
    main()

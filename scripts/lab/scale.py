"""Measures how Coterie grows: with threads, with the graph, and as jobs."""

import argparse
import shutil
import statistics
import tempfile
from collections.abc import Callable
from pathlib import Path

from lab import jobs, profiles
from lab.graphs import GEOSIM, GEOSIM_PAPER, Graph, generated, graph_for, score
from lab.process import named, print_table
from lab.runs import run


def threads(scratch: Path) -> None:
    """Compute time, without reading and writing, on one thread and on two in turn: medians of five pairs."""
    rows = []
    for arguments, nodes in [(GEOSIM_PAPER, 1_000_000), (GEOSIM, 1_000_000), (["infomr"], 1_000_000), (["lbcd"], 100_000)]:
        graph = graph_for(scratch, arguments, nodes)
        pairs = [[run(graph, [*arguments, "--threads", n], scratch / "result").compute_seconds for n in (1, 2)] for _ in range(5)]
        gains = sorted(one / two for one, two in pairs)
        seconds = [f"{statistics.median(times):.2f}" for times in zip(*pairs, strict=True)]
        rows.append([named(arguments), graph.name, *seconds, f"{statistics.median(gains):.2f}×", f"{gains[0]:.2f} to {gains[-1]:.2f}"])
    print_table(["Command", "Graph", "One thread, s", "Two threads, s", "Speed-up", "Its range"], rows)


SIZE_HEADER = ["Command", "Nodes", "Edges", "Seconds", "Of them compute", "Rounds", "Peak MB", "NMI"]


def size_row(scratch: Path, graph: Graph, arguments: list[str]) -> list[str]:
    r = run(graph, arguments, scratch / "result")
    scores = score(graph, r.folder)
    sizes = [f"{scores['nodes']:,}", f"{r.edges:,}"]
    times = [f"{r.cost.seconds:.2f}", f"{r.compute_seconds:.2f}", str(r.rounds)]
    return [named(arguments), *sizes, *times, f"{r.cost.megabytes:,.0f}", f"{scores['nmi']:.3f}"]


def growth(scratch: Path) -> None:
    """Each method in memory, on 100,000 and on a million nodes."""
    methods = [GEOSIM_PAPER, GEOSIM, ["infomr"], ["lbcd"]]
    print_table(SIZE_HEADER, [size_row(scratch, graph_for(scratch, m, nodes), m) for m in methods for nodes in (100_000, 1_000_000)])


def largest(scratch: Path) -> None:
    """The papers' largest runs, in memory. It needs 12 GB of memory and 4 GB of disk."""
    people = graph_for(scratch, GEOSIM, 10_000_000)
    rows = [size_row(scratch, people, GEOSIM_PAPER), size_row(scratch, people, GEOSIM)]
    shutil.rmtree(people.edges.parent)
    rows.append(size_row(scratch, generated(scratch, "lfr", 10_000_000, "--degree", 40), ["infomr"]))
    print_table(SIZE_HEADER, rows)


MEASUREMENTS: list[Callable[[Path], None]] = [
    *[threads, profiles.serial, profiles.floor, growth, largest],
    *[jobs.pipe, jobs.accuracy, jobs.twentieth, jobs.pagerank, jobs.reducers, jobs.huge, jobs.hadoop],
]


def main() -> None:
    by_name = {measurement.__name__: measurement for measurement in MEASUREMENTS}
    listing = "\n".join(f"  {name:9} {measurement.__doc__}" for name, measurement in by_name.items())
    parser = argparse.ArgumentParser("scripts/scale", description=__doc__, epilog=listing, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("measurements", nargs="+", choices=by_name, metavar="MEASUREMENT")
    with tempfile.TemporaryDirectory() as folder:
        for name in parser.parse_args().measurements:
            by_name[name](Path(folder))


if __name__ == "__main__":
    main()

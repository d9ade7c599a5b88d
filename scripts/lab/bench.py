"""Runs Coterie side by side with its peers, and prints the table of docs/benchmarks.md."""

import argparse
import random
import statistics
import sys
import tempfile
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass, replace
from pathlib import Path

from lab.graphs import COTERIE, Graph, generated, peer, public, score
from lab.process import Command, Cost, measure, print_table


@dataclass(frozen=True)
class Match:
    """Tools on one graph, by name. The first is the one that the others' time is divided by."""

    graph: Graph
    qualities: list[str]
    tools: dict[str, Command]
    scoring: tuple[str, ...] = ()  # flags of `coterie score`


def coterie(graph: Graph, *arguments: str) -> dict[str, Command]:
    return {f"`coterie {' '.join(arguments)}`": [COTERIE, *arguments, "--quiet", *graph.input]}


def geosim_paper(scratch: Path) -> Match:
    graph = generated(scratch, "interests", 100_000, "-k", 100)
    ours = coterie(graph, "geosim", "--paper", "-k", "100", "--max-rounds", "1")
    return Match(graph, [], ours | {"igraph, 100 distance vectors": peer("igraph_distances", graph, 100)})


def against_eva(graph: Graph, k: int) -> Match:
    assert graph.interests
    return Match(graph, ["nmi", "ari"], coterie(graph, "geosim", "-k", str(k)) | {"EVA": peer("eva", graph, graph.interests)})


def against_infomap(graph: Graph, *more: dict[str, Command]) -> Match:
    tools = coterie(graph, "infomr")
    for extra in more:
        tools |= extra
    tools |= {
        "Infomap": peer("infomap", graph),
        "NetworKit LouvainMapEquation": peer("networkit", graph, "mapequation"),
        "NetworKit PLM": peer("networkit", graph, "plm"),
    }
    return Match(graph, ["codelength", "nmi" if graph.truth else "eq"], tools)


def dblp(scratch: Path) -> Match:
    graph = public(scratch, "com-dblp", "large/com-dblp.ungraph.txt.gz")
    return against_infomap(graph, coterie(graph, "infomr", "--passes", "8"), coterie(graph, "lbcd"))


def real(name: str, edges: str) -> Callable[[Path], Match]:
    """Returns the match of `infomr` and Infomap on a public graph, taken as undirected and unweighted."""

    def match(scratch: Path) -> Match:
        graph = public(scratch, name, edges)
        return Match(graph, ["codelength"], coterie(graph, "infomr") | {"Infomap": peer("infomap", graph)})

    return match


def with_infomap(graph: Graph, kind: str, *flags: str) -> Match:
    tools = coterie(graph, "infomr", *flags) | {"Infomap": peer("infomap", graph, *flags)}
    return Match(replace(graph, name=f"{graph.name}, {kind}"), ["codelength"], tools, flags)


def weighted(scratch: Path) -> Match:
    """github, with weights drawn from 1 to 20."""
    graph, draw = public(scratch, "github", "varied/github.edges.gz"), random.Random(1)
    graph.edges.write_text("".join(f"{line}\t{draw.randint(1, 20)}\n" for line in graph.edges.read_text().splitlines()))
    return with_infomap(graph, "weighted")


def directed(scratch: Path) -> Match:
    """github, where each edge is given one direction, the other or both."""
    graph, draw = public(scratch, "github", "varied/github.edges.gz"), random.Random(1)
    pairs = (line.split() for line in graph.edges.read_text().splitlines())
    graph.edges.write_text("".join(draw.choice([f"{a}\t{b}\n", f"{b}\t{a}\n", f"{a}\t{b}\n{b}\t{a}\n"]) for a, b in pairs))
    return with_infomap(graph, "directed", "--directed")


def lfr_50k(scratch: Path) -> Match:
    graph = public(scratch, "50k-big-mu70", "lfr/50k-big-mu70.edges.gz", "lfr/50k-big-mu70.truth")
    return against_infomap(graph, coterie(graph, "infomr", "--passes", "8"))


def centrality(scratch: Path) -> Match:
    graph = public(scratch, "CA-CondMat", "large/CA-CondMat.txt")
    peers = {"igraph": peer("igraph_centrality", graph), "NetworKit": peer("networkit", graph, "centrality")}
    return Match(graph, [], coterie(graph, "centrality", "--pivots", "0") | peers)


def overlaps(scratch: Path) -> Match:
    graph = generated(scratch, "lfr", 5000, "--mixing", 0.2, "--overlapping-nodes", 500)
    return Match(graph, ["onmi", "f1"], coterie(graph, "lbcd") | {"SLPA": peer("slpa", graph)})


MATCHES: dict[str, Callable[[Path], Match]] = {
    "geosim-paper": geosim_paper,
    "geosim-5k": lambda scratch: against_eva(generated(scratch, "interests", 5000, "-k", 20, "--mixing", 0.5), 20),
    "geosim-100k": lambda scratch: against_eva(generated(scratch, "interests", 100_000, "-k", 100), 100),
    **{name: real(name, f"varied/{name}.edges.gz") for name in ["as-caida", "github", "sydney", "wikispeedia"]},
    "condmat": real("CA-CondMat", "large/CA-CondMat.txt"),
    "email": real("email-Eu-core", "large/email-Eu-core.txt"),
    "vote": real("wiki-Vote", "large/wiki-Vote.txt"),
    "blogcatalog": real("blogcatalog", "interests/blogcatalog/edges.tsv.gz"),
    "dense": lambda scratch: with_infomap(generated(scratch, "lfr", 20_000, "--degree", 80, "--max-degree", 200, "--max-community", 400), "dense"),
    "hubs": lambda scratch: with_infomap(generated(scratch, "lfr", 100_000, "--max-degree", 5000, "--max-community", 10_000), "hubs"),
    "weighted": weighted,
    "directed": directed,
    "dblp": dblp,
    "lfr-50k": lfr_50k,
    "lfr-1m": lambda scratch: against_infomap(generated(scratch, "lfr", 1_000_000)),
    "centrality": centrality,
    "overlaps": overlaps,
}


def prepare(name: str, scratch: Path) -> Match:
    return MATCHES[name](scratch)


def play(match: Match, scratch: Path, runs: int, patience: float, limit: float) -> list[list[str]]:
    """Takes the tools in turn, so that a slow spell of the machine falls on all alike."""
    costs: dict[str, list[Cost]] = {name: [] for name in match.tools}
    results = {name: scratch / f"result-{i}.tsv" for i, name in enumerate(match.tools)}
    for _ in range(runs):
        for name, command in match.tools.items():
            if sum(cost.seconds for cost in costs[name]) < patience:
                costs[name].append(measure(command, results[name], limit))
                print(f"{match.graph.name}: {name}: {costs[name][-1].seconds:.2f} s", file=sys.stderr)
    seconds = {name: statistics.median(cost.seconds for cost in costs[name]) for name in costs}
    rows: list[list[str]] = []
    for name, measured in costs.items():
        over, quality = "over ", "stopped"
        if all(cost.finished for cost in measured):
            scores = score(match.graph, results[name], *match.scoring) if match.qualities else {}
            over, quality = "", ", ".join(f"{key} {scores[key]:.4f}" for key in match.qualities)
        ratio = f"{over}{seconds[name] / next(iter(seconds.values())):.1f}×" if rows else ""
        memory = statistics.median(cost.megabytes for cost in measured)
        graph = "" if rows else match.graph.name
        rows.append([graph, name, f"{over}{seconds[name]:.2f}", ratio, f"{memory:.0f}", quality, str(len(measured))])
    return rows


def main() -> None:
    parser = argparse.ArgumentParser(prog="scripts/bench", description=__doc__)
    parser.add_argument("matches", nargs="*", metavar="MATCH", help=f"any of {', '.join(MATCHES)} (default: all)")
    parser.add_argument("--runs", type=int, default=5, help="runs of each tool (default: 5)")
    parser.add_argument("--patience", type=float, default=30, help="repeat no tool that has used so many seconds (default: 30)")
    parser.add_argument("--limit", type=float, default=600, help="stop a run after so many seconds (default: 600)")
    options = parser.parse_args()
    if unknown := set(options.matches) - set(MATCHES):
        parser.error(f"there is no match {unknown.pop()}")
    rows: list[list[str]] = []
    with tempfile.TemporaryDirectory() as folder:
        for name in options.matches or MATCHES:
            # Apart, because Linux counts this process's peak memory toward that of each tool it starts.
            with ProcessPoolExecutor(1) as apart:
                match = apart.submit(prepare, name, Path(folder)).result()
            rows += play(match, Path(folder), options.runs, options.patience, options.limit)
    print_table(["Graph", "Tool", "Seconds", "Against the first", "Peak MB", "Quality", "Runs"], rows)


if __name__ == "__main__":
    main()

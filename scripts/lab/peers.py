"""Runs one peer on an edge list, and prints its result: peers.py PEER EDGES [ARGUMENT...].

Each imports only its own library, because a benchmark times the whole process.
"""

import sys
import tempfile
from collections import Counter
from collections.abc import Callable, Iterable
from pathlib import Path


def print_pairs(pairs: Iterable[tuple[int, int]]) -> None:
    sys.stdout.write("node\tcommunity\n" + "".join(f"{node}\t{community}\n" for node, community in pairs))


def print_groups(groups: Iterable[Iterable[int]]) -> None:
    print_pairs((node, number) for number, group in enumerate(groups) for node in group)


def hide_extras() -> None:
    """igraph and NetworKit spend seconds on importing these optional packages, which only CDlib brought along."""
    for name in ["IPython", "matplotlib", "networkx", "pandas", "plotly", "seaborn", "sklearn"]:
        sys.modules[name] = None  # type: ignore[assignment]


def infomap(edges: str, *flags: str) -> None:
    from infomap import main

    with tempfile.TemporaryDirectory() as folder:
        sys.argv[1:] = [edges, folder, "--two-level", "--silent", "--clu", "--out-name", "found", *flags]
        if status := main():
            raise SystemExit(status)
        sys.stdout.write(Path(folder, "found.clu").read_text())


def igraph_distances(edges: str, count: str) -> None:
    hide_extras()
    import igraph

    graph = igraph.Graph.Read_Edgelist(edges, directed=False)
    degrees = graph.degree()
    sources = sorted(range(len(degrees)), key=degrees.__getitem__)[-int(count) :]
    print(len(graph.distances(source=sources)))


def igraph_centrality(edges: str) -> None:
    hide_extras()
    import igraph

    graph = igraph.Graph.Read_Edgelist(edges, directed=False).simplify()
    print(max(graph.betweenness()), len(graph.closeness()))


def igraph_greedy(edges: str) -> None:
    hide_extras()
    import igraph

    graph = igraph.Graph.Read_Edgelist(edges, directed=False).simplify()
    print_pairs(enumerate(graph.community_fastgreedy().as_clustering().membership))


def networkit(edges: str, algorithm: str) -> None:
    hide_extras()
    import networkit as nk

    graph = nk.graphio.EdgeListReader("\t", 0).read(edges)
    graph.removeSelfLoops()
    if algorithm == "centrality":
        betweenness = nk.centrality.Betweenness(graph).run()
        closeness = nk.centrality.Closeness(graph, True, nk.centrality.ClosenessVariant.GENERALIZED).run()
        print(max(betweenness.scores()), len(closeness.scores()))
        return
    search = nk.community.PLM(graph) if algorithm == "plm" else nk.community.LouvainMapEquation(graph, hierarchical=True)
    print_pairs(enumerate(search.run().getPartition().getVector()))


def slpa(edges: str) -> None:
    import contextlib

    with contextlib.redirect_stdout(sys.stderr):  # CDlib prints notes as it loads
        import networkx
        import numpy
        from cdlib import algorithms

        numpy.random.seed(1)
        found = algorithms.slpa(networkx.read_edgelist(edges, nodetype=int))
    print_groups(found.communities)


def eva(edges: str, interests: str) -> None:
    """EVA takes one label for each node, so it gets the node's most widely shared interest."""
    import contextlib

    with contextlib.redirect_stdout(sys.stderr):
        import networkx
        from cdlib import algorithms

        graph = networkx.read_edgelist(edges, nodetype=int)
        rows = (line.split("\t") for line in Path(interests).read_text().splitlines())
        own = {int(node): words.split("|") for node, words in rows}
        holders = Counter(word for words in own.values() for word in words)
        found = algorithms.eva(graph, {node: {"interest": max(own.get(node, [""]), key=holders.__getitem__)} for node in graph})
    print_groups(found.communities)


PEERS: list[Callable[..., None]] = [infomap, igraph_distances, igraph_centrality, igraph_greedy, networkit, slpa, eva]

if __name__ == "__main__":
    next(peer for peer in PEERS if peer.__name__ == sys.argv[1])(*sys.argv[2:])

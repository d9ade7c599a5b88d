"""Prints a GraphML or GEXF file as networkx and igraph read it, in sorted lines."""

import sys
from collections.abc import Iterable, Mapping

import igraph
import networkx

Attributes = Mapping[str, object]


def show(nodes: Iterable[tuple[str, Attributes]], edges: Iterable[tuple[str, str, Attributes]]) -> None:
    lines = [f"{node} in {float(str(data['community'])):g} likes {data.get('interests', '')}" for node, data in nodes]
    lines += [f"{min(a, b)} -- {max(a, b)} {data['weight']}" for a, b, data in edges]
    print(*sorted(lines), sep="\n")


reader, path = sys.argv[1:]
if reader == "igraph":
    graph = igraph.Graph.Read_GraphML(path)
    ids = graph.vs["id"]
    show(
        ((vertex["id"], vertex.attributes()) for vertex in graph.vs),
        ((ids[edge.source], ids[edge.target], edge.attributes()) for edge in graph.es),
    )
else:
    network = networkx.read_gexf(path) if path.endswith(".gexf") else networkx.read_graphml(path)
    show(network.nodes(data=True), network.edges(data=True))

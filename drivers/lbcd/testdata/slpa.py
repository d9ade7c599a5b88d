"""Print the communities that CDlib's SLPA finds, with its defaults, in the edge list given."""

import contextlib
import importlib
import random
import sys


def main() -> None:
    """Write a row for each community of each node."""
    with contextlib.redirect_stdout(sys.stderr):  # CDlib greets its importer
        algorithms = importlib.import_module("cdlib.algorithms")
    with open(sys.argv[1], encoding="utf-8") as lines:
        edges = [line.split()[:2] for line in lines if line[0].isdigit()]
    random.seed(1)
    importlib.import_module("numpy").random.seed(1)
    found = algorithms.slpa(importlib.import_module("networkx").Graph(edges))
    for number, members in enumerate(found.communities):
        for node in members:
            print(node, number, sep="\t")


if __name__ == "__main__":
    main()

"""Times each method on pipe, Hadoop and Spark, as two of the papers wish for.

Each cluster is started once, and this module is run again inside it to do the timing.
"""

import hashlib
import json
import subprocess
import sys
from dataclasses import asdict, dataclass
from pathlib import Path

from lab.graphs import ROOT, Graph, data
from lab.process import print_table
from lab.runs import run


@dataclass(frozen=True)
class Case:
    command: str
    graph: str
    reduced: bool = False  # it is in the reduced form too


# A graph that fits one task takes three jobs. The low --task-edges shows a search that is spread over tasks.
CASES = [
    Case("infomr", "com-dblp", reduced=True),
    Case("geosim --paper -k 7", "Cora", reduced=True),
    Case("infomr --task-edges 262000", "com-dblp"),
    Case("leiden", "com-dblp"),
    Case("lbcd", "com-dblp"),
    Case("geosim -k 7", "Cora"),
]


@dataclass(frozen=True)
class Cluster:
    heading: str
    engine: str
    wrapper: list[str]


PIPE = Cluster("`pipe`", "pipe", [])
HADOOP = Cluster("Hadoop", "hadoop", [str(ROOT / "scripts" / "with-hadoop")])
SPARK = Cluster("Spark", "spark", [str(ROOT / "scripts" / "with-spark")])
LOCAL_SPARK = Cluster("Spark on `local[2]`", "spark", [*SPARK.wrapper, "--local"])
CLUSTERS = [PIPE, HADOOP, SPARK, LOCAL_SPARK]


@dataclass(frozen=True)
class Timing:
    seconds: float  # of the whole command, with the start and the end of Spark's application
    jobs: int
    checksum: str  # of the communities


def graph_named(name: str) -> Graph:
    if name == "com-dblp":
        return Graph(name, data("large/com-dblp.ungraph.txt.gz"))
    return Graph(name, data("interests/cora/edges.tsv"), interests=data("interests/cora/interests.tsv"))


def time_here(case: Case, engine: str, folder: Path) -> Timing:
    done = run(graph_named(case.graph), [*case.command.split(), "--engine", engine], folder)
    print(f"{case.command} on {case.graph}, --engine {engine}: {done.cost.seconds:.1f} s", file=sys.stderr)
    return Timing(done.cost.seconds, len(done.jobs), hashlib.sha256((folder / "communities.tsv").read_bytes()).hexdigest())


def time_on(cluster: Cluster, cases: list[Case], folder: Path) -> list[Timing]:
    """The timings come back in a file, since a cluster's scripts may print too."""
    numbers = [str(CASES.index(case)) for case in cases]
    subprocess.run([*cluster.wrapper, sys.executable, "-m", "lab.engines", cluster.engine, str(folder), *numbers], check=True, stdout=sys.stderr)
    return [Timing(**timing) for timing in json.loads((folder / "timings.json").read_text())]


def compare(folder: Path, reduced: bool) -> None:
    cases = [case for case in CASES if case.reduced or not reduced]
    columns = [time_on(cluster, cases, folder) for cluster in CLUSTERS]
    rows = []
    for case, timings in zip(cases, zip(*columns, strict=True), strict=True):
        if len({timing.checksum for timing in timings}) != 1:
            raise SystemExit(f"the engines disagree on {case.command}")
        gain = timings[CLUSTERS.index(HADOOP)].seconds / timings[CLUSTERS.index(SPARK)].seconds
        rows.append([f"`{case.command}`", case.graph, str(timings[0].jobs), *(f"{timing.seconds:.1f}" for timing in timings), f"{gain:.1f}"])
    print_table(["command", "graph", "jobs", *(f"{cluster.heading}, seconds" for cluster in CLUSTERS), "Hadoop / Spark"], rows)


def main() -> None:
    engine, folder, *numbers = sys.argv[1:]
    timings = [time_here(CASES[int(number)], engine, Path(folder, "result")) for number in numbers]
    Path(folder, "timings.json").write_text(json.dumps([asdict(timing) for timing in timings]))


if __name__ == "__main__":
    main()

"""The measurements of scripts/scale that run the benchmarks of the Go package. They need Go."""

import re
import statistics
import subprocess
from dataclasses import dataclass
from pathlib import Path

from lab.graphs import ROOT, Graph, data, generated, public
from lab.process import print_table


@dataclass(frozen=True)
class Case:
    method: str
    graph: Graph
    runs: int  # enough for some hundred samples
    k: int = 0


def cases(scratch: Path) -> list[Case]:
    links = [
        (public(scratch, "github", "varied/github.edges.gz"), 15),
        (public(scratch, "com-dblp", "large/com-dblp.ungraph.txt.gz"), 3),
        (generated(scratch, "lfr", 500_000), 1),
    ]
    blogs = Graph("blogcatalog", data("interests/blogcatalog/edges.tsv.gz"), interests=data("interests/blogcatalog/interests.tsv.gz"))
    return [
        *(Case(method, graph, runs) for method in ("infomr", "leiden", "lbcd") for graph, runs in links),
        Case("geosim", blogs, 1, k=6),
        Case("geosim", generated(scratch, "interests", 500_000, "-k", 100), 1, k=100),
    ]


def build(scratch: Path) -> Path:
    subprocess.run(["go", "test", "-c", "-o", scratch / "benchmarks", "."], cwd=ROOT, check=True)
    return scratch / "benchmarks"


def seconds(program: Path, benchmark: str, case: Case, runs: int, *flags: str) -> float:
    command = [str(program), "-test.run=^$", f"-test.bench={benchmark}", f"-test.benchtime={runs}x", f"-edges={case.graph.edges}"]
    command += [f"-interests={case.graph.interests or ''}", f"-k={case.k}", *flags]
    [nanoseconds] = re.findall(r"(\d+) ns/op", subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout)
    return int(nanoseconds) / 1e9


def serial(scratch: Path) -> None:
    """The share of a run on one thread, reading and writing included, that a CPU profile finds outside the parallel loops."""
    program, profile, rows = build(scratch), scratch / "profile", []
    for case in cases(scratch):
        seconds(program, f"Run/^{case.method}$", case, case.runs, "-test.cpu=1", f"-test.cpuprofile={profile}")
        traces = subprocess.run(["go", "tool", "pprof", "-traces", "-unit=ms", program, profile], check=True, capture_output=True, text=True)
        samples = [(float(time), stack) for time, stack in re.findall(r"^ +([\d.]+)ms +(.*?)^-", traces.stdout, re.MULTILINE | re.DOTALL)]
        # The collector's own stacks are not Coterie's, and it uses all cores.
        alone = sum(time for time, stack in samples if "coterie" in stack and "parallel.Team.For" not in stack)
        rows.append([f"`{case.method}`", case.graph.name, f"{alone / sum(time for time, _ in samples):.1%}"])
    print_table(["Method", "Graph", "Serial"], rows)


def floor(scratch: Path) -> None:
    """A run's time over that of reading its files and passing once over the links: medians of three pairs."""
    program, rows = build(scratch), []
    for case in cases(scratch):
        runs = case.runs // 3 + 1
        pairs = [(seconds(program, "Floor", case, runs), seconds(program, f"Run/^{case.method}$", case, runs)) for _ in range(3)]
        least = statistics.median(least for least, _ in pairs)
        rows.append([f"`{case.method}`", case.graph.name, f"{least:.3f}", f"{statistics.median(whole / least for least, whole in pairs):.1f}×"])
    print_table(["Method", "Graph", "The floor, seconds", "The run"], rows)

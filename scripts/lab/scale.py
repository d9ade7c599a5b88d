"""Measures how Coterie grows: with threads, with the graph, and as jobs."""

import argparse
import shutil
import statistics
import tempfile
from collections.abc import Callable
from pathlib import Path

from lab.graphs import Graph, data, generated, public, score
from lab.process import print_table
from lab.runs import Run, run

GEOSIM = ["geosim", "-k", "100"]
GEOSIM_PAPER = [*GEOSIM, "--paper"]


def graph_for(scratch: Path, arguments: list[str], nodes: int) -> Graph:
    if arguments[0] == "geosim":
        return generated(scratch, "interests", nodes, "-k", 100)
    return generated(scratch, "lfr", nodes)


def named(arguments: list[str]) -> str:
    return f"`{' '.join(arguments)}`"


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


def job_row(graph: Graph, arguments: list[str], jobs: Run, local: Run) -> list[str]:
    same = (jobs.folder / "communities.tsv").read_bytes() == (local.folder / "communities.tsv").read_bytes()
    excess = score(graph, jobs.folder)["codelength"] / score(graph, local.folder)["codelength"] - 1
    shuffled = [job.shuffle_bytes / 1e6 for job in jobs.jobs]
    figures = [f"{jobs.cost.seconds:.0f}", str(len(shuffled)), f"{sum(shuffled):,.0f}", f"{max(shuffled):,.0f}"]
    return [named(arguments), graph.name, *figures, "same bytes" if same else f"codelength {excess:+.2%}"]


JOB_HEADER = ["Command", "Graph", "Seconds", "Jobs", "Shuffled MB", "Largest job's MB", "Against `local`"]


def pipe(scratch: Path) -> None:
    """On pipe, with --task-edges at an eighth of a million-node graph: each program's CPU beside sort's, and its memory."""
    rows: list[list[str]] = []
    programs: list[list[str]] = []
    for arguments in ([*GEOSIM_PAPER, "--max-rounds", "1"], GEOSIM, ["infomr"], ["lbcd"]):
        graph = graph_for(scratch, arguments, 1_000_000)
        local = run(graph, arguments, scratch / "local")
        jobs = run(graph, [*arguments, "--engine", "pipe", "--task-edges", local.edges // 8], scratch / "jobs")
        rows.append([*job_row(graph, arguments, jobs, local), f"{jobs.driver_megabytes:.0f}"])
        for name in dict.fromkeys(cost.program for job in jobs.jobs for cost in job.costs if cost.program != "sort"):
            used = [job for job in jobs.jobs if any(cost.program == name for cost in job.costs)]
            own, sort = ([cost for job in used for cost in job.costs if cost.program == wanted] for wanted in (name, "sort"))
            cpu = [f"{sum(cost.cpu_seconds for cost in costs):.1f}" if costs else "none" for costs in (own, sort)]
            if all(row[0] != name for row in programs):
                programs.append([name, *cpu, f"{max(cost.peak_bytes for cost in own) / 1e6:.0f}"])
    print_table([*JOB_HEADER, "Driver's peak MB"], rows)
    print_table(["Program", "CPU seconds", "Those of `sort` in its jobs", "Peak MB"], programs)


def accuracy(scratch: Path) -> None:
    """InfoMR as jobs, with --task-edges at a quarter of the graph, beside its search in memory and the paper's."""
    planted = ["5k-small-mu30", "5k-big-mu30", "5k-small-mu60", "5k-big-mu60", "50k-small-mu60"]
    graphs = [Graph(name, data(f"lfr/{name}.edges.gz"), data(f"lfr/{name}.truth")) for name in planted]
    rows = []
    for graph in [*graphs, Graph("com-dblp", data("large/com-dblp.ungraph.txt.gz"))]:
        local = run(graph, ["infomr"], scratch / "local")
        length = score(graph, local.folder)["codelength"]
        for reducers in (8, 32):
            command = ["infomr", "--reducers", str(reducers)]
            jobs = run(graph, [*command, "--engine", "pipe", "--task-edges", local.edges // 4], scratch / "jobs")
            paper = run(graph, [*command, "--paper"], scratch / "paper")
            ours, theirs = (against(length, score(graph, r.folder)) for r in (jobs, paper))
            rows.append([graph.name, str(reducers), str(len(jobs.jobs)), *ours, *theirs, f"{paper.figures['dropped_links']:.0%}"])
    print_table(["Graph", "Reducers", "Jobs", "Codelength", "NMI", "`--paper`: codelength", "NMI", "Links dropped"], rows)


def against(length: float, scores: dict[str, float]) -> list[str]:
    return [f"{scores['codelength'] / length - 1:+.2%}", f"{scores['nmi']:.3f}" if "nmi" in scores else ""]


def hadoop(scratch: Path) -> None:
    """On Hadoop (run it under scripts/with-hadoop), with --task-edges at a quarter of the graph."""
    people = graph_for(scratch, GEOSIM, 100_000)
    rows, kinds = [], []
    for graph, arguments in [
        (people, GEOSIM_PAPER),
        (people, GEOSIM),
        (public(scratch, "com-dblp", "large/com-dblp.ungraph.txt.gz"), ["infomr"]),
    ]:
        local = run(graph, arguments, scratch / "local")
        jobs = run(graph, [*arguments, "--engine", "hadoop", "--task-edges", local.edges // 4], scratch / "jobs")
        rows.append(job_row(graph, arguments, jobs, local))
        for name in dict.fromkeys(job.kind for job in jobs.jobs):
            sizes = [job.shuffle_bytes / local.edges for job in jobs.jobs if job.kind == name]
            kinds.append([named(arguments), name, str(len(sizes)), f"{sum(sizes):.1f}", f"{max(sizes):.1f}"])
    print_table(JOB_HEADER, rows)
    print_table(["Command", "Job", "Count", "Bytes shuffled for each edge", "In the largest"], kinds)


MEASUREMENTS: list[Callable[[Path], None]] = [threads, growth, largest, pipe, accuracy, hadoop]


def main() -> None:
    by_name = {measurement.__name__: measurement for measurement in MEASUREMENTS}
    listing = "\n".join(f"  {name:8} {measurement.__doc__}" for name, measurement in by_name.items())
    parser = argparse.ArgumentParser("scripts/scale", description=__doc__, epilog=listing, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("measurements", nargs="+", choices=by_name, metavar="MEASUREMENT")
    with tempfile.TemporaryDirectory() as folder:
        for name in parser.parse_args().measurements:
            by_name[name](Path(folder))


if __name__ == "__main__":
    main()

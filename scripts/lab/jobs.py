"""The measurements of scripts/scale that run jobs."""

from pathlib import Path

from lab.graphs import GEOSIM, GEOSIM_PAPER, Graph, data, generated, graph_for, public, score
from lab.process import named, print_table
from lab.runs import Job, Run, run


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


def twentieth(scratch: Path) -> None:
    """infomr and leiden on pipe, with --task-edges at a twentieth of each real graph, against local."""
    rows = []
    for name in ["as-caida", "github", "sydney", "wikiclicks", "wikispeedia"]:
        graph, row = Graph(name, data(f"varied/{name}.edges.gz")), [name]
        for method, figure in [("infomr", "codelength"), ("leiden", "modularity")]:
            local = run(graph, [method], scratch / "local")
            jobs = run(graph, [method, "--engine", "pipe", "--task-edges", local.edges // 20], scratch / "jobs")
            row += [f"{jobs.figures[figure] / local.figures[figure] - 1:+.2%}", str(len(jobs.jobs))]
        rows.append(row)
    print_table(["Graph", "`infomr`: codelength", "Jobs", "`leiden`: modularity", "Jobs"], rows)


def pagerank(scratch: Path) -> None:
    """The jobs that PageRank takes for infomr --directed."""
    rows = []
    for file in ["varied/wikispeedia.edges.gz", "large/wiki-Vote.txt", "large/email-Eu-core.txt", "varied/github.edges.gz"]:
        graph = Graph(Path(file).name.split(".")[0], data(file))
        edges = run(graph, ["infomr", "--directed"], scratch / "local").edges
        jobs = run(graph, ["infomr", "--directed", "--engine", "pipe", "--task-edges", edges - 1], scratch / "jobs").jobs
        rows.append([graph.name, str(sum(job.kind == "pagerank-step" for job in jobs))])
    print_table(["Graph", "Rounds of PageRank"], rows)


def cpu_seconds(jobs: list[Job]) -> float:
    return sum(cost.cpu_seconds for job in jobs for cost in job.costs)


def reducers(scratch: Path) -> None:
    """The CPU time of infomr's rounds of moves on a million nodes, with a block for each of 4 reducers and of 32, three times in turn."""
    graph, rows = generated(scratch, "lfr", 1_000_000), []
    for count in (4, 32) * 3:
        done = run(graph, ["infomr", "--engine", "pipe", "--reducers", count, "--task-edges", 5_100_000], scratch / "jobs")
        moves = [job for job in done.jobs if job.kind in ("infomr-move", "infomr-block", "infomr-post", "infomr-state")]
        rows.append([str(count), str(len(moves)), f"{cpu_seconds(moves):.1f}", f"{cpu_seconds(done.jobs):.1f}"])
    print_table(["Reducers", "Jobs of moves", "Their CPU seconds", "Those of all jobs"], rows)


def huge(scratch: Path) -> None:
    """infomr on pipe with a hundred million edges. It takes twenty minutes on two cores, and 30 GB of disk."""
    graph = generated(scratch, "lfr", 10_100_000)
    done = run(graph, ["infomr", "--engine", "pipe", "--task-edges", 2_500_000], scratch / "jobs")
    rows = []
    for kind in dict.fromkeys(job.kind for job in done.jobs):
        jobs = [job for job in done.jobs if job.kind == kind]
        shuffled, peak = [job.shuffle_bytes / 1e6 for job in jobs], max(cost.peak_bytes for job in jobs for cost in job.costs)
        rows.append([kind, str(len(jobs)), f"{cpu_seconds(jobs):,.0f}", f"{sum(shuffled):,.0f}", f"{max(shuffled):,.0f}", f"{peak / 1e6:,.0f}"])
    print_table(["Job", "Count", "CPU seconds", "Shuffled MB", "In the largest", "Largest task's MB"], rows)
    totals = [f"{done.edges:,}", f"{done.cost.seconds:,.0f}", f"{done.driver_megabytes:.0f}", f"{score(graph, done.folder)['nmi']:.4f}"]
    print_table(["Edges", "Seconds", "Driver's peak MB", "NMI"], [totals])

"""Runs a method into a result folder, and reads its run.json."""

import json
from dataclasses import dataclass
from pathlib import Path

from lab.graphs import COTERIE, Graph
from lab.process import Command, Cost, measure


@dataclass(frozen=True)
class ProgramCost:
    program: str
    cpu_seconds: float
    peak_bytes: int


@dataclass(frozen=True)
class Job:
    name: str
    shuffle_bytes: int
    costs: list[ProgramCost]

    @property
    def kind(self) -> str:
        return self.name.lstrip("0123456789-")


@dataclass(frozen=True)
class Run:
    folder: Path
    cost: Cost
    edges: int
    rounds: int
    compute_seconds: float  # all but reading and writing
    driver_megabytes: float  # without its tasks, which Cost includes
    jobs: list[Job]
    figures: dict[str, float]


def run(graph: Graph, arguments: Command, folder: Path) -> Run:
    cost = measure([COTERIE, *arguments, *graph.input, "--quiet", "--force", "-o", folder])
    told = json.loads((folder / "run.json").read_text())
    compute = sum(stage["seconds"] for stage in told["stages"] if stage["name"] not in ("reading", "numbering"))
    jobs = [Job(job["name"], job["shuffle_bytes"], [ProgramCost(**c) for c in job.get("costs", [])]) for job in told["jobs"]]
    figures = {figure["name"]: figure["value"] for figure in told["figures"]}
    return Run(folder, cost, told["input"]["edges"], told["rounds"], compute, told["peak_bytes"] / 1e6, jobs, figures)

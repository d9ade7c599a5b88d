"""The options of each function, for type checkers and editors. Each has its type, its flag, the flag's type and its help.

`make python-options` writes this file from the command line's own flags. Do not edit it.
"""

from collections.abc import Mapping, Sequence
from typing import Annotated, TypedDict

from coterie._types import Grouping, Heading, Interests, Listener, Path, Vectors


class CommonOptions(TypedDict, total=False):
    quiet: Annotated[bool | None, "quiet", "bool", "show no progress, and warn of no notes"]
    format: Annotated[str | None, "format", "text", "read GRAPH as this FORMAT: edges, adjacency, matrix, two-mode, incidence, geosim, gml, graphml, gexf, dot, json, sif, pajek, mtx or metis (default: by its content)"]
    skip_bad_lines: Annotated[bool | None, "skip-bad-lines", "bool", "count unreadable lines and go on"]
    encoding: Annotated[str | None, "encoding", "text", "NAME of the files' code page, such as windows-1251 (default: by its content)"]
    no_comments: Annotated[bool | None, "no-comments", "bool", "read lines that begin with # or % as data"]
    missing: Annotated[str | None, "missing", "text", "the TEXTS that mean no value, with commas between them, or none (default: NA, NULL and the like)"]
    header: Annotated[bool | str | None, "header", "text", "GRAPH begins with a header: yes|no (default: by its content)"]
    separator: Annotated[str | None, "separator", "text", "MARK between GRAPH's columns: tab, space or a character (default: by its content)"]
    columns: Annotated[str | tuple[Heading, Heading] | None, "columns", "text", "the two columns of an edge's ends, by heading or by number from 1"]
    weights: Annotated[Heading | bool | None, "weights", "text", "the column or attribute of weights; None ignores them (default: weight)"]
    sheet: Annotated[str | None, "sheet", "text", "the SHEET of a workbook that holds GRAPH, by name or number (default: the first)"]
    progress: Annotated[Listener | None, "", "", "a function that is told of each Event, in place of the display of progress"]


class MethodOptions(CommonOptions, total=False):
    seed: Annotated[int | None, "seed", "int", "seed N of all random choices (default: 1)"]
    output: Annotated[Path | None, "output", "text", "also write the result to this folder"]
    force: Annotated[bool | None, "force", "bool", "replace an earlier result"]
    export: Annotated[Path | Sequence[Path] | None, "export", "texts", "also write the result to FILE, whose name ends in graphml, gexf, clu, tree, json, parquet, csv or tsv"]
    engine: Annotated[str | None, "engine", "text", "ENGINE to run on: local (in memory), pipe, hadoop or spark (default: local)"]
    threads: Annotated[int | None, "threads", "int", "use N cores of this machine (default: all)"]
    mappers: Annotated[int | None, "mappers", "int", "run exactly N map tasks in each job (default: by the size of the data)"]
    reducers: Annotated[int | None, "reducers", "int", "run exactly N reduce tasks in each job (default: 2, or more for a large graph)"]
    task_edges: Annotated[int | None, "task-edges", "int", "let one task hold at most N edges in memory (default: 10000000)"]
    keep: Annotated[bool | None, "keep", "bool", "keep the files of every job"]
    resume: Annotated[bool | None, "resume", "bool", "continue an unfinished run after its last finished job"]
    parts: Annotated[bool | None, "parts", "bool", "write the main table of a result folder as a folder of parts, by tasks if the method allows"]
    stage_dir: Annotated[Path | None, "stage-dir", "text", "DIR of the mapper and reducer binaries (default: beside coterie)"]
    work_dir: Annotated[Path | None, "work-dir", "text", "make the run's work folder in DIR (default: the temporary folder, or .coterie in your HDFS home)"]
    streaming_jar: Annotated[Path | None, "streaming-jar", "text", "Hadoop's streaming JAR (default: found under HADOOP_HOME)"]
    master: Annotated[str | None, "master", "text", "the URL of Spark's master, such as yarn, spark://HOST:7077 or local[2] (default: as Spark is set up)"]
    queue: Annotated[str | None, "queue", "text", "submit the jobs to this YARN QUEUE"]
    properties: Annotated[Mapping[str, object] | Sequence[str] | None, "D", "texts", "the properties of every job"]


class GeosimOptions(MethodOptions, total=False):
    k: Annotated[int | None, "k", "int", "find K communities (default: chosen from the data, unless GRAPH or `start` gives communities)"]
    alpha: Annotated[float | None, "alpha", "float", "WEIGHT of links: 1 ignores interests, 0 ignores links (default: learnt from the data; 0.7 with `paper`)"]
    threshold: Annotated[float | None, "threshold", "float", "stop when at most this SHARE of the nodes moves (default: 0.001)"]
    diameter: Annotated[int | None, "diameter", "int", "with `paper`, take N hops as the longest shortest path (default: estimated)"]
    no_wordnet: Annotated[bool | None, "no-wordnet", "bool", "take no meaning from WordNet: only from `vectors`, if any"]
    vectors: Annotated[Vectors | None, "vectors", "text", "a vector for each term: a path, a dict, a table or a Matrix"]
    ic: Annotated[Path | None, "ic", "text", "take information content from FILE, such as ic-brown-add1.dat (default: WordNet's own counts)"]
    paper: Annotated[bool | None, "paper", "bool", "run the published algorithm, in place of the default"]
    max_rounds: Annotated[int | None, "max-rounds", "int", "stop each loop after N rounds, converged or not (default: 50)"]
    start: Annotated[Grouping | None, "start", "text", "begin from earlier communities, and keep their numbers: a result, a path, a list of sets, a dict or a table"]
    start_format: Annotated[str | None, "start-format", "text", "read that result in this LAYOUT: rows (a node and its community on each line) or lists (one community on each line) (default: by its content)"]
    labels: Annotated[bool | None, "labels", "bool", "add a column with the nodes' labels"]
    report: Annotated[Path | None, "report", "text", "also write a web page FILE that shows the result; the graph must fit in memory"]
    interests: Annotated[Interests | None, "interests", "text", "the nodes' interests: a path, a dict of lists or of values by interest, a table or a Matrix"]
    interests_header: Annotated[bool | str | None, "interests-header", "text", "the interests file begins with a header: yes|no (default: by its content)"]
    interests_attribute: Annotated[str | None, "interests-attribute", "text", "the nodes' attribute that holds their interests, in networkx, igraph, GML or GraphML (default: interests)"]
    interests_columns: Annotated[str | Sequence[Heading] | None, "interests-columns", "text", "the COLUMNS that hold interests, by heading or number, as in hobby,sport or 3-9 (default: by its content)"]
    interests_separator: Annotated[str | None, "interests-separator", "text", "MARK between the interests in one cell: space or any text (default: by its content)"]
    interests_sheet: Annotated[str | None, "interests-sheet", "text", "the SHEET of a workbook that holds the interests (default: the first)"]


class LbcdOptions(MethodOptions, total=False):
    pivots: Annotated[int | None, "pivots", "int", "estimate closeness and betweenness from N sources in each component; 0 for exact values (default: exact on a small graph)"]
    alpha: Annotated[float | None, "alpha", "float", "WEIGHT of degree in the degree of influence (default: 0.4)"]
    beta: Annotated[float | None, "beta", "float", "WEIGHT of closeness in it (default: 0.4)"]
    gamma: Annotated[float | None, "gamma", "float", "WEIGHT of betweenness in it (default: 0.2)"]
    radius: Annotated[int | None, "radius", "int", "start from the paper's leaders, kept more than N hops apart (default: no such start; with `paper` or `pivots`, the best of three)"]
    overlap: Annotated[float | None, "overlap", "float", "join each community whose membership falls short of the node's top one by at most this FRACTION (default: by a model of the links; 0.05 with `paper`)"]
    resolution: Annotated[float | None, "resolution", "float", "multiply the scale that the graph supports by R; more gives smaller communities (default: 1)"]
    hard: Annotated[bool | None, "hard", "bool", "give each node one community"]
    paper: Annotated[bool | None, "paper", "bool", "run the published algorithm"]
    max_rounds: Annotated[int | None, "max-rounds", "int", "stop each loop after N rounds, converged or not (default: 100)"]
    start: Annotated[Grouping | None, "start", "text", "begin from earlier communities, and keep their numbers: a result, a path, a list of sets, a dict or a table"]
    start_format: Annotated[str | None, "start-format", "text", "read that result in this LAYOUT: rows (a node and its community on each line) or lists (one community on each line) (default: by its content)"]
    labels: Annotated[bool | None, "labels", "bool", "add a column with the nodes' labels"]
    report: Annotated[Path | None, "report", "text", "also write a web page FILE that shows the result; the graph must fit in memory"]


class InfomrOptions(MethodOptions, total=False):
    trials: Annotated[int | None, "trials", "int", "search N times and keep the shortest code (default: 1)"]
    passes: Annotated[int | None, "passes", "int", "refine each trial in up to N passes (default: as many as repay their time, up to 8)"]
    resolution: Annotated[float | None, "resolution", "float", "search at resolution R; more gives smaller communities (default: 1)"]
    k: Annotated[int | None, "k", "int", "find exactly K communities (default: as many as suit the graph)"]
    max_size: Annotated[int | None, "max-size", "int", "let no community have more than N nodes (default: no limit)"]
    hierarchy: Annotated[bool | None, "hierarchy", "bool", "nest the communities in larger modules, and add the column path"]
    paper: Annotated[bool | None, "paper", "bool", "run the published algorithm, without the refinement"]
    max_rounds: Annotated[int | None, "max-rounds", "int", "stop each loop after N rounds, converged or not (default: 200)"]
    start: Annotated[Grouping | None, "start", "text", "begin from earlier communities, and keep their numbers: a result, a path, a list of sets, a dict or a table"]
    start_format: Annotated[str | None, "start-format", "text", "read that result in this LAYOUT: rows (a node and its community on each line) or lists (one community on each line) (default: by its content)"]
    labels: Annotated[bool | None, "labels", "bool", "add a column with the nodes' labels"]
    report: Annotated[Path | None, "report", "text", "also write a web page FILE that shows the result; the graph must fit in memory"]
    directed: Annotated[bool | None, "directed", "bool", "keep the direction of links (default: only if the graph is a directed one of networkx or igraph, or an asymmetric matrix)"]


class LeidenOptions(MethodOptions, total=False):
    trials: Annotated[int | None, "trials", "int", "search N times and keep the highest modularity (default: 1)"]
    passes: Annotated[int | None, "passes", "int", "refine each trial in up to N passes (default: 1, or up to 8 on a small graph)"]
    resolution: Annotated[float | None, "resolution", "float", "search at resolution R; more gives smaller communities (default: 1)"]
    k: Annotated[int | None, "k", "int", "find exactly K communities (default: as many as suit the graph)"]
    max_size: Annotated[int | None, "max-size", "int", "let no community have more than N nodes (default: no limit)"]
    hierarchy: Annotated[bool | None, "hierarchy", "bool", "nest the communities in larger modules, and add the column path"]
    max_rounds: Annotated[int | None, "max-rounds", "int", "stop each loop after N rounds, converged or not (default: 200)"]
    start: Annotated[Grouping | None, "start", "text", "begin from earlier communities, and keep their numbers: a result, a path, a list of sets, a dict or a table"]
    start_format: Annotated[str | None, "start-format", "text", "read that result in this LAYOUT: rows (a node and its community on each line) or lists (one community on each line) (default: by its content)"]
    labels: Annotated[bool | None, "labels", "bool", "add a column with the nodes' labels"]
    report: Annotated[Path | None, "report", "text", "also write a web page FILE that shows the result; the graph must fit in memory"]
    directed: Annotated[bool | None, "directed", "bool", "keep the direction of links (default: only if the graph is a directed one of networkx or igraph, or an asymmetric matrix)"]


class CentralityOptions(MethodOptions, total=False):
    pivots: Annotated[int | None, "pivots", "int", "estimate closeness and betweenness from N sources in each component; 0 for exact values (default: exact on a small graph)"]
    alpha: Annotated[float | None, "alpha", "float", "WEIGHT of degree in the degree of influence (default: 0.4)"]
    beta: Annotated[float | None, "beta", "float", "WEIGHT of closeness in it (default: 0.4)"]
    gamma: Annotated[float | None, "gamma", "float", "WEIGHT of betweenness in it (default: 0.2)"]


class ScoreOptions(CommonOptions, total=False):
    truth: Annotated[Grouping | None, "truth", "text", "compare with these known communities"]
    communities_format: Annotated[str | None, "communities-format", "text", "read COMMUNITIES in this LAYOUT: rows (a node and its community on each line) or lists (one community on each line) (default: by its content)"]
    truth_format: Annotated[str | None, "truth-format", "text", "read the truth in this LAYOUT: rows (a node and its community on each line) or lists (one community on each line) (default: by its content)"]
    communities_column: Annotated[str | None, "communities-column", "text", "the COLUMN of COMMUNITIES that holds them, by heading or number (default: by its content)"]
    truth_column: Annotated[str | None, "truth-column", "text", "the COLUMN or attribute that holds the truth, or the level of Infomap's tree (default: by its content)"]
    communities_sheet: Annotated[str | None, "communities-sheet", "text", "the SHEET of a workbook that holds COMMUNITIES (default: the first)"]
    truth_sheet: Annotated[str | None, "truth-sheet", "text", "the SHEET of a workbook that holds the truth (default: the first)"]
    directed: Annotated[bool | None, "directed", "bool", "keep the direction of links (default: only if the graph is a directed one of networkx or igraph, or an asymmetric matrix)"]

import gc
import html
import os
import tempfile
from pathlib import Path

import igraph
import networkx
import pandas
import pytest

import coterie
from support import FIELDS, FRIENDS, LIKES, PAIRS, TRUTH, command_line, pairs_of, table_of, two_cliques


def test_networkx_takes_the_communities() -> None:
    graph = networkx.les_miserables_graph()
    result = coterie.infomr(graph)
    assert networkx.community.is_partition(graph, result.communities)
    assert coterie.score(graph, result)["modularity"] == pytest.approx(networkx.community.modularity(graph, result.communities))
    assert coterie.score(graph, result)["codelength"] == pytest.approx(result.figures["codelength"])
    assert [(row["community"], row["size"]) for row in result.summary] == [(n, len(nodes)) for n, nodes in enumerate(result.communities, 1)]
    assert result.membership == dict(pairs_of(result))
    assert "77 nodes" in repr(result)


def test_overlaps() -> None:
    graph = networkx.ring_of_cliques(6, 8)
    graph.add_edges_from((48, other) for other in range(2, 16))
    result = coterie.lbcd(graph)
    assert sum(48 in community for community in result.communities) == 2
    assert result.membership[48] == result.membership[12] != result.membership[4]
    assert list(result.to_pandas().groupby("node")["membership"].sum()) == pytest.approx([1] * 49)
    assert coterie.score(graph, result.communities, quiet=True)["eq"] == pytest.approx(result.figures["eq"])


def test_the_summary_has_interests_as_lists() -> None:
    result = coterie.geosim(two_cliques(range(8)), interests={node: ["=1+1" if node < 4 else "tea, hot"] for node in range(8)}, k=2, quiet=True)
    assert sorted(row["top_interests"] for row in result.summary) == [["=1+1"], ["tea, hot"]]
    assert result.to_pandas("summary").to_dict("records") == result.to_polars("summary").to_dicts() == result.summary
    with pytest.raises(ValueError, match="no table 'leaders'; it has 'communities', 'summary'"):
        result.to_pandas("leaders")


def test_texts_that_look_like_formulas_come_back_unguarded() -> None:
    result = coterie.geosim(two_cliques(range(8)), interests={node: ['"=1' if node < 4 else "'=2"] for node in range(8)}, k=2, quiet=True)
    assert sorted(row["top_interests"] for row in result.summary) == [['"=1'], ["'=2"]]
    start = {node: "@left" if node < 4 else "=right" for node in range(8)} | {8: "+gone"}
    changes = coterie.infomr(two_cliques(range(8)), start=start, quiet=True).to_arrow("changes").to_pylist()
    assert {row["others"] or row["community"] for row in changes} == {"@left", "=right", "+gone"}


def test_centrality_is_networkxs() -> None:
    graph = networkx.florentine_families_graph()
    ranks = coterie.centrality(graph).to_pandas().set_index("node")
    assert ranks["pagerank"].to_dict() == pytest.approx(networkx.pagerank(graph, tol=1e-10, max_iter=1000), abs=1e-4)
    assert ranks["betweenness"].idxmax() == "Medici"


def test_communities_in_any_form_are_scored() -> None:
    graph, labels = igraph.Graph(PAIRS), [FIELDS[node] for node in range(50)]
    sets = [{node for node in FIELDS if FIELDS[node] == field} for field in set(labels)]
    clustering = igraph.VertexClustering(graph, [sorted(set(labels)).index(label) for label in labels])
    found = coterie.infomr(graph)
    expected = coterie.score(FRIENDS, found, truth=TRUTH)
    assert 0.5 < expected["nmi"]
    for truth in (FIELDS, labels, sets, iter(sets), clustering, pandas.Series(FIELDS), pandas.DataFrame(FIELDS.items(), columns=["id", "field"])):
        assert coterie.score(graph, found.to_pandas(), truth=truth) == pytest.approx(expected)


def test_an_update_never_reuses_a_number() -> None:
    def with_clique(first: int) -> list[tuple[int, int]]:
        return PAIRS + list(networkx.complete_graph(range(first, first + 4)).edges)

    monday = coterie.infomr(with_clique(100))
    tuesday = coterie.infomr(PAIRS, start=monday)
    assert tuesday.to_pandas("changes")[["community", "change"]].values.tolist() == [[monday.membership[100], "died"]]
    tuesday.save("tuesday")
    newcomers = dict.fromkeys(range(200, 204), len(monday.members) + 1)
    for start in (tuesday, coterie.load("tuesday"), "tuesday"):
        assert coterie.infomr(with_clique(200), start=start).membership.items() >= newcomers.items()


def test_folders_pass_between_python_and_the_command_line() -> None:
    command_line("lbcd", FRIENDS, "-o", "theirs")
    assert pairs_of(coterie.load("theirs")) == table_of("lbcd", FRIENDS)
    coterie.infomr(PAIRS, output="ours", export=["ours.gexf"])
    assert command_line("score", FRIENDS, "ours") == command_line("score", FRIENDS, "ours/communities.tsv")
    assert len(networkx.read_gexf("ours.gexf")) == 50
    with pytest.raises(ValueError, match="`force=True`"):
        coterie.infomr(PAIRS, output="ours")
    with pytest.raises(ValueError, match="run.json is missing"):
        coterie.load(".")


def test_saving_replaces_only_by_force_and_only_a_result() -> None:
    earlier = coterie.lbcd([(str(a), str(b)) for a, b in PAIRS])
    earlier.report()
    earlier.save("saved")
    assert coterie.load("saved").report() == earlier.report()
    Path("saved/mine.txt").touch()
    with pytest.raises(FileExistsError, match="force=True"):
        coterie.infomr(PAIRS).save("saved")
    coterie.infomr([(str(a), str(b)) for a, b in PAIRS]).save("saved", force=True)
    assert sorted(os.listdir("saved")) == ["communities.tsv", "mine.txt", "python.json", "run.json", "summary.tsv"]
    command_line("infomr", FRIENDS, "-o", "saved", "--force")
    assert 0 in coterie.load("saved").membership, "what was noted of the earlier run's ids is not applied to this one's"


def test_a_notebook_shows_the_report(monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.setattr("coterie._result._QUICK_SECONDS", 1e9)
    result = coterie.geosim(PAIRS, interests=LIKES, k=5, output="found")
    monkeypatch.chdir("found")
    shown = result._repr_html_()
    assert shown.startswith("<iframe") and shown.count("<") == 2
    before, base, after = html.unescape(shown).partition('<base href="about:srcdoc">')
    assert base and result.report("page.html") in before + after
    assert Path("page.html").read_text().lower().startswith("<!doctype html>")


def test_a_notebook_does_not_repeat_a_long_run(monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.setattr("coterie._result._QUICK_SECONDS", -1)
    edges = two_cliques([f"<b>{i}" for i in range(8)])
    shown = coterie.lbcd(edges, quiet=True)._repr_html_()
    assert "<iframe" not in shown and "<b>" not in shown and "&lt;b&gt;" in shown
    assert coterie.infomr(edges, report="page.html")._repr_html_().startswith("<iframe")


def test_the_report_is_never_of_another_graph() -> None:
    Path("edges.tsv").write_text(FRIENDS.read_text())
    result = coterie.infomr("edges.tsv")
    Path("edges.tsv").write_text("1\t2\n")
    with pytest.raises(coterie.RunError, match="has changed"):
        result.report()


def test_no_temporary_file_outlives_its_result() -> None:
    result = coterie.infomr(PAIRS)
    coterie.score(PAIRS, result)
    with pytest.raises(ValueError):
        coterie.infomr(PAIRS, trials=0)
    assert len(os.listdir(tempfile.gettempdir())) == 1
    del result
    gc.collect()
    assert os.listdir(tempfile.gettempdir()) == []


def test_leiden_is_steered_and_has_paths() -> None:
    graph = networkx.karate_club_graph()
    result = coterie.leiden(graph, trials=5)
    assert result.figures["modularity"] == pytest.approx(networkx.community.modularity(graph, result.communities))
    assert len(coterie.leiden(graph, k=2).communities) == 2
    assert all(isinstance(path, str) for path in coterie.leiden(graph, hierarchy=True).to_pandas()["path"])


def test_a_table_in_parts_is_read_whole() -> None:
    result = coterie.infomr(PAIRS, engine="pipe", parts=True, reducers=3, output="found")
    assert len(os.listdir("found/communities.tsv")) >= 3
    assert pairs_of(result) == pairs_of(coterie.load("found")) == table_of("infomr", FRIENDS, "--engine=pipe")
    result.save("found", force=True)
    assert pairs_of(coterie.load("found")) == pairs_of(result)

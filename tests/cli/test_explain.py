"""sennit explain: what it shows is true, and users' text stays text. docs/explain.md pins the layouts."""

import itertools
import os
import shutil
import subprocess
from xml.etree import ElementTree

import pytest

SEARCHES = ["naive", "kmp", "z", "rabin-karp", "boyer-moore", "horspool", "sunday", "two-way"]
PICTURES = ["trie", "aho-corasick", "suffix-tree", "suffix-automaton"]


def of_type(records, kind):
    return [record for record in records if record["type"] == kind]


class Graph:
    def __init__(self, sennit, *args):
        records = sennit("explain", "--json", *args).json
        self.nodes = of_type(records, "node")
        self.edges = of_type(records, "edge")
        self.links = {link["from"]: link["to"] for link in of_type(records, "link")}

    def paths(self, node=0, spelled=""):
        yield spelled, node
        for edge in self.edges:
            if edge["from"] == node:
                yield from self.paths(edge["to"], spelled + edge["label"])

    def finals(self):
        return {spelled: self.nodes[node] for spelled, node in self.paths() if self.nodes[node]["final"]}


@pytest.mark.parametrize("algorithm", SEARCHES)
def test_a_trace_is_true_and_drawn_as_recorded(sennit, algorithm):
    pattern, text = "abab", "aababababxabab"
    records = sennit("explain", algorithm, pattern, text, "--overlapping", "--json").json
    compared = [(step["start"], c) for step in of_type(records, "step") for c in step["comparisons"]]
    assert all(c["equal"] == (pattern[c["offset"]] == text[start + c["offset"]]) for start, c in compared)
    assert records[-1] == {"type": "summary", "comparisons": len(compared), "matches": [1, 3, 5, 10]}

    lines = sennit("explain", algorithm, pattern, text).lines
    assert lines[-1].endswith("3 matches at 1, 5, 10")
    top = next(i for i, line in enumerate(lines) if line.startswith("text"))
    marks = [
        (mark, lines[top][column] == above[column])
        for above, line in zip(lines[top:], lines[top + 1 :], strict=False)
        if line.startswith(" ")
        for column, mark in enumerate(line)
        if mark in "=x"
    ]
    assert all((mark == "=") == equal for mark, equal in marks)
    assert lines[-1].startswith(f"{len(marks)} comparisons")


def test_worked_tables(sennit):
    assert sennit("explain", "kmp", "ABABAC", "--json").json[0]["values"] == [0, 0, 1, 2, 3, 0]
    assert sennit("explain", "z", "aabcaabxaaz", "--json").json[0]["values"] == [
        11,
        1,
        0,
        0,
        3,
        1,
        0,
        0,
        2,
        1,
        0,
    ]
    [shifts] = sennit("explain", "horspool", "abca", "--json").json
    assert (shifts["bytes"], shifts["values"], shifts["other"]) == ([97, 98, 99], [3, 2, 1], 4)
    assert sennit("explain", "manacher", "бабад", "--json").json == [
        {"radii": [0, 1, 0, 3, 0, 3, 0, 1, 0, 1, 0], "longest": "баб", "start": 0}
    ]


def test_suffix_array_counts_characters(sennit):
    text = "ананас$"
    suffixes = sorted(text[i:] for i in range(len(text)))
    assert sennit("explain", "suffix_array", text, "--json").json == [
        {
            "rank": rank,
            "start": len(text) - len(s),
            "lcp": len(os.path.commonprefix([before, s])),
            "suffix": s,
        }
        for rank, (before, s) in enumerate(zip(["", *suffixes], suffixes, strict=False))
    ]


@pytest.mark.parametrize(("a", "b"), [("sunday", "saturday"), ("ёлками", "елка"), ("", "ab"), ("", "")])
def test_edit_table_is_the_textbooks(sennit, a, b):
    table = [list(range(len(b) + 1))]
    for i, x in enumerate(a, 1):
        table.append([i])
        for j, y in enumerate(b, 1):
            table[i].append(min(table[i - 1][j] + 1, table[i][j - 1] + 1, table[i - 1][j - 1] + (x != y)))
    *rows, summary = sennit("explain", "levenshtein", a, b, "--json").json
    assert [row["values"] for row in rows] == table
    assert summary["distance"] == table[-1][-1]

    lines = sennit("explain", "levenshtein", a, b).lines
    drawn = [line[1:].split() for line in lines[1 : len(a) + 2]]
    assert [[int(cell.lstrip("*")) for cell in row] for row in drawn] == table
    path = [(i, j) for i, row in enumerate(drawn) for j, cell in enumerate(row) if cell.startswith("*")]
    assert (path[0], path[-1]) == ((0, 0), (len(a), len(b)))
    for (i, j), (k, m) in itertools.pairwise(path):
        assert (k - i, m - j) in {(0, 1), (1, 0), (1, 1)}
        assert table[k][m] - table[i][j] == (a[i:k] != b[j:m])
    assert ["".join(line.split()[1:]) for line in lines if line.startswith(("from", "to"))] == [a, b]


def test_trie_spells_its_words(sennit):
    words = ["car", "card", "care", "cat", "dog", "", "car"]
    assert {s: node["words"] for s, node in Graph(sennit, "trie", *words).finals().items()} == {
        w: [w] for w in words
    }


def test_aho_corasick_finds_the_worked_matches(sennit):
    graph = Graph(sennit, "aho-corasick", "he", "she", "his", "hers")
    moves = {(edge["from"], edge["label"]): edge["to"] for edge in graph.edges}
    state, found = 0, []
    for end, letter in enumerate("ahishers", 1):
        while state != 0 and (state, letter) not in moves:
            state = graph.links[state]
        state = moves.get((state, letter), 0)
        found += [(word, end - len(word)) for word in graph.nodes[state]["words"]]
    assert found == [("his", 1), ("she", 3), ("he", 4), ("hers", 4)]


def test_suffix_tree_and_automaton_spell_the_suffixes(sennit):
    text = "колокол$"
    tree = Graph(sennit, "suffix-tree", text)
    assert {s: node["label"] for s, node in tree.finals().items()} == {
        text[i:]: str(i) for i in range(len(text))
    }
    nodes = dict(tree.paths())
    assert tree.links == {n: nodes[s[1:]] for s, n in nodes.items() if s and not s.endswith("$")}
    assert set(Graph(sennit, "suffix-automaton", text).finals()) == {text[i:] for i in range(len(text) + 1)}
    assert "from 3 on have no leaf" in sennit("explain", "suffix-tree", "banana").out


@pytest.mark.skipif(shutil.which("dot") is None, reason="needs Graphviz")
@pytest.mark.parametrize("picture", PICTURES)
def test_graphviz_shows_any_text_as_text(sennit, picture):
    dot = sennit("explain", picture, b'"]\\N&lt; <b>\n\xff\x1b').stdout
    svg = subprocess.run(["dot", "-Tsvg"], input=dot, capture_output=True, check=True).stdout
    labels = {
        element.text.strip()
        for element in ElementTree.fromstring(svg).iter("{http://www.w3.org/2000/svg}text")
    }
    if picture == "suffix-automaton":
        assert {'"', "\\\\", "&", "␣", "\\n", "\\xFF", "\\x1B"} <= labels
    else:
        assert '"]\\\\N&lt;␣<b>\\n\\xFF\\x1B' in labels


def test_wide_characters_keep_the_columns(sennit):
    assert sennit("explain", "manacher", "上a").lines[1] == "text     | 上  |  a  |"


@pytest.mark.parametrize("topic", ["manacher", "suffix-array", "suffix-tree", "suffix-automaton", "trie"])
def test_empty_text_and_the_limit(sennit, topic):
    assert sennit("explain", topic, "").out
    assert sennit("explain", topic, "я" * 200).out
    refusal = sennit("explain", topic, "я" * 201, code=2)
    assert "the limit is 200" in refusal.err
    assert refusal.out == ""


@pytest.mark.parametrize(
    ("args", "message"),
    [
        (["quick", "a"], "choose from naive, kmp"),
        (["kmp"], "kmp takes PATTERN [TEXT]"),
        (["manacher", "a", "b"], "manacher takes TEXT"),
        (["kmp", "", "text"], "pattern is empty"),
        (["naive", "a"], "give a text"),
        (["aho-corasick", "a", ""], "empty"),
        (["trie", "a", "--overlapping"], "does not apply"),
        (["trie", "a" * 101, "b" * 100], "200 in all"),
    ],
)
def test_refusals(sennit, args, message):
    assert message in sennit("explain", *args, code=2).err

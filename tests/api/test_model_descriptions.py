"""What a language says of itself in `language.json`, and a network in its metadata."""

import json

import onnx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import inklattice
from generated_ink import TEXTS, generated
from inklattice.cli import main
from inklattice.languages import DESCRIPTION_FILE, language_codes, shipped_models
from inklattice.models import ModelFolder
from inklattice.network_metadata import NetworkMetadata, read_metadata
from inklattice.pipelines import load_pipeline

REMOVED = object()
PROPERTY = settings(max_examples=200, deadline=None, derandomize=True, database=None)


def described(models, code, **changes):
    fields = json.loads((shipped_models() / code / DESCRIPTION_FILE).read_bytes()) | changes
    (models / code).mkdir()
    path = models / code / DESCRIPTION_FILE
    path.write_text(json.dumps({k: v for k, v in fields.items() if v is not REMOVED}))
    return path


@pytest.mark.parametrize(
    ("code", "changes", "cause"),
    [
        ("en", {"script": "runic"}, "script must be one of .*, not 'runic'"),
        ("en", {"unit": "line"}, "unit must be one of word, character"),
        ("en", {"separator": REMOVED, "name": REMOVED}, "it lacks name, separator"),
        ("en", {"colums": True}, "colums is unknown; the fields are .*columns"),
        ("en", {"columns": "yes"}, 'columns cannot be "yes"'),
        ("en", {"tags": []}, "tags must list language tags"),
        ("en", {"tags": ["../en"]}, "tags must list language tags"),
        ("en", {"search": {"width": 3}}, "search.width is unknown"),
        ("en", {"pad": {"beam": 2.5}}, "pad.beam cannot be 2.5"),
        ("en", {"search": {"beam": 0}}, "search.beam must be at least 1"),
        ("en", {"search": {"max_candidates": True}}, "search.max_candidates cannot be true"),
        ("en", {"search": {"beam_margin": -1}}, "search.beam_margin must be at least 0"),
        ("en", {"search": {"least_arc_score": float("nan")}}, "least_arc_score cannot be NaN"),
        ("en", {"marks": {"abbreviations": 3}}, "marks.abbreviations cannot be 3"),
        ("en", {"marks": {"abbreviations": [[]]}}, "marks.abbreviations must hold only text"),
        ("zh", {"marks": {"wide": {",": 1}}}, "marks.wide must hold only text"),
        ("zh", {"options": {"twin": "一-"}}, "options.twin is unknown; the fields are .*twins"),
    ],
)
def test_a_faulty_description_is_refused_with_its_cause(tmp_path, code, changes, cause):
    path = described(tmp_path, code, **changes)
    with pytest.raises(inklattice.ModelError, match=cause) as refusal:
        inklattice.recognize(generated(TEXTS[code]), code, models=tmp_path)
    assert str(path) in str(refusal.value)


@pytest.mark.parametrize(
    ("content", "cause"),
    [(b"{", "line 1"), (b"[]", "a JSON object"), (b"\xff{}", "decode"), (b"[" * 10**5, "nested")],
    ids=["cut", "list", "not text", "deep"],
)
def test_the_command_line_refuses_what_is_no_description(tmp_path, capsys, content, cause):
    described(tmp_path, "en").write_bytes(content)
    ink = tmp_path / "ink.json"
    ink.write_text(json.dumps({"strokes": generated("hello")}))
    assert main(["recognize", str(ink), "--language", "en", "--models", str(tmp_path)]) == 1
    (line,) = capsys.readouterr().err.splitlines()
    assert DESCRIPTION_FILE in line
    assert cause in line


@pytest.mark.parametrize("code", language_codes())
@pytest.mark.parametrize("role", [0, 1], ids=["segmenter", "recogniser"])
def test_a_network_of_a_later_release_is_refused(tmp_path, code, role):
    name = load_pipeline(ModelFolder(code)).networks[role].rpartition("/")[2]
    network = onnx.load(ModelFolder(code).path(name))
    entries = {entry.key: entry.value for entry in network.metadata_props}
    onnx.helper.set_model_props(network, entries | {"input_version": "99"})
    onnx.save(network, ModelFolder(code, tmp_path).target(name))
    with pytest.raises(inklattice.ModelError, match=rf"{name}: .*version 99.*update inklattice"):
        inklattice.recognize(generated("hello"), code, models=tmp_path)


def small_network(**entries):
    value = onnx.helper.make_tensor_value_info
    node = onnx.helper.make_node("Relu", ["x"], ["y"])
    graph = onnx.helper.make_graph([node], "g", [value("x", 1, [2])], [value("y", 1, [2])])
    network = onnx.helper.make_model(graph)
    onnx.helper.set_model_props(network, entries)
    return network.SerializeToString()


@pytest.fixture(scope="module")
def metadata_of(tmp_path_factory):
    path = tmp_path_factory.mktemp("network") / "network.onnx"

    def read(content):
        path.write_bytes(content)
        return read_metadata(path)

    return read


@PROPERTY
@given(st.text(max_size=300), st.integers(1, 10**6))
def test_metadata_is_read_as_onnx_wrote_it(metadata_of, alphabet, version):
    content = small_network(other="x", alphabet=alphabet, input_version=str(version))
    assert metadata_of(content) == NetworkMetadata(alphabet, version)


def test_a_cut_file_never_gives_a_part_of_a_value(metadata_of):
    alphabet = "a\nß\n木" * 40
    content = small_network(alphabet=alphabet, input_version="12")
    found = {metadata_of(content[:length]) for length in range(len(content))}
    assert found == {NetworkMetadata(), NetworkMetadata(alphabet)}


@PROPERTY
@given(
    st.lists(st.tuples(st.integers(0, 120), st.integers(0, 3), st.binary(max_size=12)), max_size=4)
)
def test_mutated_bytes_give_metadata_and_never_an_error(metadata_of, edits):
    content = bytearray(small_network(alphabet="a\nß\n木", input_version="2"))
    for start, removed, inserted in edits:
        content[start : start + removed] = inserted
    alphabet, version = metadata_of(content)
    assert alphabet is None or alphabet.encode() in content
    assert isinstance(version, int)

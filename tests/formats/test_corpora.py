import lzma
import struct
import subprocess
import sys
from pathlib import Path

import pytest
from ink_files import labelled_page, zipped

from inklattice.cli import main
from inklattice.errors import InkError
from inklattice.formats.writing import WRITERS
from inklattice_train.corpus import read_corpus

LINE = (
    '{"text": "a", "writer": "w", "words": [{"text": "a", "strokes": [0]}], "strokes": [[1, 2]]}\n'
)


def files(folder, contents):
    for name, content in contents.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
    return folder


def summary(path):
    return [
        (s.text, s.writer, s.strokes, [(word.text, word.strokes) for word in s.words])
        for s in read_corpus(path)
    ]


def pot(character, *strokes):
    points = [value for stroke in strokes for value in (*stroke, -1, 0)] + [-1, -1]
    code = int.from_bytes(character.encode("gbk"), "big")
    return struct.pack(f"<HIH{len(points)}h", 8 + 2 * len(points), code, len(strokes), *points)


def test_casia_pot(tmp_path):
    files(tmp_path, {"1001-c.pot": pot("啊", [1, 2, 3, 4], [5, 6]) + pot("A", [7, 8])})
    assert summary(tmp_path / "1001-c.pot") == [
        ("啊", "1001", [[1, 2, 3, 4], [5, 6]], []),
        ("A", "1001", [[7, 8]], []),
    ]


def whiteboard(x):
    stroke = f'<Stroke><Point x="{x}" y="2" time="0.5"/></Stroke>'
    return f"<WhiteboardCaptureSession><StrokeSet>{stroke}</StrokeSet></WhiteboardCaptureSession>"


IAM = {
    "ascii/a01/a01-000/a01-000u.txt": "OCR:\r\nprinted\r\n\r\nCSR:\r\n\r\none \r\n&quot;two\r\n",
    "ascii/a01/a01-000/a01-000.txt": "CSR:\n\nother\n",
    "lineStrokes/a01/a01-000/a01-000u-02.xml": whiteboard(5),
    "lineStrokes/a01/a01-000/a01-000-01.xml": whiteboard(6),
    "list.txt": " a01-000u\n z01-999\n",
}


def test_iam_folder_and_list(tmp_path):
    listed = ('"two', "a01-000u", [[5, 2]], [])
    assert summary(files(tmp_path, IAM)) == [("other", "a01-000", [[6, 2]], []), listed]
    assert summary(tmp_path / "list.txt") == [listed]


UNIPEN = {
    "include/x/x.doc": b".VERSION 1.0\n.COMMENT caf\xe9\n.COORD X Y T\n"
    b".X_POINTS_PER_MM 20\n.Y_POINTS_PER_MM 10\n",
    "include/x/ink.dat": ".INCLUDE x/x.doc\n.WRITER_ID 7\n.PEN_DOWN\n1 1 0\n2 2 0\n.PEN_UP\n9 9 0\n"
    ".PEN_UP\n.PEN_DOWN\n3 3 0\n4 4 0\n5 5 0\n",
    "data/8/lines.dat": '.VERSION 1.0\n.INCLUDE x/ink.dat\n.SEGMENT TEXT 0-2 OK "\\"to be"\n'
    '.SEGMENT WORD 0 ? "\\"to"\n.SEGMENT WORD 2 ? "be"\n',
    "data/9/letters.dat": '.INCLUDE x/ink.dat\n.SEGMENT CHARACTER 0:1-2:0,2:2 ? "e"\n'
    '.SEGMENT CHARACTER 0 BAD "x"\n',
}


def test_unipen_includes_ranges_and_hierarchy(tmp_path):
    assert summary(files(tmp_path, UNIPEN)) == [
        ('"to be', "7", [[1, -2, 2, -4], [3, -6, 4, -8, 5, -10]], [('"to', [0]), ("be", [1])]),
        ("e", "7", [[2, -4], [3, -6], [5, -10]], []),
    ]


def test_public_releases_become_the_training_files(tmp_path, monkeypatch):
    def segments(*lines):
        return ".INCLUDE x/ink.dat\n" + "".join(f".SEGMENT {line}\n" for line in lines)

    words = segments('WORD 0 ? "to"', 'WORD 2 ? "be"')
    drawing = "START\n1.5,-2,0\nBREAK\n3,-4,9\nBREAK\n"
    folder = "strokes/Japanese_(katakana)/character02"
    releases = {
        **{name: content for name, content in UNIPEN.items() if name.startswith("include")},
        "data/3/abc/a.dat": segments('CHARACTER 0 ? "t"'),
        "data/6/abc/a.dat": words,
        "data/7/abc/a.dat": words,
        "data/8/abc/a.dat": segments('TEXT 0-2 ? "to be"'),
        "all.tdic": "い\n:2\n2 (1 2) (3 4)\n1 (5 6)\n\n旧「ね」\n:1\n1 (1 1)\n",
        "o.zip": zipped({f"{folder}/0597_07.txt": drawing, f"{folder}/0597_08.txt": drawing}),
    }
    monkeypatch.chdir(files(tmp_path, releases))
    command = "train data --data out --unipen . --tomoe all.tdic --omniglot o.zip"
    assert main(command.split()) == 0
    written = {path.name.split("-train")[0]: summary(path) for path in tmp_path.glob("out/ink/*")}
    assert [sample[:2] for sample in written["en-words"]] == [("to", "g00-000"), ("be", "g00-000")]
    assert [sample[3] for sample in written["en-lines"]] == [[("to", [0]), ("be", [1])]]
    assert [sample[0] for sample in written["en-characters"]] == ["t"]
    assert written["ja-characters"] == [
        ("い", "tomoe", [[1, 2, 3, 4], [5, 6]], []),
        ("イ", "omniglot-07", [[1.5, 2], [3, 4]], []),
    ]


def test_labelled_inkml_gives_a_sample_a_line(tmp_path):
    files(tmp_path, {"a.inkml": WRITERS["inkml"]([labelled_page(["to be", "or not"])], "")})
    _, (text, _, strokes, words) = summary(tmp_path)
    assert (text, len(strokes), words) == ("or not", 2, [("or", [0]), ("not", [1])])


def test_a_folder_mixes_formats_and_passes_over_other_files(tmp_path):
    contents = {
        "a.jsonl.xz": lzma.compress(LINE.encode()),
        "b/c.jsonl": (LINE + "\n").replace("\n", "\r\n").encode("utf-16"),
        "d.json": LINE.replace(", ", ",\n"),
        "README": "Our corpus",
        "licence.json": "{}",
        ".git/e.jsonl": "{",
    }
    assert summary(files(tmp_path, contents)) == [("a", "w", [[1, 2]], [("a", [0])])] * 3


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("a.jsonl", "", "holds no labelled ink"),
        ("a.jsonl", LINE + '{"strokes": [[1, 2]]}', 'line 2: the sample has no "text"'),
        ("a.jsonl", "\n" * 20_000, "blank lines"),
        ("a.jsonl.xz", lzma.compress(LINE.encode())[:-20], "cut off"),
        ("a.pot", pot("啊", [1, 2])[:-3], "cut off in character 1"),
        ("a.pot", "This is not ink", "cut off|not a POT file"),
        ("a.inkml", "<ink><trace>1 2</trace></ink>", "holds no labelled ink"),
        ("a.dat", ".VERSION 1.0\n.INCLUDE lost.doc\n", "includes lost.doc"),
        ("a.dat", ".INCLUDE a.dat\n", "includes itself"),
        ("a.dat", '.PEN_DOWN\n1 2\n.SEGMENT WORD 0-4 ? "a"', "needs component 4"),
        ("a.txt", "a01-000u\n", "beside the folders lineStrokes"),
        ("a.txt", "Dear diary", "not a corpus"),
    ],
)
def test_refusals_name_the_file_and_the_cause(tmp_path, name, content, cause):
    folder = files(tmp_path / "one" / "two", {name: content})
    with pytest.raises(InkError, match=f"{name}: .*({cause})"):
        summary(folder / name)


def test_corpora_are_read_with_the_standard_library_alone():
    source = str(Path(__file__).parents[2] / "py")
    code = f"import sys; sys.path.insert(0, {source!r}); import inklattice_train.corpus"
    subprocess.run([sys.executable, "-S", "-c", code], check=True)

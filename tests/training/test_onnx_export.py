"""An exported graph computes what its module does, and can be trained further."""

import numpy as np
import onnx
import pytest

from inklattice.languages import language_codes
from inklattice.models import ModelFolder
from inklattice.pipelines import load_pipeline
from inklattice.runtime import load_network

torch = pytest.importorskip("torch")

from inklattice_train.common import onnx_io  # noqa: E402


class Casting(torch.nn.Module):
    def __init__(self):
        super().__init__()
        self.layer = torch.nn.Linear(48, 64)

    def forward(self, rows):
        scores = self.layer(rows)
        best = scores.topk(3).indices
        return scores * (scores > 0).float(), best.int(), (best - 40).float()


def operators(path):
    return [node.op_type for node in onnx.load(path).graph.node]


def test_casts_and_constants_go_and_the_results_stay(tmp_path):
    torch.manual_seed(0)
    path, names = tmp_path / "casting.onnx", ["positive", "best", "shifted"]
    onnx_io.export(Casting(), {"rows": torch.zeros(2, 48)}, names, {"rows": {0: "rows"}}, path)
    assert not {"Cast", "Constant"} & set(operators(path))

    onnx_io.restore(restored := Casting(), path)
    rows = torch.randn(5, 48)
    found = load_network(str(path))[0].run(names, {"rows": rows.numpy()})
    for output, expected in zip(found, restored(rows), strict=True):
        assert output.dtype == expected.detach().numpy().dtype
        np.testing.assert_allclose(output, expected.detach(), atol=1e-5)


@pytest.mark.parametrize("language", language_codes())
def test_no_network_that_reads_ink_casts(language):
    for network in load_pipeline(ModelFolder(language)).all_networks():
        assert "Cast" not in operators(network), network

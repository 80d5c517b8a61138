import numpy as np
import pytest
from picture_inks import INKS

torch = pytest.importorskip("torch")

from inklattice.languages import shipped_models  # noqa: E402
from inklattice.picture.recovery import DRAW, END, JUMP  # noqa: E402
from inklattice_train.picture import examples  # noqa: E402
from inklattice_train.picture.decoder import Pen, look_up  # noqa: E402
from inklattice_train.picture.model import WithAttention  # noqa: E402


def test_the_shipped_step_repeats_teacher_forcing_and_can_be_trained_on():
    model = WithAttention()
    model.restore(shipped_models() / "han")
    strokes = [np.reshape(stroke, (-1, 2)) for stroke in INKS["山"]]
    example = examples.make_example(strokes, np.random.default_rng(0))
    assert example.states.tolist() == [JUMP, DRAW, JUMP, DRAW, DRAW, JUMP, DRAW, END]
    points, ends = np.concatenate(strokes) * 0.6 + 2, np.cumsum(list(map(len, strokes)))
    picture = examples._render(points, ends, 3.0, 0)
    batch = examples.collate(
        [examples.RecoveryExample(picture, *examples._teach(points, ends, 2.6, -1))]
    )

    model.eval()
    anchors, _ = model.encoding.encoder(batch.picture, 72)
    clock = torch.arange(batch.states.shape[1])[:, None, None]
    forced = model.step.decoder(
        anchors,
        batch.picture,
        lambda pixels: look_up(batch.picture, pixels) * (look_up(batch.drawn_at, pixels) > clock),
        Pen.unpack(batch.moves),
    )
    *memory, state = model.encoding(batch.picture)
    for move, logits, truth in zip(batch.moves[0], forced.logits[0], batch.states[0], strict=True):
        pen, _, _, state = model.step(
            *memory, state, torch.cat([move, torch.tensor([2.6])])[None, None]
        )
        assert torch.allclose(pen[DRAW], logits.softmax(0)[:72].sum(), atol=1e-3)
        assert pen.argmax() == truth

    rng = np.random.default_rng(0)
    inks = [[np.reshape(stroke, (-1, 2)) for stroke in ink] for ink in INKS.values()]
    batch = examples.collate([examples.make_example(ink, rng) for ink in inks])
    sum(model.losses(batch).values()).backward()
    assert all(weights.grad.abs().sum() > 0 for weights in model.parameters())

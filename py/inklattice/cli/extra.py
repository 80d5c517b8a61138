"""Says what to install when training or a study needs a package that is not there."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager

from inklattice.errors import InklatticeError


@contextmanager
def needing_train_extra() -> Iterator[None]:
    try:
        yield
    except ModuleNotFoundError as error:
        package = (error.name or "").partition(".")[0]
        if package.startswith("inklattice"):
            raise
        raise InklatticeError(
            f"this needs the package {package}, which comes with the train extra: "
            'pip install "inklattice[train]", or pip install ".[train]" in a checkout'
        ) from None

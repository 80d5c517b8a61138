"""Puts the models, their credits and the built notebook into the wheel. Hatchling loads it."""

from __future__ import annotations

import shutil
import sys
import tempfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

from inklattice.languages import language_codes
from inklattice_build.app import build_app
from inklattice_build.packages import shipped_credits
from inklattice_build.tools import NODE_FROM_PYPI, ROOT, BuildError, has_node


class WheelHook(BuildHookInterface):  # type: ignore[type-arg]
    _scratch: Path | None = None

    def dependencies(self) -> list[str]:
        return [] if has_node() else [NODE_FROM_PYPI]

    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        if version == "editable":
            return  # a checkout has its models, and `build.py` builds its notebook
        self._scratch = Path(tempfile.mkdtemp())
        app = self._scratch / "app"
        try:
            build_app(app)
        except BuildError as error:
            # The recogniser needs no npm registry, so the lack of one must not block it.
            print(f"warning: this wheel has no notebook: {error}", file=sys.stderr)
            shutil.rmtree(app, ignore_errors=True)
            app.mkdir()
            (app / "not-built.txt").write_text(str(error), "utf-8")
        credits = self._scratch / "credits.txt"
        credits.write_bytes(shipped_credits(language_codes()).encode())
        build_data["force_include"][str(credits)] = "inklattice/credits.txt"
        build_data["force_include"][str(app)] = "inklattice/app"
        build_data["force_include"][str(ROOT / "models")] = "inklattice/shipped"

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        if self._scratch:
            shutil.rmtree(self._scratch)

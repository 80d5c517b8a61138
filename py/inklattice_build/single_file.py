"""The whole notebook for one language as one HTML file, which works from `file://`."""

from __future__ import annotations

import base64
import gzip
import hashlib
import re
from functools import cache
from pathlib import Path

from inklattice.hosting.assets import engine_assets
from inklattice.hosting.site import catalogue_script, fill_page

# Browsers are slow over one huge script element, and the page decodes one part at a time.
_PART_BYTES = 3 * 2**17
# All that a parser heeds inside a script element. Licences must otherwise stay as they are.
_MARKUP = re.compile(r"<(?=/script|!--)", re.IGNORECASE)


def single_file(app: Path, language: str, models: Path | None = None) -> str:
    assets = engine_assets(app, models, (language,))
    # esbuild has escaped any closing tag, but an opening comment would confuse the parser too.
    script = (app / "main.js").read_text("utf-8").replace("<!--", "\\x3c!--")
    style = (app / "main.css").read_text("utf-8")
    policy = (
        f"default-src 'none'; script-src {_allowing(script)} 'wasm-unsafe-eval' data:; "
        f"worker-src data:; style-src {_allowing(style)}; img-src blob: data:; "
        "base-uri 'none'; form-action 'none'"
    )
    icon = _base64((app / "icon.svg").read_bytes())
    head = [f'<link rel="icon" href="data:image/svg+xml;base64,{icon}">', f"<style>{style}</style>"]
    scripts = [
        _inert('id="inklattice-credits"', _MARKUP.sub("‹", assets.credits(app))),
        catalogue_script(assets.catalogue("")),
        _inert('id="inklattice-worker"', _base64((app / "worker.js").read_bytes())),
    ]
    for url, content in assets.contents.items():
        scripts += (_inert(f'data-file="{url}"', part) for part in _packed_parts(content))
    scripts.append(f'<script type="module">{script}</script>')
    page = fill_page(app, policy, head, scripts)
    return re.sub("<html", f'<html data-language="{language}"', page, count=1)


@cache  # the languages share the runtime
def _packed_parts(content: bytes) -> list[str]:
    packed = gzip.compress(content, compresslevel=6, mtime=0)
    return [_base64(packed[at : at + _PART_BYTES]) for at in range(0, len(packed), _PART_BYTES)]


def _inert(attribute: str, text: str) -> str:
    return f'<script type="text/plain" {attribute}>{text}</script>'


def _allowing(inline: str) -> str:
    return f"'sha256-{_base64(hashlib.sha256(inline.encode()).digest())}'"


def _base64(content: bytes) -> str:
    return base64.b64encode(content).decode()

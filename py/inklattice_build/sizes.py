"""How much a visitor downloads from a host that gzips."""

from __future__ import annotations

import gzip
import json
import re

LIMITS_MB = {"first visit in English": 18, "Japanese": 18, "Chinese": 12, "pictures": 5}


def download_sizes(site: dict[str, bytes]) -> dict[str, float]:
    """In millions of bytes. A language counts with its pad, and pictures for the larger one."""
    build = site["service-worker.js"].decode().partition("\n")[0]
    groups = json.loads(re.sub(r"^const BUILD = |;$", "", build))["groups"]

    def urls(*names: str) -> set[str]:
        return {asset["url"] for name in names for asset in groups.get(name, {}).values()}

    def size(files: set[str]) -> float:
        return sum(len(gzip.compress(site[url], compresslevel=6)) for url in files) / 1e6

    later = urls(*(name for name in groups if name.startswith(("ja/", "zh/", "en/picture"))))
    return {
        "first visit in English": size(site.keys() - later),
        "Japanese": size(urls("ja/core", "ja/pad")),
        "Chinese": size(urls("zh/core", "zh/pad")),
        "pictures": max(size(urls("ja/picture")), size(urls("zh/picture"))),
    }

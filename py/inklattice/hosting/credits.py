"""`credits.txt`: what is bundled, what the models learnt from, and the licences of all that."""

from __future__ import annotations

import re
import tomllib
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any, NamedTuple

INDEX_FILE = "index.toml"

# Terms that ask for nothing, terms that point to another file's, and what joins two licences.
_NO_LICENCE = re.compile(r"[Pp]ublic domain|see \S+\.\w+|\b(or|and)\b|[;,\s]")
_RULE = "=" * 79


class Source(NamedTuple):
    name: str
    terms: str


class Licences:
    """The folder `licences/`, whose index explains itself."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        index = tomllib.loads((folder / INDEX_FILE).read_text("utf-8"))
        self.by_identifier: dict[str, dict[str, Any]] = index["licences"]
        self.bundled = [Source(part["name"], part["terms"]) for part in index["bundled"]]
        self._notices: dict[str, dict[str, list[str]]] = index["notices"]

    def identify(self, terms: str) -> tuple[list[str], str]:
        """The licences that `terms` names, and whatever is left that the index does not know."""
        known = {text: key for key, it in self.by_identifier.items() for text in it["wordings"]}
        longest_first = "|".join(map(re.escape, sorted(known, key=len, reverse=True)))
        wording = re.compile(rf"(?<![\w-])(?:{longest_first})(?![\w-])")
        rest = _NO_LICENCE.sub(" ", wording.sub(" ", terms))
        return [known[text] for text in wording.findall(terms)], " ".join(rest.split())

    def notices(self, source: Source) -> list[dict[str, list[str]]]:
        name = source.name.casefold()
        return [notice for part, notice in self._notices.items() if part.casefold() in name]

    def credits(self, sources: Mapping[Source, Iterable[str]], texts: Mapping[str, str]) -> str:
        """`sources` gives the models that learnt from each, and `texts` their notices by file.

        A tuned model's own terms may be unknown here. They are printed as its manifest has them.
        """
        lines = ["inklattice's code is under the MIT licence, printed below. It comes with:", ""]
        for source in self.bundled:
            lines += self._entry(source)
        lines += ["", "The models are derived, by training and counting, from:", ""]
        for source, models in sorted(sources.items()):
            lines += self._entry(source, f"Models: {', '.join(sorted(models))}")
        files = {name for source in [*self.bundled, *sources] for name in self._texts(source)}
        read = {
            name: (self.folder / name).read_text("utf-8") for name in ["LICENSE", *sorted(files)]
        }
        for name, text in {**read, **texts}.items():
            lines += ["", _RULE, name, _RULE, "", text.rstrip()]
        return "\n".join([*lines, ""])

    def _named(self, source: Source) -> list[dict[str, Any]]:
        return [self.by_identifier[key] for key in self.identify(source.terms)[0]]

    def _texts(self, source: Source) -> list[str]:
        entries = [*self._named(source), *self.notices(source)]
        return list(dict.fromkeys(name for entry in entries for name in entry.get("texts", ())))

    def _entry(self, source: Source, *more: str) -> list[str]:
        addresses = [licence["address"] for licence in self._named(source) if "address" in licence]
        places = ", ".join([*addresses, *self._texts(source)])
        details = [
            *(line for notice in self.notices(source) for line in notice.get("lines", ())),
            f"Terms: {source.terms}" + (f" ({places})" if places else ""),
            *more,
        ]
        return [source.name, *(f"    {line}" for line in details)]

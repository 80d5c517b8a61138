"""Rnote (.rnote), from version 0.5 on: JSON under gzip. Only brush strokes are ink."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from inklattice.formats import limits
from inklattice.formats.apps.parsing import drawn, expecting
from inklattice.formats.apps.paths import Path
from inklattice.formats.colours import from_shares, on_white
from inklattice.formats.page import Mark, Page

_PAGED_LAYOUTS = ("fixed_size", "continuous_vertical", "endless_vertical")
_PRESSURE_POWERS = {"const": 0, "linear": 1, "sqrt": 1 / 2, "cbrt": 1 / 3, "pow2": 2, "pow3": 3}


def read_rnote(file: Any, allowance: limits.Allowance) -> list[Page]:
    with expecting("Rnote"):
        data = file["data"]
        store = data.get("engine_snapshot") or data["store_snapshot"]
        document = store.get("document") or data["document"]
        settings = document.get("config", document)
        height, unit_mm = float(settings["format"]["height"]), 25.4 / settings["format"]["dpi"]
        paged = settings.get("layout") in _PAGED_LAYOUTS
        allowance.page()
        sheets: list[list[Mark]] = [[]]
        for mark in _marks(store, allowance):
            number = max(0, int(mark.box().centre_y / height)) if paged else 0
            limits.check(number, limits.PAGES, "pages")
            sheets += [[] for _ in range(len(sheets), number + 1)]
            sheets[number].append(mark.placed(1.0, down=-number * height) if number else mark)
        paper = _colour(settings["background"]["color"])
    return [on_white(Page(marks, unit_mm=unit_mm), paper) for marks in sheets]


def _marks(store: Any, allowance: limits.Allowance) -> Iterator[Mark]:
    """A stroke's parts lie at the same place in several lists. Freed places are used again."""
    times, trash = (
        {place: slot["value"] for place, slot in enumerate(store.get(name, ())) if slot["value"]}
        for name in ("chrono_components", "trash_components")
    )
    strokes = [
        (times.get(place, {}), slot["value"]["brushstroke"])
        for place, slot in enumerate(store["stroke_components"])
        if "brushstroke" in (slot["value"] or ()) and not trash.get(place, {}).get("trashed")
    ]
    for about, stroke in sorted(strokes, key=lambda pair: pair[0].get("t", 0)):
        (style,) = stroke["style"].values()
        if not stroke["path"] or not style["stroke_color"] or not style["stroke_color"]["a"]:
            continue
        points, pressures = _points(stroke["path"])
        power = _PRESSURE_POWERS.get(style.get("pressure_curve"), 1)
        widths = [style["stroke_width"] * max(0.0, pressure) ** power for pressure in pressures]
        marker = str(about.get("layer")).lower() == "highlighter"
        colour = _colour(style["stroke_color"])
        yield drawn(points, widths, "highlighter" if marker else "pen", colour, allowance)


def _points(stored: Any) -> tuple[list[complex], list[float]]:
    """Until version 0.5.9 a path was a list of segments, each with its own start."""
    old = isinstance(stored, list)
    segments = [body for each in (stored if old else stored["segments"]) for body in each.values()]
    first = segments[0] if old else stored
    start = first.get("start") or first["element"]
    path, pressures = Path([complex(*start["pos"])]), [float(start["pressure"])]
    for segment in segments:
        element = segment.get("end") or segment["element"]
        end = complex(*element["pos"])
        if "cp1" in segment:
            path.curve(complex(*segment["cp1"]), complex(*segment["cp2"]), end)
        elif "cp" in segment:
            path.quadratic(complex(*segment["cp"]), end)
        else:
            path.line(end)
        pressures += [float(element["pressure"])] * (len(path.points) - len(pressures))
    return path.points, pressures


def _colour(channels: Any) -> str:
    return from_shares([channels[name] for name in "rgb"])

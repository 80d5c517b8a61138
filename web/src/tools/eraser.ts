import type { StrokeId } from "../engine/protocol";
import { boxAround, type Point, union } from "../geometry/box";
import { distanceToPath, pointsOf } from "../geometry/polyline";
import type { Surface } from "../render/surface";
import type { Session } from "../session";
import type { Gesture } from "./gesture";

const SCREEN_RADIUS = 10;

/** Takes whole strokes. One sweep is one edit. */
export function erasing(surface: Surface, session: Session, first: Point): Gesture {
  const radius = SCREEN_RADIUS / surface.viewport.zoom;
  const erased = new Set<StrokeId>();
  let last = first;
  const move = (samples: Point[]) => {
    for (const point of samples) {
      const swept = union(boxAround(last, radius), boxAround(point, radius));
      for (const { id, points, width } of session.note.strokesNear(swept)) {
        if (erased.has(id)) continue;
        if (distanceToPath(pointsOf(points), last, point) > radius + width / 2) continue;
        surface.hide(erased.add(id));
      }
      last = point;
    }
    surface.mark("eraser", (context) => {
      context.strokeStyle = surface.look.accent;
      context.lineWidth = 1.5 / surface.viewport.zoom;
      context.beginPath();
      context.arc(last.x, last.y, radius, 0, 2 * Math.PI);
      context.stroke();
    });
  };
  const cancel = () => {
    surface.mark("eraser");
    surface.hide(new Set());
  };
  move([first]);
  return {
    move,
    cancel,
    end() {
      cancel();
      if (erased.size > 0) session.edit({ remove: [...erased] });
    },
  };
}

// Where the places stand in the drawing.
//
// A layout without a map has no coordinates. Once the user has moved a place, a comment in its text holds them, so
// that undo, links and saved files have them too.

import * as v from "valibot";
import type { Place, Point } from "../protocol";

export type Points = Map<string, Point>;

export const BOX: Point = [92, 46];
/** The runway lies above this. */
const TOP = 84;
const COMMENT = /^# Drawn at: (.*)\n?/m;
const coordinate = v.pipe(v.number(), v.minValue(0), v.maxValue(20_000));
const Stored = v.array(v.tuple([v.string(), v.tuple([coordinate, coordinate])]));

export function storedIn(layout: string): Points | null {
  try {
    return new Map(v.parse(Stored, JSON.parse(COMMENT.exec(layout)?.[1] ?? "")));
  } catch {
    return null;
  }
}

export function withStored(layout: string, points: Points | null): string {
  const bare = `${layout.replace(COMMENT, "").trimEnd()}\n`;
  const whole = [...(points ?? [])].map(([name, [x, y]]) => [
    name,
    [Math.max(x, BOX[0] / 2), Math.max(y, TOP)].map(Math.round),
  ]);
  return points ? `${bare}\n# Drawn at: ${JSON.stringify(whole)}\n` : bare;
}

/** A place that is not among the `known` ones goes to a free spot beside a neighbour. */
export function arranged(places: Place[], known: Points): Points {
  const points: Points = new Map([...known].filter(([name]) => places.some((place) => place.name === name)));
  const isTaken = (x: number, y: number): boolean =>
    [...points.values()].some((other) => Math.abs(other[0] - x) < BOX[0] + 10 && Math.abs(other[1] - y) < BOX[1] + 10);
  for (const place of places.filter(({ name }) => !points.has(name))) {
    const before = points.get(places.find(({ next }) => next.includes(place.name))?.name ?? "");
    const after = points.get(place.next[0] ?? "");
    let x = (before ?? after)?.[0] ?? BOX[0];
    const between = before && after ? (before[1] + after[1]) / 2 : after ? after[1] + 90 : (before?.[1] ?? 260) - 90;
    const y = place.kind === "entrances" ? TOP : Math.max(between, TOP);
    while (isTaken(x, y)) x += 40;
    points.set(place.name, [x, y]);
  }
  return points;
}

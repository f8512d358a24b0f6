// The parts of the editor's drawing.

import { svg } from "../dom";
import type { Place, Point } from "../protocol";
import { BOX, type Points } from "./arrangement";

export const NOUNS = { queues: "queue", positions: "position", entrances: "entrance" };

const [HALF_WIDTH, HALF_HEIGHT] = [BOX[0] / 2, BOX[1] / 2];
const HANDLE = 14;

/** A map shows each place already, so there it is only a handle. The port is where a new way starts. */
export function placeShape(place: Place, [x, y]: Point, isOnMap: boolean): SVGElement {
  const label = `${NOUNS[place.kind]} ${place.name}`;
  const shape = svg("g", { class: `place ${place.kind}`, tabindex: 0, role: "button", "aria-label": label });
  shape.setAttribute("transform", `translate(${x} ${y})`);
  shape.dataset.name = place.name;
  shape.append(
    svg("title", {}, label),
    ...(isOnMap
      ? [svg("path", { class: "body", d: `M0 ${-HANDLE}l${HANDLE} ${HANDLE}L0 ${HANDLE}L${-HANDLE} 0z` })]
      : box(place)),
  );
  const portAt = isOnMap ? -HANDLE - 6 : -HALF_HEIGHT;
  if (place.kind !== "entrances") shape.append(svg("circle", { class: "port", cy: portAt, r: 7 }));
  return shape;
}

function box({ name, kind, keys }: Place): SVGElement[] {
  const size = { queues: "queue", positions: `holds ${keys.capacity ?? 1}`, entrances: `at ${keys.offset ?? 0} m` }[
    kind
  ];
  const excludes = Array.isArray(keys.excludes) && keys.excludes.length > 0 ? `no ${keys.excludes.join(", ")}` : "";
  const cut = (text: string, most: number): string => (text.length > most ? `${text.slice(0, most - 1)}…` : text);
  return [
    svg("rect", { class: "body", x: -HALF_WIDTH, y: -HALF_HEIGHT, width: BOX[0], height: BOX[1], rx: 6 }),
    svg("text", { class: "name", y: -3 }, cut(name, 11)),
    svg("text", { y: 13 }, cut(keys.travel === undefined ? size : `${size}, ${keys.travel} s`, 16)),
    svg("text", { class: "excludes", y: HALF_HEIGHT + 13, x: 8 }, cut(excludes, 14)),
  ];
}

/** It bends round a place that is in the way. */
export function wayShape(from: Point, to: Point, all: Points, isOnMap: boolean): SVGElement {
  const [start, end] = isOnMap
    ? [from, to]
    : ([
        [from[0], from[1] - HALF_HEIGHT],
        [to[0], to[1] + HALF_HEIGHT],
      ] as [Point, Point]);
  const along = (share: number): Point => [
    start[0] + share * (end[0] - start[0]),
    start[1] + share * (end[1] - start[1]),
  ];
  const covers = (place: Point, [x, y]: Point): boolean =>
    Math.abs(place[0] - x) < HALF_WIDTH + 6 && Math.abs(place[1] - y) < HALF_HEIGHT;
  const others = isOnMap ? [] : [...all.values()].filter((place) => place !== from && place !== to);
  const obstacle = others.find((place) =>
    [0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9].some((share) => covers(place, along(share))),
  );
  const [x, y] = along(0.5);
  const bend = obstacle ? (x < obstacle[0] ? -1.4 : 1.4) * BOX[0] : 0;
  return svg("path", { class: "way", d: `M${start}Q${[x + bend, y]} ${end}`, "marker-end": "url(#arrowhead)" });
}

export function arrowhead(): SVGElement {
  const marker = { id: "arrowhead", refX: 6, refY: 3, markerWidth: 6, markerHeight: 6, orient: "auto" };
  return svg("marker", marker, svg("path", { d: "M0 0L6 3L0 6z" }));
}

export function runwayShapes(width: number, entrances: Point[]): SVGElement[] {
  return [
    ...entrances.map(([x, y]) => svg("path", { class: "onto", d: `M${x} ${y}V44` })),
    svg("rect", { class: "runway", x: 8, y: 10, width: width - 16, height: 34 }),
    svg("text", { class: "runway-name", x: width - 50, y: 31 }, "runway →"),
  ];
}

/** As an image, so that nothing in it can run. */
export function mapShape(drawing: string, [width, height]: Point): SVGElement {
  return svg("image", { width, height, href: `data:image/svg+xml,${encodeURIComponent(drawing)}` });
}

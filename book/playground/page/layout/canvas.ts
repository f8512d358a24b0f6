// The drawing, and what the mouse and the keys do in it.

import { svg } from "../dom";
import type { Drawing, Place, Point } from "../protocol";
import { BOX, type Points } from "./arrangement";
import { arrowhead, mapShape, placeShape, runwayShapes, wayShape } from "./shapes";

export interface Scene {
  places: Place[];
  points: Points;
  /** Of the last text that was a valid layout. */
  drawing: Drawing | null;
  mistake: string | null;
}

export interface Gestures {
  select(name: string | null): void;
  /** In pixels of the drawing. */
  move(name: string, by: Point): void;
  link(from: string, to: string): void;
  remove(name: string): void;
}

const STEPS: Record<string, Point> = {
  ArrowLeft: [-10, 0],
  ArrowRight: [10, 0],
  ArrowUp: [0, -10],
  ArrowDown: [0, 10],
};
/** A shorter drag is a click. */
const LEAST_DRAG = 4;

export class Canvas {
  readonly element = svg("svg", { role: "group", tabindex: -1, "aria-label": "drawing of the layout" });
  #points: Points = new Map();

  constructor(readonly gestures: Gestures) {
    this.element.onpointerdown = (event) => this.#press(event);
    this.element.onkeydown = (event) => this.#type(event);
    this.element.addEventListener("focusin", (event) => gestures.select(placeAt(event.target)?.dataset.name ?? null));
  }

  draw({ places, points, drawing, mistake }: Scene): void {
    const [map, all] = [drawing?.map, [...points.values()]];
    const extent = (axis: 0 | 1, least: number): number =>
      Math.max(least, ...all.map((point) => point[axis] + BOX[axis]));
    const size: Point = drawing?.map ? drawing.size : [extent(0, 440), extent(1, 320)];
    const placed = places.map((place) => ({ place, point: points.get(place.name) ?? ([0, 0] as Point) }));
    const entrances = placed.filter(({ place }) => place.kind === "entrances").map(({ point }) => point);
    // A map has the ways on it, unless the text has changed since into one with a mistake.
    const ways = (map && !mistake ? [] : placed).flatMap(({ place, point }) =>
      place.next.flatMap((name) =>
        [points.get(name)].flatMap((to) => (to ? [wayShape(point, to, points, !!map)] : [])),
      ),
    );
    const shapes = placed.map(({ place, point }) => {
      const shape = placeShape(place, point, !!map);
      shape.classList.toggle("wrong", mistake?.split("; ")[0]?.includes(`\`${place.name}\``) ?? false);
      return shape;
    });
    const focused = placeAt(document.activeElement)?.dataset.name;
    this.#points = points;
    this.element.setAttribute("viewBox", `0 0 ${size.join(" ")}`);
    this.element.classList.toggle("map", !!map);
    const ground = map ? [mapShape(map.svg, size)] : runwayShapes(size[0], entrances);
    this.element.replaceChildren(arrowhead(), ...ground, ...ways, ...shapes);
    if (focused !== undefined)
      (shapes.find((shape) => shape.dataset.name === focused) ?? this.element).focus({ preventScroll: true });
  }

  mark(selected: string | null): void {
    for (const shape of this.element.querySelectorAll<SVGElement>(".place")) {
      shape.ariaPressed = String(shape.dataset.name === selected);
    }
  }

  #type(event: KeyboardEvent): void {
    const [name, step] = [placeAt(event.target)?.dataset.name, STEPS[event.key]];
    if (name === undefined) return;
    if (step) this.gestures.move(name, step);
    else if (event.key === "Delete" || event.key === "Backspace") this.gestures.remove(name);
    else return;
    event.preventDefault();
  }

  #press(press: PointerEvent): void {
    const shape = placeAt(press.target);
    const [name, home] = [shape?.dataset.name, this.#points.get(shape?.dataset.name ?? "")];
    this.gestures.select(name ?? null);
    if (!shape || name === undefined || !home || press.button !== 0) return;
    const [start, isLinking] = [this.#pointOf(press), (press.target as Element).classList.contains("port")];
    const band = svg("path", { class: "way", "marker-end": "url(#arrowhead)" });
    const dragged = (event: PointerEvent): Point => [
      this.#pointOf(event)[0] - start[0],
      this.#pointOf(event)[1] - start[1],
    ];
    const stand = ([x, y]: Point): void => shape.setAttribute("transform", `translate(${home[0] + x} ${home[1] + y})`);
    const drag = new AbortController();
    const until = { signal: drag.signal };
    this.element.append(band);
    drag.signal.onabort = () => band.remove();
    const onMove = (event: PointerEvent): void =>
      isLinking ? band.setAttribute("d", `M${start}L${this.#pointOf(event)}`) : stand(dragged(event));
    const onRelease = (event: PointerEvent): void => {
      drag.abort();
      const target = placeAt(document.elementFromPoint(event.clientX, event.clientY))?.dataset.name;
      if (isLinking && target !== undefined && target !== name) this.gestures.link(name, target);
      else if (!isLinking && Math.hypot(...dragged(event)) >= LEAST_DRAG) this.gestures.move(name, dragged(event));
      else stand([0, 0]);
    };
    const onCancel = (): void => {
      drag.abort();
      stand([0, 0]);
    };
    addEventListener("pointermove", onMove, until);
    addEventListener("pointerup", onRelease, until);
    addEventListener("pointercancel", onCancel, until);
  }

  #pointOf({ clientX, clientY }: PointerEvent): Point {
    const { x, y } = new DOMPoint(clientX, clientY).matrixTransform(this.element.getScreenCTM()?.inverse());
    return [x, y];
  }
}

function placeAt(target: EventTarget | null): SVGElement | null {
  return target instanceof Element ? target.closest<SVGElement>(".place") : null;
}

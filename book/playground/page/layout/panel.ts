// The layout's drawing beside its text. The text is the truth: each gesture edits it, and the drawing follows.

import { redo, undo } from "@codemirror/commands";
import type { Context } from "../context";
import { attempt, button, html, labelled, messages, row, save } from "../dom";
import { editor, mistakeOf, presetChooser } from "../panels/controls";
import type { Edit, Kind, Point } from "../protocol";
import { airportImport } from "./airport";
import { arranged, storedIn, withStored } from "./arrangement";
import { Canvas, type Scene } from "./canvas";
import { adding, placeForm } from "./form";
import { NOUNS } from "./shapes";

const HINT =
  "Select a place to change it, or to add one beside it. Drag it to move it, and drag from its dot to link it. " +
  "With the keyboard: Tab selects, the arrows move, Enter goes to its fields, and Delete removes.";

export class LayoutPanel {
  readonly element = html("div");
  #scene: Scene = { places: [], points: new Map(), drawing: null, mistake: null };
  #selected: string | null = null;
  #form = html("div", { className: "form" });
  #brief = html("pre", { className: "mistake" });
  /** Gestures and drawings take turns, so that each sees what the last has done. */
  #line: Promise<void> = Promise.resolve();
  #drawn: string | undefined;
  #canvas = new Canvas({
    select: (name) => name !== this.#selected && this.#select(name),
    move: (name, by) => this.#inTurn(() => this.#move(name, by)),
    link: (name, to) => this.#make(() => [{ edit: "link", name, to }]),
    remove: (name) => this.#make(() => [{ edit: "remove", name }]),
  });

  constructor(readonly context: Context) {
    const [{ store }, text] = [context, editor(context, "layout")];
    const [open, choices] = airportImport(context, this.element);
    const add = (kind: Kind): HTMLElement =>
      button(`Add ${NOUNS[kind]}`, () =>
        this.#make(() =>
          adding(
            kind,
            this.#scene.places,
            this.#scene.places.find(({ name }) => name === this.#selected),
          ),
        ),
      );
    const tools = row(
      ...[add("queues"), add("positions"), add("entrances")],
      button("Undo", () => undo(text)),
      button("Redo", () => redo(text)),
      button("Tidy", () => store.change({ layout: withStored(store.work.layout, null) })),
    );
    const drawing = html("div", {}, tools, this.#canvas.element, this.#brief);
    drawing.onkeydown = (event) => {
      if (event.target instanceof HTMLInputElement) return;
      if ((event.ctrlKey || event.metaKey) && event.key.toLowerCase() === "z") (event.shiftKey ? redo : undo)(text);
      else if (event.key === "Enter" && event.target instanceof SVGElement) this.#form.querySelector("input")?.focus();
    };
    const saving = button("Save the layout", () => save("layout.toml", store.work.layout));
    this.element.append(
      row(labelled("Layout", presetChooser(context, "layout")), open, saving),
      choices,
      html(
        "div",
        { className: "halves" },
        drawing,
        html("div", {}, this.#form, text.dom, mistakeOf(context, "layout")),
      ),
    );
    store.follow(() => this.#inTurn(() => this.#draw()));
  }

  #inTurn(action: () => unknown): void {
    this.#line = this.#line.then(() => attempt(action)).then(() => attempt(() => this.#draw()));
  }

  #make(edits: () => Edit[]): void {
    messages.replaceChildren();
    this.#inTurn(() => this.#edit(edits()));
  }

  async #edit(edits: Edit[]): Promise<void> {
    const { store, engine } = this.context;
    const before = store.work.layout;
    // If it is refused, the drawing and the fields must go back to what the text says.
    this.#drawn = undefined;
    let layout = await engine.ask("edit", { layout: before, edits });
    if (store.work.layout !== before) throw new Error("The text has changed meanwhile. Do that again.");
    const [first] = edits;
    if (first?.edit === "add") this.#selected = first.name;
    if (first?.edit === "rename") {
      this.#selected = first.to;
      const renamed = [...this.#scene.points].map(([name, at]): [string, Point] => [
        name === first.name ? first.to : name,
        at,
      ]);
      if (storedIn(layout)) layout = withStored(layout, new Map(renamed));
    }
    store.change({ layout });
  }

  async #move(name: string, [right, down]: Point): Promise<void> {
    const [{ store }, { points, drawing }] = [this.context, this.#scene];
    const scale = drawing?.map?.scale;
    if (scale) return this.#edit([{ edit: "move", name, east: right / scale, north: -down / scale }]);
    const [x, y] = points.get(name) ?? [0, 0];
    this.#drawn = undefined;
    store.change({ layout: withStored(store.work.layout, new Map(points).set(name, [x + right, y + down])) });
  }

  async #draw(): Promise<void> {
    const { layout } = this.context.store.work;
    if (layout === this.#drawn) return;
    this.#drawn = layout;
    const [sketch, last] = [await this.context.engine.ask("sketch", { layout }), this.#scene];
    const [places, drawing] = [sketch.places ?? last.places, sketch.drawing ?? last.drawing];
    const known =
      (drawing?.map ? null : storedIn(layout)) ?? (sketch.drawing ? new Map(sketch.drawing.points) : last.points);
    this.#scene = { places, drawing, points: arranged(places, known), mistake: sketch.mistake?.brief ?? null };
    this.#canvas.draw(this.#scene);
    this.#brief.textContent = this.#scene.mistake;
    this.#select(this.#selected);
  }

  #select(name: string | null): void {
    const { places } = this.#scene;
    const place = places.find((own) => own.name === name);
    const focused = this.#form.contains(document.activeElement) ? document.activeElement?.ariaLabel : undefined;
    this.#selected = place?.name ?? null;
    this.#canvas.mark(this.#selected);
    const fields = place && placeForm(place, places, (edit) => this.#make(() => [edit]));
    this.#form.replaceChildren(...(fields ?? [html("p", { className: "hint" }, HINT)]));
    [...this.#form.querySelectorAll("input")].find((input) => input.ariaLabel === focused)?.focus();
  }
}

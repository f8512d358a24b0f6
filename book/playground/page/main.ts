// Puts the playground together, in place of the text that stands in for it.

import "./style.css";
import { Context } from "./context";
import { attempt, html, messages } from "./dom";
import { Engine } from "./engine";
import { example, FIRST_EXAMPLE } from "./examples";
import { keepWork, keptWork } from "./keeping";
import { LayoutPanel } from "./layout/panel";
import { flightsPanel } from "./panels/flights";
import { settingsPanel } from "./panels/settings";
import { sharingBar } from "./panels/sharing";
import { tabs } from "./panels/tabs";
import { Runner } from "./runs/runner";
import { Store } from "./work";

async function build(root: HTMLElement): Promise<void> {
  const engine = new Engine();
  const presets = await engine.ask("presets", {});
  const store = new Store(keptWork() ?? (await example(FIRST_EXAMPLE, presets, engine)));
  const context = new Context(store, engine, presets);
  const runner = new Runner(context);

  let last = store.work;
  store.follow((work) => {
    if (work !== last) void attempt(() => keepWork(work, last));
    last = work;
  });
  const sharing = sharingBar(context, () => runner.solve());
  const panels = tabs(context, [
    { title: "Plan", panel: runner.plan.element, parts: [] },
    { title: "Flights", panel: flightsPanel(context), parts: ["flights"] },
    { title: "Layout", panel: new LayoutPanel(context).element, parts: ["layout"] },
    { title: "Rules and solver", panel: settingsPanel(context), parts: ["rules", "objective", "solver", "limit"] },
  ]);
  root.replaceChildren(sharing, runner.element, messages, panels);
}

export function start(root: HTMLElement): Promise<void> {
  const href = new URL("main.css", import.meta.url).href;
  document.head.append(html("link", { rel: "stylesheet", href }));
  root.replaceChildren(html("p", {}, "Loading the solver…"), messages);
  // The book turns its pages with the arrow keys, and a browser leaves the page for a file that is dropped on it.
  root.addEventListener("keydown", (event) => event.stopPropagation());
  for (const type of ["dragover", "drop"] as const) {
    addEventListener(type, (event) => event.dataTransfer?.types.includes("Files") && event.preventDefault());
  }
  return attempt(() => build(root));
}

// The rules, the objective, the solver and its limit.

import type { Context } from "../context";
import { html, labelled, option, row } from "../dom";
import type { Stated } from "../protocol";
import { editor, mistakeOf, presetChooser, textField } from "./controls";

export function settingsPanel(context: Context): HTMLElement {
  const { store } = context;
  const part = (name: Stated, title: string, hint: string, ...more: HTMLElement[]): HTMLElement =>
    html(
      "section",
      {},
      row(labelled(title, presetChooser(context, name)), ...more),
      html("p", { className: "hint" }, hint),
      editor(context, name).dom,
      mistakeOf(context, name),
    );
  const soft = html("input", { type: "checkbox", onchange: () => store.change({ softSlots: soft.checked }) });
  const unit = html("select", { ariaLabel: "unit of the limit" }, option("seconds"), option("nodes"));
  unit.onchange = () => {
    const limitsWork = unit.value === "nodes";
    store.change({ limitsWork, limit: limitsWork ? "1000000" : "10" });
  };
  store.follow((work) => {
    soft.checked = work.softSlots;
    unit.value = work.limitsWork ? "nodes" : "seconds";
  });
  return html(
    "div",
    {},
    part(
      "objective",
      "Objective",
      "What to minimise: names in order, as makespan,total-delay, or a criterion in TOML.",
      labelled("Slots may be missed", soft),
    ),
    part("rules", "Rules", "The gaps between flights, constraints on their order, and closures."),
    part(
      "solver",
      "Solver",
      "A limit in nodes gives the same plan on every computer. One in seconds does not.",
      labelled("Limit", textField(context, "limit")),
      unit,
    ),
    mistakeOf(context, "limit"),
  );
}

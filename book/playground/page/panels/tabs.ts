// Shows one panel at a time, and marks those that have a mistake or a doubt.

import type { Context } from "../context";
import { html } from "../dom";
import type { Part } from "../protocol";

export interface Tab {
  title: string;
  panel: HTMLElement;
  parts: Part[];
}

export function tabs(context: Context, all: Tab[]): HTMLElement {
  const heads = all.map((tab, index) => {
    const [head, mark] = [html("button", { role: "tab", onclick: () => show(index) }, tab.title), html("span")];
    context.onChecked(({ mistakes, notes }) => {
      const hasDoubt = tab.parts.includes("flights") && notes.some((note) => note.startsWith("warning"));
      mark.className = tab.parts.some((part) => mistakes[part]) ? "mistake" : hasDoubt ? "doubt" : "";
      mark.textContent = mark.className;
    });
    head.append(" ", mark);
    tab.panel.role = "tabpanel";
    return head;
  });
  const show = (shown: number): void => {
    for (const [index, head] of heads.entries()) head.ariaSelected = String(index === shown);
    for (const [index, tab] of all.entries()) tab.panel.hidden = index !== shown;
  };
  show(0);
  return html("div", {}, html("div", { role: "tablist" }, ...heads), ...all.map((tab) => tab.panel));
}

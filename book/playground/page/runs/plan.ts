// The plan's own page, as the command writes it.

import { button, html, row, save } from "../dom";
import type { Solved } from "../protocol";

/** A sandboxed frame cannot be measured from outside. */
const REPORTS_HEIGHT = `<script>new ResizeObserver(() => parent.postMessage(document.documentElement.offsetHeight, "*")).observe(document.body)</script>`;

export class PlanPanel {
  readonly element = html("div");
  #frame: HTMLIFrameElement | undefined;

  constructor() {
    addEventListener("message", ({ source, data }: MessageEvent<unknown>) => {
      if (this.#frame && source === this.#frame.contentWindow && typeof data === "number" && data > 0) {
        this.#frame.style.height = `${data}px`;
      }
    });
  }

  show(solved: Solved | null, solver = ""): void {
    if (!solved) return void this.element.replaceChildren(html("p", {}, "There is no plan to show."));
    this.#frame = html("iframe", { title: "the plan" });
    this.#frame.sandbox.add("allow-scripts");
    this.#frame.srcdoc = solved.page + REPORTS_HEIGHT;
    const saving = row(
      `The plan of ${solver}.`,
      button("Save this page", () => save("plan.html", solved.page)),
      button("Save as JSON", () => save("plan.json", solved.json)),
    );
    this.element.replaceChildren(saving, this.#frame);
  }
}

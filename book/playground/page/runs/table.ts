// Runs side by side.

import { html } from "../dom";
import type { Run } from "./run";

const STATUS: Record<Run["status"], string> = {
  running: "searching…",
  optimal: "proven optimal",
  feasible: "valid, not proven",
  infeasible: "proven impossible",
  unknown: "no valid plan found",
};

export function runsTable(runs: Run[], titleOf: (run: Run) => Node | string): HTMLElement {
  const names = [...new Set(runs.flatMap((run) => run.scores.map((score) => score.name)))];
  const cell = (content: string): HTMLElement => html("td", { className: "number" }, content);
  const line = (run: Run): HTMLElement => {
    const scores = names.map((name) => {
      const score = run.scores.find((own) => own.name === name);
      const bound = run.status !== "optimal" && score?.bound ? ` (bound ${score.bound})` : "";
      return cell((score?.best ?? "–") + bound);
    });
    const time = run.seconds < 1 ? `${Math.ceil(run.seconds * 1000)} ms` : `${run.seconds.toFixed(1)} s`;
    const [title, status] = [html("th", {}, titleOf(run)), html("td", {}, STATUS[run.status])];
    return html("tr", {}, title, ...scores, status, cell(time), cell(run.nodes?.toLocaleString("en") ?? ""));
  };
  const header = ["solver", ...names, "result", "time", "nodes"].map((title) => html("th", {}, title));
  return html("table", {}, html("thead", {}, html("tr", {}, ...header)), html("tbody", {}, ...runs.map(line)));
}

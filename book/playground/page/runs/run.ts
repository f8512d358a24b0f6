// One solve of a case, and what can be said of two of them.

import * as v from "valibot";
import { withStored } from "../layout/arrangement";
import { differences, Work } from "../work";

const figure = v.nullable(v.string());

export const Run = v.object({
  title: v.string(),
  work: Work,
  status: v.picklist(["running", "optimal", "feasible", "infeasible", "unknown"]),
  scores: v.array(v.object({ name: v.string(), best: figure, bound: figure })),
  seconds: v.number(),
  nodes: v.nullable(v.number()),
});
export type Run = v.InferOutput<typeof Run>;

const PARTS: Record<keyof Work, string | null> = {
  listName: null,
  list: "flights",
  listIsBinary: "flights",
  reading: "flights",
  layout: "layout",
  rules: "rules",
  objective: "objective",
  softSlots: "objective",
  solver: "solver",
  limit: "limit",
  limitsWork: "limit",
};

export function changedParts(one: Work, other: Work): string[] {
  const undrawn = (work: Work): Work => ({ ...work, layout: withStored(work.layout, null) });
  return [...new Set(differences(undrawn(one), undrawn(other)).flatMap((key) => PARTS[key] ?? []))];
}

export function againstPinned(pinned: Run, run: Run): string {
  const parts = changedParts(pinned.work, run.work);
  const changed = `Changed since the pinned run: ${parts.join(", ") || "nothing"}.`;
  if (parts.includes("flights") || parts.includes("objective")) return `${changed} So their values do not compare.`;
  const changes = run.scores.flatMap(({ name, best }, index) => {
    const before = pinned.scores[index]?.best;
    return before && best ? [`${name} is ${change(before, best)}`] : [];
  });
  if (changes.length === 0) return `${changed} One of them has no plan.`;
  const areProven = pinned.status === "optimal" && run.status === "optimal";
  const caution = areProven
    ? "Both are proven optimal."
    : "They are not both proven, so a part of that may be the search's.";
  return `${changed} Now ${changes.join(", and ")}. ${caution}`;
}

/** Each is a number, perhaps with a unit behind it. */
function change(before: string, after: string): string {
  const less = Number.parseFloat(before) - Number.parseFloat(after);
  if (less === 0) return "the same";
  const [, decimals = "", unit = ""] = /^-?\d+\.?(\d*)(.*)$/s.exec(after) ?? [];
  return `${Math.abs(less).toFixed(decimals.length)}${unit} ${less > 0 ? "less" : "more"}`;
}

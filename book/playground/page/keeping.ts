// Keeps work in the browser's storage.

import * as v from "valibot";
import { differences, MOST_CHARACTERS, Work } from "./work";

const MOST_EARLIER_CASES = 10;

type Shelf = "work" | "earlier" | "pinned";

export function keep(shelf: Shelf, value: object | null, storage: () => Storage = () => localStorage): void {
  try {
    storage().setItem(`holdshort-${shelf}`, JSON.stringify(value));
  } catch {
    throw new Error("The browser cannot store this case, so a reload would lose it. Save its files, or copy a link.");
  }
}

export function kept<Schema extends v.GenericSchema>(
  shelf: Shelf,
  schema: Schema,
  storage: () => Storage = () => localStorage,
): v.InferOutput<Schema> | null {
  try {
    return v.parse(schema, JSON.parse(storage().getItem(`holdshort-${shelf}`) ?? ""));
  } catch {
    return null;
  }
}

/** This tab's, or else the last of any tab. */
export function keptWork(): Work | null {
  return kept("work", Work, () => sessionStorage) ?? kept("work", Work);
}

/** What another tab has stored since `last` is put aside first. */
export function keepWork(work: Work, last: Work): void {
  keep("work", work, () => sessionStorage);
  const stored = kept("work", Work);
  if (stored && differences(stored, last).length > 0) putAside(stored);
  keep("work", work);
}

/** The latest comes first. */
function earlierCases(): Work[] {
  return kept("earlier", v.array(Work)) ?? [];
}

const listeners: (() => void)[] = [];

/** It is called at once, and whenever this tab or another puts a case aside. */
export function followEarlierCases(listener: (cases: Work[]) => void): void {
  const tell = (): void => listener(earlierCases());
  listeners.push(tell);
  addEventListener("storage", ({ key }) => key === "holdshort-earlier" && tell());
  tell();
}

/** As many are kept as leave room for the case at hand, and one at least. */
export function putAside(work: Work): void {
  const cases = [work, ...earlierCases().filter((other) => differences(work, other).length > 0)];
  const fits = (_: Work, index: number): boolean =>
    index === 0 || JSON.stringify(cases.slice(0, index + 1)).length <= MOST_CHARACTERS;
  keep("earlier", cases.slice(0, MOST_EARLIER_CASES).filter(fits));
  for (const listener of listeners) listener();
}

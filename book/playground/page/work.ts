// The user's case: all that a link holds and a reload keeps.

import * as v from "valibot";
import type { Case } from "./protocol";

/** A browser stores about five million characters for a site, for this case and earlier ones. */
export const MOST_CHARACTERS = 2_000_000;

const text = v.pipe(v.string(), v.maxLength(MOST_CHARACTERS));

export const Work = v.object({
  listName: text,
  /** In base 64 if it is binary. */
  list: text,
  listIsBinary: v.boolean(),
  reading: text,
  layout: text,
  rules: text,
  objective: text,
  solver: text,
  softSlots: v.boolean(),
  limit: text,
  limitsWork: v.boolean(),
});
export type Work = v.InferOutput<typeof Work>;

export class Store {
  #listeners: ((work: Work) => void)[] = [];

  constructor(public work: Work) {}

  change(changes: Partial<Work>): void {
    const changed = { ...this.work, ...changes };
    if (differences(this.work, changed).length === 0) return;
    this.work = changed;
    for (const listener of this.#listeners) listener(this.work);
  }

  /** It is called at once too. */
  follow(listener: (work: Work) => void): void {
    this.#listeners.push(listener);
    listener(this.work);
  }
}

export function differences(one: Work, other: Work): (keyof Work)[] {
  return (Object.keys(Work.entries) as (keyof Work)[]).filter((key) => one[key] !== other[key]);
}

/** As the engine takes it. */
export function caseAndList({ list, listIsBinary, ...rest }: Work): [{ case: Case }, Uint8Array] {
  return [{ case: rest }, listIsBinary ? fromBase64(list) : new TextEncoder().encode(list)];
}

export function toBase64(bytes: Uint8Array): string {
  return btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
}

export function fromBase64(encoded: string): Uint8Array<ArrayBuffer> {
  return Uint8Array.from(atob(encoded), (character) => character.charCodeAt(0));
}

// What all panels share.

import { attempt } from "./dom";
import type { Engine } from "./engine";
import { putAside } from "./keeping";
import type { Checked, Presets } from "./protocol";
import { caseAndList, differences, type Store, type Work } from "./work";

/** A pause in typing that starts a check. */
const PAUSE_MS = 150;
const TEXTS: (keyof Work)[] = ["list", "reading", "layout", "rules", "objective", "solver"];

export class Context {
  /** The texts that can be had again: presets, examples and generated lists. */
  readonly replaceable = new Set<unknown>([""]);
  #listeners: ((checked: Checked) => void)[] = [];

  /** `engine` never searches, so it always answers soon. */
  constructor(
    readonly store: Store,
    readonly engine: Engine,
    readonly presets: Presets,
  ) {
    for (const text of Object.values(presets).flatMap(Object.values)) this.replaceable.add(text);
    let timer: ReturnType<typeof setTimeout> | undefined;
    store.follow((work) => {
      const check = async (): Promise<void> => {
        const checked = await engine.ask("check", ...caseAndList(work));
        if (work === store.work) for (const listener of this.#listeners) listener(checked);
      };
      clearTimeout(timer);
      timer = setTimeout(() => attempt(check), PAUSE_MS);
    });
  }

  /** For a whole text that takes the place of another. If that was the user's own, the case is put aside first. */
  replace(changes: Partial<Work>): void {
    const { work } = this.store;
    const isLost = (key: keyof Work): boolean => TEXTS.includes(key) && !this.replaceable.has(work[key]);
    if (differences(work, { ...work, ...changes }).some(isLost)) putAside(work);
    this.store.change(changes);
  }

  onChecked(listener: (checked: Checked) => void): void {
    this.#listeners.push(listener);
  }
}

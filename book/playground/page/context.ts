// What all panels share.

import { attempt } from "./dom";
import type { Engine } from "./engine";
import type { Checked, Presets } from "./protocol";
import { caseAndList, type Store } from "./work";

/** A pause in typing that starts a check. */
const PAUSE_MS = 150;

export class Context {
  #listeners: ((checked: Checked) => void)[] = [];

  /** `engine` never searches, so it always answers soon. */
  constructor(
    readonly store: Store,
    readonly engine: Engine,
    readonly presets: Presets,
  ) {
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

  onChecked(listener: (checked: Checked) => void): void {
    this.#listeners.push(listener);
  }
}

// Solves, stops, pins and compares.

import type { Context } from "../context";
import { button, html, row } from "../dom";
import { Engine } from "../engine";
import { keep, kept } from "../keeping";
import type { Score, Solved } from "../protocol";
import { caseAndList, type Work } from "../work";
import { PlanPanel } from "./plan";
import { againstPinned, changedParts, Run } from "./run";
import { runsTable } from "./table";

/** By preset. */
const METHODS = { fcfs: "FCFS", dls: "descent (dls)", beam: "beam search", dp: "DP" };

export class Runner {
  readonly plan = new PlanPanel();
  readonly element: HTMLElement;
  #engine = new Engine();
  #runs: Run[] = [];
  #plans = new WeakMap<Run, Solved>();
  #shown: Run | undefined;
  #pinned = kept("pinned", Run);
  /** The case when the runs were started. */
  #asked: Work | undefined;
  /** Counts each Stop, so that the runs that are still to come can tell. */
  #stops = 0;
  #line: Promise<unknown> = Promise.resolve();
  #results = html("div", { className: "results" });
  #stale = html("span", { className: "doubt" });
  #stop = button("Stop", () => this.stop());
  #pin = button("Pin this result", () => this.#setPinned(this.#shown ?? null));
  #unpin = button("Unpin", () => this.#setPinned(null));

  constructor(readonly context: Context) {
    const solve = Object.assign(
      button("Solve", () => this.solve()),
      { className: "main" },
    );
    const compare = button("Compare four methods", () => this.#compare());
    this.element = html("div", {}, row(solve, this.#stop, compare, this.#pin, this.#unpin, this.#stale), this.#results);
    context.store.follow(() => this.#render());
  }

  solve(): Promise<void> {
    const { solver } = this.context.store.work;
    const preset = Object.entries(this.context.presets.solver).find(([, text]) => text === solver);
    return this.#start([[preset?.[0] ?? "your solver", solver]]);
  }

  stop(): void {
    this.#stops++;
    this.#engine.stop();
  }

  #compare(): Promise<void> {
    return this.#start(
      Object.entries(METHODS).map(([name, title]) => [title, this.context.presets.solver[name] ?? ""]),
    );
  }

  /** Each solver has a title and its text. */
  #start(solvers: [string, string][]): Promise<void> {
    this.stop();
    const [stops, work] = [this.#stops, this.context.store.work];
    const done = this.#line.then(async () => {
      [this.#runs, this.#asked] = [[], work];
      this.#show(undefined);
      for (const [title, solver] of solvers) if (stops === this.#stops) await this.#run(title, { ...work, solver });
    });
    this.#line = done.catch(() => {});
    return done;
  }

  async #run(title: string, work: Work): Promise<void> {
    const [run, started]: [Run, number] = [
      { title, work, status: "running", scores: [], seconds: 0, nodes: null },
      performance.now(),
    ];
    const onProgress = (scores: Score[]): void => {
      Object.assign(run, { scores, seconds: (performance.now() - started) / 1000 });
      this.#render();
    };
    this.#runs.push(run);
    this.#render();
    try {
      const solved = await this.#engine.ask("solve", ...caseAndList(work), onProgress);
      Object.assign(run, { status: solved.status, scores: solved.scores, seconds: solved.seconds, nodes: solved.work });
      this.#plans.set(run, solved);
      this.#show(run);
    } catch (error) {
      this.#runs.pop();
      this.#render();
      throw error;
    }
  }

  #show(run: Run | undefined): void {
    this.#shown = run;
    this.plan.show((run && this.#plans.get(run)) ?? null, run?.title);
    this.#render();
  }

  #setPinned(run: Run | null): void {
    this.#pinned = run && { ...run, title: `pinned: ${run.title}` };
    this.#render();
    keep("pinned", this.#pinned);
  }

  #render(): void {
    const [pinned, shown] = [this.#pinned, this.#shown];
    this.#stop.disabled = !this.#runs.some((run) => run.status === "running");
    this.#pin.disabled = !shown;
    this.#unpin.hidden = !pinned;
    const titleOf = (run: Run): Node | string =>
      run !== shown && this.#plans.has(run) ? button(run.title, () => this.#show(run)) : run.title;
    const runs = [...(pinned ? [pinned] : []), ...this.#runs];
    const changed = this.#asked && this.#runs.length > 0 ? changedParts(this.#asked, this.context.store.work) : [];
    const verdict = shown && this.#plans.get(shown)?.verdict.join(" ");
    this.#stale.textContent = changed.length > 0 ? `Changed since this result: ${changed.join(", ")}.` : "";
    this.#results.classList.toggle("stale", changed.length > 0);
    this.#results.replaceChildren(
      ...(runs.length > 0 ? [html("div", { className: "scroll" }, runsTable(runs, titleOf))] : []),
      html("p", { className: "verdict" }, verdict ?? ""),
      html("p", { className: "against" }, pinned && shown ? againstPinned(pinned, shown) : ""),
    );
  }
}

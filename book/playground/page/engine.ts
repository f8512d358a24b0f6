// The page's end of a worker: one question at a time, and a fresh worker after a crash.

import type { Questions, Reply, Request, Score } from "./protocol";

/** How long a search gets to hand in its plan after Stop. */
const GRACE_MS = 8000;

export class Engine {
  #worker: Worker | undefined = start();
  #line: Promise<unknown> = Promise.resolve();
  #stop: (() => void) | undefined;

  ask<Ask extends keyof Questions>(
    ask: Ask,
    about: Questions[Ask][0],
    file: Uint8Array = new Uint8Array(),
    onProgress: (scores: Score[]) => void = () => {},
  ): Promise<Questions[Ask][1]> {
    const answer = this.#line.then(() => this.#send(JSON.stringify({ ask, ...about }), file, onProgress));
    this.#line = answer.catch(() => {});
    return answer.then((text) => JSON.parse(text));
  }

  /** The search that is running ends with the best that it has. */
  stop(): void {
    this.#stop?.();
  }

  #send(question: string, file: Uint8Array, onProgress: (scores: Score[]) => void): Promise<string> {
    this.#worker ??= start();
    const [worker, lifeline] = [this.#worker, URL.createObjectURL(new Blob())];
    let deadline: ReturnType<typeof setTimeout> | undefined;
    const answer = new Promise<string>((resolve, reject) => {
      const abandon = (message: string): void => {
        worker.terminate();
        this.#worker = undefined;
        reject(new Error(`${message} Your case is kept. Try fewer flights or a smaller layout, or use the command.`));
      };
      this.#stop = () => {
        URL.revokeObjectURL(lifeline);
        deadline ??= setTimeout(() => abandon("The solver did not stop in time, so its plan is lost."), GRACE_MS);
      };
      worker.onerror = () => abandon("The engine has crashed.");
      worker.onmessage = ({ data }: MessageEvent<Reply>) => {
        if ("progress" in data) onProgress(JSON.parse(data.progress));
        else if ("answer" in data) resolve(data.answer);
        else if ("refusal" in data) reject(new Error(data.refusal));
        else abandon(`The engine has crashed (${data.crash}).`);
      };
      worker.postMessage({ question, file, lifeline } satisfies Request);
    });
    return answer.finally(() => {
      this.#stop = undefined;
      clearTimeout(deadline);
      URL.revokeObjectURL(lifeline);
    });
  }
}

function start(): Worker {
  return new Worker(new URL("worker.js", import.meta.url), { type: "module" });
}

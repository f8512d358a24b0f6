// Runs the engine, away from the page's own thread.

import load, { answer } from "../target/bindings/engine";
import type { Reply, Request } from "./protocol";

const REPORT_EVERY_MS = 100;

const loaded = load({ module_or_path: new URL("engine_bg.wasm", import.meta.url) });
const reply = (message: Reply): void => postMessage(message);

/** A busy worker gets no messages, and shared memory needs headers that a static site cannot set. */
function isCut(lifeline: string): boolean {
  const request = new XMLHttpRequest();
  try {
    request.open("GET", lifeline, false);
    request.send();
    return request.status !== 200;
  } catch {
    return true;
  }
}

addEventListener("message", async ({ data }: MessageEvent<Request>): Promise<void> => {
  let reportedAt = performance.now();
  const reportProgress = (progress: string): boolean => {
    if (performance.now() - reportedAt < REPORT_EVERY_MS) return false;
    reportedAt = performance.now();
    reply({ progress });
    return isCut(data.lifeline);
  };
  Object.assign(globalThis, { reportProgress });
  try {
    await loaded;
    reply({ answer: answer(data.question, data.file) });
  } catch (error) {
    reply(typeof error === "string" ? { refusal: error } : { crash: String(error) });
  }
});

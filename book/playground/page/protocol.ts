// What the page may ask of the engine, and what it answers. `engine/src/lib.rs` is the other side.

import type { Work } from "./work";

export type Case = Omit<Work, "list" | "listIsBinary">;
export type Stated = "layout" | "rules" | "objective" | "solver";
export type Part = Stated | "flights" | "limit";
export type Presets = Record<Stated, Record<string, string>>;
export type Point = [number, number];
export type Kind = "queues" | "positions" | "entrances";

export interface Mistake {
  message: string;
  brief: string;
  span: [number, number] | null;
}

export interface Checked {
  mistakes: Partial<Record<Part, Mistake>>;
  notes: string[];
  flights: number | null;
  understood: string | null;
}

export interface Score {
  name: string;
  best: string | null;
  bound: string | null;
}

export interface Solved {
  status: "optimal" | "feasible" | "infeasible" | "unknown";
  scores: Score[];
  seconds: number;
  work: number;
  verdict: string[];
  page: string;
  json: string;
}

export interface Place {
  name: string;
  kind: Kind;
  next: string[];
  keys: Record<string, unknown>;
}

export interface Drawing {
  size: Point;
  points: [string, Point][];
  /** Its scale is in pixels for each metre. */
  map: { svg: string; scale: number } | null;
}

export interface Sketch {
  places: Place[] | null;
  drawing: Drawing | null;
  mistake: Mistake | null;
}

export type Edit = { name: string } & (
  | { edit: "add"; kind: Kind }
  | { edit: "remove" }
  | { edit: "rename" | "link" | "unlink"; to: string }
  | { edit: "set"; key: string; value: number | string | string[] | null }
  | { edit: "move"; east: number; north: number }
);

interface Airport {
  name: string;
  airport: string | null;
}

/** Each with its answer. */
export interface Questions {
  presets: [object, Presets];
  check: [{ case: Case }, Checked];
  solve: [{ case: Case }, Solved];
  command: [{ case: Case }, string];
  generate: [{ case: Case; settings: object }, string];
  sketch: [{ layout: string }, Sketch];
  edit: [{ layout: string; edits: Edit[] }, string];
  runways: [Airport, { name: string; metres: number }[]];
  draft: [Airport & { runway: string }, { layout: string; warnings: string[] }];
}

export interface Request {
  question: string;
  file: Uint8Array;
  /** An address that is revoked when the search should stop. */
  lifeline: string;
}

export type Reply = { progress: string } | { answer: string } | { refusal: string } | { crash: string };

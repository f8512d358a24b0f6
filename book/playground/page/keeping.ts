// Keeps work in the browser's storage, and in links.

import * as v from "valibot";
import { fromBase64, MOST_CHARACTERS, toBase64, Work } from "./work";

const MOST_EARLIER_CASES = 10;

type Shelf = "work" | "earlier" | "pinned";

export function keep(shelf: Shelf, value: object | null): void {
  try {
    localStorage.setItem(`holdshort-${shelf}`, JSON.stringify(value));
  } catch {
    throw new Error("The browser cannot store this case, so a reload would lose it. Save its files, or copy a link.");
  }
}

export function kept<Schema extends v.GenericSchema>(shelf: Shelf, schema: Schema): v.InferOutput<Schema> | null {
  try {
    return v.parse(schema, JSON.parse(localStorage.getItem(`holdshort-${shelf}`) ?? ""));
  } catch {
    return null;
  }
}

export function earlierCases(): Work[] {
  return kept("earlier", v.array(Work)) ?? [];
}

/** The latest come first. As many are kept as leave room for the case at hand, and one at least. */
export function shelve(cases: Work[]): void {
  const fits = (count: number): boolean => JSON.stringify(cases.slice(0, count)).length <= MOST_CHARACTERS;
  keep(
    "earlier",
    cases.slice(0, MOST_EARLIER_CASES).filter((_, index) => index === 0 || fits(index + 1)),
  );
}

/** The case stands behind the `#`, which a browser never sends to a server. */
export async function linkTo(work: Work): Promise<string> {
  const packed = new Blob([JSON.stringify(work)]).stream().pipeThrough(new CompressionStream("deflate"));
  const encoded = toBase64(new Uint8Array(await new Response(packed).arrayBuffer()));
  const link = `${location.origin}${location.pathname}#${new URLSearchParams({ case: encoded })}`;
  if (link.length > MOST_CHARACTERS) throw new Error("This case is too large for a link. Copy it as a command.");
  return link;
}

export async function fromLink(encoded: string): Promise<Work> {
  let room = 4 * MOST_CHARACTERS;
  const bounded = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, onward): void {
      room -= chunk.length;
      if (room < 0) onward.error();
      else onward.enqueue(chunk);
    },
  });
  try {
    const unpacked = new Blob([fromBase64(encoded)]).stream().pipeThrough(new DecompressionStream("deflate"));
    return v.parse(Work, await new Response(unpacked.pipeThrough(bounded)).json());
  } catch {
    throw new Error("The link holds no case: it is cut short, altered or too large. Ask for the whole link again.");
  }
}

// A case in an address.

import * as v from "valibot";
import { fromBase64, MOST_CHARACTERS, toBase64, Work } from "./work";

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

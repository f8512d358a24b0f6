// Drafts a layout from an airport's file.

import type { Context } from "../context";
import { button, fileInput, html, labelled, option, row, say } from "../dom";
import { fits } from "../panels/controls";

const MOST_BYTES = 50_000_000;

/** The button that opens a file, and the choices that then follow. A layout's own file is opened as it is. */
export function airportImport(context: Context, zone: HTMLElement): [HTMLElement, HTMLElement] {
  const { engine } = context;
  const choices = html("div");
  const take = async (name: string, bytes: Uint8Array): Promise<void> => {
    choices.replaceChildren();
    if (/\.toml$/i.test(name)) {
      const layout = new TextDecoder("utf-8", { fatal: true }).decode(bytes);
      return void (fits(layout.length) && context.replace({ layout }));
    }
    const [code, ends] = [html("input", { placeholder: "optional" }), html("select")];
    const about = (): { name: string; airport: string | null } => ({ name, airport: code.value.trim() || null });
    const listEnds = async (): Promise<void> => {
      ends.replaceChildren();
      const runways = await engine.ask("runways", about(), bytes);
      ends.append(...runways.map((end) => option(end.name, `${end.name} (${end.metres} m)`)));
    };
    const draft = async (): Promise<void> => {
      const { layout, warnings } = await engine.ask("draft", { ...about(), runway: ends.value }, bytes);
      if (!fits(layout.length)) return;
      context.replace({ layout });
      say(["This is a draft: check it against the chart.", ...warnings.map((text) => `warning: ${text}`)].join("\n"));
    };
    const [find, end] = [button("Find its runways", listEnds), labelled("Runway end", ends)];
    choices.append(row(`${name}:`, labelled("Airport code", code), find, end, button("Draft the layout", draft)));
    await listEnds();
  };
  return [fileInput("Open an airport or a layout", zone, MOST_BYTES, take), choices];
}

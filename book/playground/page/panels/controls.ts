// Controls that show a part of the case, and change it.

import { isolateHistory } from "@codemirror/commands";
import { HighlightStyle, StreamLanguage, syntaxHighlighting } from "@codemirror/language";
import { toml } from "@codemirror/legacy-modes/mode/toml";
import { setDiagnostics } from "@codemirror/lint";
import { EditorState } from "@codemirror/state";
import { lineNumbers } from "@codemirror/view";
import { tags } from "@lezer/highlight";
import { EditorView, minimalSetup } from "codemirror";
import type { Context } from "../context";
import { attempt, html, option, say } from "../dom";
import type { Part, Stated } from "../protocol";
import { MOST_CHARACTERS } from "../work";

// By class, so that the book's themes decide the colours.
const HIGHLIGHTS = HighlightStyle.define([
  { tag: tags.comment, class: "comment" },
  { tag: tags.atom, class: "header" },
  { tag: [tags.string, tags.number], class: "value" },
]);

export function fits(length: number): boolean {
  if (length > MOST_CHARACTERS) say("That text is too large for the page. Cut it down, or use the command.", true);
  return length <= MOST_CHARACTERS;
}

export function editor(context: Context, part: Stated): EditorView {
  const { store } = context;
  const view = new EditorView({
    doc: store.work[part],
    extensions: [
      minimalSetup,
      lineNumbers(),
      StreamLanguage.define(toml),
      syntaxHighlighting(HIGHLIGHTS),
      EditorState.changeFilter.of((change) => fits(change.newDoc.length)),
      EditorView.contentAttributes.of({ "aria-label": `${part} as text` }),
      EditorView.updateListener.of((update) => {
        if (update.docChanged) store.change({ [part]: update.state.doc.toString() });
      }),
    ],
  });
  store.follow((work) => show(view, work[part]));
  context.onChecked(({ mistakes }) => {
    const [mistake, length] = [mistakes[part], view.state.doc.length];
    const [from, to] = (mistake?.span ?? []).map((at) => Math.min(at, length));
    const isPlaced = mistake && from !== undefined && to !== undefined;
    view.dispatch(
      setDiagnostics(view.state, isPlaced ? [{ from, to, severity: "error", message: mistake.brief }] : []),
    );
  });
  return view;
}

/** Replaces only what differs, so that the cursor stays. It is one step to undo. */
function show(view: EditorView, stated: string): void {
  const [old, text] = [view.state.doc.toString(), view.state.toText(stated).toString()];
  if (old === text) return;
  const shorter = Math.min(old.length, text.length);
  let [from, tail] = [0, 0];
  while (from < shorter && old[from] === text[from]) from++;
  while (from + tail < shorter && old.at(-1 - tail) === text.at(-1 - tail)) tail++;
  const changes = { from, to: old.length - tail, insert: text.slice(from, text.length - tail) };
  view.dispatch({ changes, annotations: isolateHistory.of("full") });
}

export function presetChooser(context: Context, part: Stated): HTMLSelectElement {
  const { store, presets } = context;
  const own = Object.assign(option("", "your own"), { disabled: true });
  const select = html("select", {}, own, ...Object.keys(presets[part]).map((name) => option(name)));
  select.onchange = () => attempt(() => context.replace({ [part]: presets[part][select.value] }));
  store.follow((work) => {
    select.value = Object.entries(presets[part]).find(([, text]) => text === work[part])?.[0] ?? "";
  });
  return select;
}

export function textField({ store }: Context, key: "reading" | "limit"): HTMLInputElement {
  const input = html("input", { name: key, spellcheck: false, oninput: () => store.change({ [key]: input.value }) });
  store.follow((work) => {
    if (input.value !== work[key]) input.value = work[key];
  });
  return input;
}

export function mistakeOf(context: Context, part: Part): HTMLElement {
  const shown = html("pre", { className: "mistake" });
  context.onChecked(({ mistakes }) => shown.replaceChildren(mistakes[part]?.message ?? ""));
  return shown;
}

// The flight list, with what the reader has guessed and doubted.

import type { Context } from "../context";
import { attempt, button, fileInput, html, labelled, row, save, say } from "../dom";
import { caseAndList, MOST_CHARACTERS, toBase64, type Work } from "../work";
import { fits, textField } from "./controls";

/** What still fits as base 64. */
const MOST_BYTES = (MOST_CHARACTERS * 3) / 4;
const ADVICE =
  /(?<!rows? by )`(--(?:column|map|default|where|airport|drop|ignore|time-format|zone|sheet|encoding|no-header|in-order)[^`]*)`/;
/** Advice that the user must complete: a word in capitals, or a flag without its value. */
const BLANK = /\b(?:HEADER|FROM=TO|MINUTES|DATE|CATEGORY)\b|(?<=^--(?!no-header|in-order)[\w-]+ )$/;

export function flightsPanel(context: Context): HTMLElement {
  const { store } = context;
  const [panel, reading] = [html("div"), textField(context, "reading")];
  const [count, notes, understood] = [html("p"), html("div", { className: "notes" }), html("pre")];
  context.onChecked((checked) => {
    const said = (text: string, className: string): HTMLElement =>
      html("pre", { className }, ...withAdvice(text, (flags) => apply(flags, reading)));
    const mistake = checked.mistakes.flights;
    count.textContent = checked.flights === null ? "" : `Flights that were read: ${checked.flights}.`;
    notes.replaceChildren(...(mistake ? [said(mistake.message, "mistake")] : []));
    notes.append(...checked.notes.map((note) => said(note, note.startsWith("warning") ? "doubt" : "guess")));
    understood.textContent = checked.understood;
  });

  const open = fileInput("Open a list", panel, MOST_BYTES, (name, bytes) => context.replace(asList(name, bytes)));
  const saveList = (): void => save(store.work.listName, new Uint8Array(caseAndList(store.work)[1]));
  reading.placeholder = "flags, such as --default wake=M";
  panel.append(
    html("p", {}, "Paste a list, or drop a CSV file or a workbook here."),
    row(open, button("Save the list", saveList), generator(context)),
    listField(context),
    row(labelled("How to read it", reading)),
    count,
    notes,
    html("details", {}, html("summary", {}, "The list as it was understood"), understood),
  );
  return panel;
}

function listField(context: Context): HTMLElement {
  const [{ store }, holder] = [context, html("div")];
  let [typed, replacesAll]: [string | null, boolean] = [null, false];
  // In a new element, since the browser's undo would apply its old steps to a text that the page has set.
  const show = ({ list, listName, listIsBinary }: Work): void => {
    const field = html("textarea", { ariaLabel: "flight list", rows: 14, wrap: "off", spellcheck: false });
    if (listIsBinary) field.placeholder = `${listName} is loaded. What you type here replaces it.`;
    else field.value = list;
    field.onbeforeinput = () => {
      replacesAll = field.selectionEnd - field.selectionStart === field.value.length;
    };
    field.oninput = () => {
      if (!fits(field.value.length)) return show(store.work);
      typed = field.value;
      void attempt(() => (replacesAll ? context.replace(asText(field.value)) : store.change({ list: field.value })));
    };
    typed = list;
    holder.replaceChildren(field);
  };
  store.follow((work) => work.list !== typed && show(work));
  return holder;
}

/** The last list's flags would misread this one. */
function asText(list: string): Partial<Work> {
  return { listName: "flights.csv", list, listIsBinary: false, reading: "" };
}

function asList(listName: string, bytes: Uint8Array): Partial<Work> {
  try {
    const list = new TextDecoder("utf-8", { fatal: true }).decode(bytes);
    if (!list.includes("\0")) return { ...asText(list), listName };
  } catch {
    // The engine tells a workbook from a text in another encoding.
  }
  return { ...asText(toBase64(bytes)), listName, listIsBinary: true };
}

function withAdvice(text: string, take: (flags: string) => void): (Node | string)[] {
  const asButton = (flags: string): Node =>
    Object.assign(
      button(flags, () => take(flags)),
      { title: "Apply this" },
    );
  return text.split(ADVICE).map((piece, index) => (index % 2 === 1 ? asButton(piece) : piece));
}

function apply(advice: string, field: HTMLInputElement): void {
  const [before, flags] = [
    field.value.trim() && `${field.value.trim()} `,
    advice.includes(" ") ? advice : `${advice} `,
  ];
  field.value = before + flags;
  const blank = BLANK.exec(flags);
  if (!blank) return void field.dispatchEvent(new Event("input"));
  say(
    `Complete the flag under “How to read it”: type ${blank[0] ? `your own value in place of ${blank[0]}` : "its value"}.`,
  );
  field.focus();
  field.setSelectionRange(before.length + blank.index, before.length + blank.index + blank[0].length);
}

function generator(context: Context): HTMLElement {
  const { store, engine } = context;
  const number = (value: string): HTMLInputElement => html("input", { type: "number", min: "1", value });
  const [flights, perHour, seed] = [number("20"), number("45"), number("1")];
  const generate = async (): Promise<void> => {
    const [about] = caseAndList(store.work);
    const settings = { type: "poisson", flights: +flights.value, per_hour: +perHour.value, seed: +seed.value };
    const list = await engine.ask("generate", { ...about, settings });
    if (fits(list.length)) context.replace(asText(list));
    context.replaceable.add(list);
  };
  return row(
    button("Generate", generate),
    labelled("flights", flights),
    labelled("an hour", perHour),
    labelled("seed", seed),
  );
}

// Opens examples and links, and hands the case on.

import type { Context } from "../context";
import { attempt, button, html, labelled, messages, option, row, say } from "../dom";
import { EXAMPLES, example } from "../examples";
import { earlierCases, fromLink, linkTo, shelve } from "../keeping";
import { caseAndList, differences, type Work } from "../work";

/** `solve` is called for each case that is opened, and for the first. */
export function sharingBar({ store, engine, presets }: Context, solve: () => Promise<void>): HTMLElement {
  const open = async (work: Work, shelved = earlierCases()): Promise<void> => {
    const examples = await Promise.all([...EXAMPLES.keys()].map((name) => example(name, presets, engine)));
    const isOwn = [work, ...examples, ...shelved].every((other) => differences(store.work, other).length > 0);
    shelve(isOwn ? [store.work, ...shelved] : shelved);
    store.change(work);
    listCases();
  };
  const thenSolve = (action: () => unknown): Promise<void> => {
    messages.replaceChildren();
    return attempt(action).then(() => attempt(solve));
  };

  const cases = html("select");
  const listCases = (): void => {
    const examples = [...EXAMPLES].map(([name, { title }]) => option(name, title));
    const earlier = earlierCases().map((work, index) => option(`${index}`, `${index + 1}. ${work.listName}`));
    cases.replaceChildren(option("", "choose…"), html("optgroup", { label: "Examples" }, ...examples));
    if (earlier.length > 0) cases.append(html("optgroup", { label: "Your earlier cases, latest first" }, ...earlier));
  };
  cases.onchange = () => {
    const [name, shelved] = [cases.value, earlierCases()];
    const [earlier] = EXAMPLES.has(name) ? [] : shelved.splice(Number(name), 1);
    cases.value = "";
    return thenSolve(async () => open(earlier ?? (await example(name, presets, engine)), shelved));
  };
  listCases();

  const followLink = async (): Promise<void> => {
    const link = new URLSearchParams(location.hash.slice(1));
    const [encoded, name] = [link.get("case"), link.get("example")];
    // Or else a reload would open it again, over what has been done since.
    history.replaceState(null, "", location.pathname);
    if (encoded !== null) await open(await fromLink(encoded));
    else if (name !== null) await open(await example(name, presets, engine));
  };
  addEventListener("hashchange", () => /^#(case|example)=/.test(location.hash) && thenSolve(followLink));
  void thenSolve(followLink);

  return row(
    labelled("Open", cases),
    button("Copy link", async () => copy(await linkTo(store.work), "The link is copied. It holds the whole case.")),
    button("Copy as command", async () => {
      const script = await engine.ask("command", ...caseAndList(store.work));
      await copy(script, "The command is copied. Paste it into bash or zsh, where holdshort is installed.");
    }),
  );
}

async function copy(text: string, done: string): Promise<void> {
  try {
    await navigator.clipboard.writeText(text);
    say(done);
  } catch {
    say("The browser keeps the page from its clipboard. Copy it from here:");
    messages.append(html("textarea", { value: text, readOnly: true, rows: 4 }));
  }
}

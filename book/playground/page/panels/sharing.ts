// Opens examples and links, and hands the case on.

import type { Context } from "../context";
import { attempt, button, html, labelled, messages, option, row, say } from "../dom";
import { EXAMPLES, example } from "../examples";
import { followEarlierCases } from "../keeping";
import { fromLink, linkTo } from "../link";
import { caseAndList, type Work } from "../work";

/** `solve` is called for each case that is opened, and for the first. */
export function sharingBar(context: Context, solve: () => Promise<void>): HTMLElement {
  const { store, engine, presets } = context;
  const open = async (work: Work): Promise<void> => {
    const examples = await Promise.all([...EXAMPLES.keys()].map((name) => example(name, presets, engine)));
    for (const text of examples.flatMap(Object.values)) context.replaceable.add(text);
    context.replace(work);
  };
  const thenSolve = (action: () => unknown): Promise<void> => {
    messages.replaceChildren();
    return attempt(action).then(() => attempt(solve));
  };

  const cases = html("select");
  let earlier: Work[] = [];
  followEarlierCases((shelved) => {
    earlier = shelved;
    const examples = [...EXAMPLES].map(([name, { title }]) => option(name, title));
    const own = earlier.map((work, index) => option(`${index}`, `${index + 1}. ${titleOf(work)}`));
    cases.replaceChildren(option("", "choose…"), html("optgroup", { label: "Examples" }, ...examples));
    if (own.length > 0) cases.append(html("optgroup", { label: "Your earlier cases, latest first" }, ...own));
  });
  cases.onchange = () => {
    const name = cases.value;
    cases.value = "";
    return thenSolve(async () => open(earlier[Number(name)] ?? (await example(name, presets, engine))));
  };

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
      await copy(
        script,
        "The command is copied. It does what Solve does. Paste it into bash or zsh, where holdshort is installed.",
      );
    }),
  );
}

function titleOf({ listName, list, listIsBinary, layout }: Work): string {
  const lines = listIsBinary ? "" : ` of ${list.trim().split("\n").length} lines`;
  return `${listName.slice(0, 30)}${lines}, on ${/^name = "(.{1,30}?)"/m.exec(layout)?.[1] ?? "your layout"}`;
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

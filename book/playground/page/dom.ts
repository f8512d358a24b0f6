// Makes elements. Whatever is given as a child becomes text, never markup.

type Child = Node | string | null;

export function html<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]> = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children.filter((child) => child !== null));
  return element;
}

export function svg<Tag extends keyof SVGElementTagNameMap>(
  tag: Tag,
  attributes: Record<string, string | number> = {},
  ...children: Child[]
): SVGElementTagNameMap[Tag] {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  element.append(...children.filter((child) => child !== null));
  return element;
}

export const row = (...children: Child[]): HTMLElement => html("div", { className: "row" }, ...children);

export function labelled(label: string, control: HTMLElement): HTMLElement {
  control.ariaLabel = label;
  const isBox = control instanceof HTMLInputElement && control.type === "checkbox";
  return isBox ? html("label", {}, control, label) : html("label", {}, label, control);
}

export const option = (value: string, title: string = value): HTMLOptionElement => new Option(title, value);

/** Where the page says what went wrong, or what it has done. */
export const messages = html("div", { role: "alert" });

export function say(text: string, isError = false): void {
  messages.replaceChildren(html("pre", { className: isError ? "mistake" : "note" }, text));
}

export async function attempt(action: () => unknown): Promise<void> {
  try {
    await action();
  } catch (error) {
    say(error instanceof Error ? error.message : String(error), true);
  }
}

export function button(label: string, action: () => unknown): HTMLButtonElement {
  const onclick = (): Promise<void> => {
    messages.replaceChildren();
    return attempt(action);
  };
  return html("button", { type: "button", onclick }, label);
}

export function save(name: string, content: BlobPart): void {
  const href = URL.createObjectURL(new Blob([content]));
  html("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** A button that opens a file. One that is dropped on `zone` is taken too. */
export function fileInput(
  label: string,
  zone: HTMLElement,
  mostBytes: number,
  take: (name: string, bytes: Uint8Array) => unknown,
): HTMLElement {
  const open = (file: File | undefined): Promise<void> =>
    attempt(async () => {
      if (!file) return;
      messages.replaceChildren();
      if (file.size > mostBytes) {
        throw new Error(
          `${file.name} is too large: the page takes ${mostBytes / 1e6} MB. Cut it down, or use the command.`,
        );
      }
      await take(file.name, new Uint8Array(await file.arrayBuffer()));
    });
  const input = html("input", { type: "file", hidden: true });
  input.onchange = () => open(input.files?.[0]).then(() => Object.assign(input, { value: "" }));
  const onDrop = (event: DragEvent): void => {
    if (!event.dataTransfer?.files.length) return;
    event.preventDefault();
    event.stopPropagation();
    void open(event.dataTransfer.files[0]);
  };
  // Before a text editor in the zone pastes the file's content.
  zone.addEventListener("drop", onDrop, { capture: true });
  return html(
    "span",
    {},
    input,
    button(label, () => input.click()),
  );
}

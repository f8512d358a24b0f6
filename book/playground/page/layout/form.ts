// The fields of the place that is selected.

import { button, html, labelled, row } from "../dom";
import type { Edit, Place } from "../protocol";
import { NOUNS } from "./shapes";

export function placeForm(place: Place, all: Place[], make: (edit: Edit) => void): HTMLElement[] {
  const { name, kind, keys } = place;
  const field = (label: string, value: string, toEdit: (text: string) => Edit): HTMLElement => {
    const input = html("input", { value, onchange: () => make(toEdit(input.value.trim())) });
    return labelled(label, input);
  };
  // What is no whole number is written as a text, so that the layout's reader says what is wrong with it.
  const number = (label: string, key: string): HTMLElement =>
    field(label, String(keys[key] ?? ""), (text) => {
      const value = /^-?\d{1,15}$/.test(text) ? Number(text) : text || null;
      return { edit: "set", name, key, value };
    });
  const excludes = field("Excludes", Array.isArray(keys.excludes) ? keys.excludes.join(", ") : "", (text) => {
    return { edit: "set", name, key: "excludes", value: text ? text.split(/[\s,]+/).filter(Boolean) : null };
  });
  const way = ({ name: to }: Place): HTMLElement => {
    const box = html("input", { type: "checkbox", checked: place.next.includes(to) });
    box.onchange = () => make({ edit: box.checked ? "link" : "unlink", name, to });
    return labelled(`to ${to}`, box);
  };
  const ways = all.filter((other) => other !== place && other.kind !== "queues").map(way);
  return [
    row(
      field("Name", name, (to) => ({ edit: "rename", name, to })),
      kind === "positions" ? number("Capacity", "capacity") : null,
      kind === "entrances" ? number("Offset (m)", "offset") : null,
      ...(kind === "queues" ? [] : [number("Travel (s)", "travel"), excludes]),
      button(`Remove this ${NOUNS[kind]}`, () => make({ edit: "remove", name })),
    ),
    ...(kind === "entrances" ? [] : [row("It leads", ...ways)]),
  ];
}

/** A new place is linked to the selected one: a position as a bay beside its ways on. */
export function adding(kind: Place["kind"], all: Place[], selected: Place | undefined): Edit[] {
  const nameOf = (number: number): string => `${kind.charAt(0).toUpperCase()}${number}`;
  let number = 1;
  while (all.some((place) => place.name === nameOf(number))) number++;
  const name = nameOf(number);
  const link = (from: string, to: string): Edit => ({ edit: "link", name: from, to });
  const edits: Edit[] = [{ edit: "add", kind, name }];
  if (kind === "entrances") {
    const offsets = all.filter((place) => place.kind === kind).map((place) => Number(place.keys.offset) || 0);
    if (offsets.length > 0) edits.push({ edit: "set", name, key: "offset", value: Math.max(...offsets) + 100 });
  }
  if (!selected) return edits;
  if (kind === "queues")
    return [...edits, ...(selected.kind === kind ? selected.next : [selected.name]).map((to) => link(name, to))];
  if (selected.kind === "entrances") return kind === "positions" ? [...edits, link(name, selected.name)] : edits;
  return [
    ...edits,
    link(selected.name, name),
    ...(kind === "positions" ? selected.next : []).map((to) => link(name, to)),
  ];
}

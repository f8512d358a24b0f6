import { readFileSync } from "node:fs";
import { expect, type Locator, type Page } from "@playwright/test";
import { ROOT, shell, test } from "./playground";

const COMMENTED = `# Surveyed in May.

[queues.Q] # from the apron
next = ["Lane"] # the only way

# Two fit here.
[positions.Lane]
capacity = 2 # or three small ones
next = ["E"]

[entrances.E]
`;

async function drag(page: Page, from: Locator, to: Locator | [number, number]): Promise<void> {
  await from.hover();
  await page.mouse.down();
  const box = await from.boundingBox();
  if (Array.isArray(to)) await page.mouse.move((box?.x ?? 0) + to[0], (box?.y ?? 0) + to[1], { steps: 3 });
  else await to.hover();
  await page.mouse.up();
}

test.beforeEach(async ({ playground }) => {
  await playground.open("#example=four");
  await playground.tab("Layout");
  await playground.field("layout as text").fill(COMMENTED);
  await expect(playground.button("position Lane")).toBeVisible();
});

test("a bay is drawn with the mouse, the comments survive, and the command reads the file", async ({
  playground,
  page,
}) => {
  await playground.button("Add position").click();
  await expect(playground.button("position P1")).toHaveClass(/wrong/);
  await expect(playground.root.locator(".cm-lintRange-error")).toBeVisible();
  await drag(page, playground.button("queue Q").locator(".port"), playground.button("position P1"));
  await expect.poll(() => playground.layout()).toContain('next = ["Lane", "P1"] # the only way');
  await drag(page, playground.button("position P1").locator(".port"), playground.button("entrance E"));
  await expect(playground.button("position P1")).not.toHaveClass(/wrong/);
  await drag(page, playground.button("position P1"), [160, 40]);
  await expect.poll(() => playground.layout()).toContain("# Drawn at");

  await playground.button("position Lane").click();
  for (const [label, text, written] of [
    ["Capacity", "3", "capacity = 3 # or three small ones"],
    ["Excludes", "heavy", 'excludes = ["heavy"]'],
    ["Name", "Long lane", '# Two fit here.\n[positions."Long lane"]'],
  ] as const) {
    await playground.field(label).fill(text);
    await playground.field(label).press("Enter");
    await expect.poll(() => playground.layout()).toContain(written);
  }
  const saved = await playground.saved("Save the layout");
  for (const comment of COMMENTED.match(/#.*/g) ?? []) expect(saved).toContain(comment);
  const script = await playground.copied("Copy as command");
  expect(script).toContain(saved);
  expect(shell(script)).toContain("total-delay: 300 against 480");
});

test("the keyboard adds, links, moves, removes and undoes", async ({ playground, page }) => {
  await playground.button("position Lane").focus();
  await playground.button("Add entrance").press("Enter");
  await expect.poll(() => playground.layout()).toContain("[entrances.E1]\noffset = 100");
  await playground.button("queue Q").focus();
  await playground.field("to E1").press("Space");
  await expect.poll(() => playground.layout()).toContain('next = ["Lane", "E1"]');
  await playground.button("entrance E1").press("ArrowRight");
  await expect.poll(() => playground.layout()).toContain("# Drawn at");
  await playground.button("entrance E1").press("Delete");
  await expect(playground.button("entrance E1")).toBeHidden();
  expect((await playground.layout()).split("\n# Drawn at")[0]).toBe(COMMENTED);
  for (let step = 0; step < 4; step++) await playground.button("Undo").press("Enter");
  expect(await playground.layout()).toBe(COMMENTED);
  expect(page.url()).toMatch(/playground.html$/);
});

test("a comment that is set off outlives the place below it", async ({ playground }) => {
  await playground.button("queue Q").press("Delete");
  await expect(playground.button("queue Q")).toBeHidden();
  expect(await playground.layout()).toContain("# Surveyed in May.");
});

test("each comment in a list stays with its entry", async ({ playground }) => {
  const layout = (next: string): string =>
    `[queues.Q]\nnext = [\n${next}]\n[entrances.A]\n[entrances.B]\n[entrances.C]\n`;
  await playground.field("layout as text").fill(layout('    "A", # on A\n    "B", # on B\n    "C", # on C\n'));
  await expect(playground.button("entrance C")).toBeVisible();
  await playground.button("queue Q").focus();
  await playground.field("to B").uncheck();
  await expect.poll(() => playground.layout()).toBe(layout('    "A", # on A\n    "C", # on C\n'));
  await playground.field("to B").check();
  await expect.poll(() => playground.layout()).toBe(layout('    "A", # on A\n    "C", # on C\n    "B",\n'));
});

test("a layout that starts from another is edited by its changes", async ({ playground }) => {
  await playground.field("layout as text").fill('from = "b"\n');
  await playground.button("position P1").press("Delete");
  await expect.poll(() => playground.layout()).toBe('from = "b"\nremove = ["P1"]\n');
  await playground.button("queue Q").focus();
  await playground.field("to P4").check();
  await expect.poll(() => playground.layout()).toContain('"P2", "P4"]');
  await playground.button("entrance E2").focus();
  await playground.field("Excludes").fill("");
  await playground.field("Excludes").press("Enter");
  await expect.poll(() => playground.layout()).toContain("excludes = []");
  await playground.solve();
});

test("an airport is drafted as by the command, and edited on its map", async ({ playground, page }) => {
  await playground.drop("apt.dat", readFileSync(`${ROOT}/examples/airport/apt.dat`));
  await playground.field("Runway end").selectOption("09");
  await playground.button("Draft the layout").click();
  const draft = shell("holdshort import airport examples/airport/apt.dat --runway 09");
  await expect.poll(() => playground.layout()).toBe(draft);
  const position = playground.root.locator("svg.map .positions .body").first();
  await drag(page, position, [40, 40]);
  await expect.poll(() => playground.layout()).not.toBe(draft);
  const apartFromLines = (text: string): string => text.replace(/^line = .*$/gm, "");
  expect(apartFromLines(await playground.layout())).toBe(apartFromLines(draft));
  for (const kind of ["queue", "position"]) {
    const count = await playground.root.locator(".place").count();
    await playground.button(`Add ${kind}`).click();
    await expect(playground.root.locator("svg.map .place")).toHaveCount(count + 1);
  }
  await playground.solve();
});

import { readdirSync, readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { expect } from "@playwright/test";
import { Playground, ROOT, shell, test } from "./playground";

const MARKUP = "<img src=x onerror=alert(1)>";
const LIST = `id,ready,wake,sid\n${MARKUP},0,M,$(exit 9)\nit's,0,M,</script>\n`;

test("a reload, a link and a command hold the case, and its text stays text", async ({ playground, page, context }) => {
  await playground.open();
  await playground.tab("Flights");
  await playground.field("flight list").fill(LIST);
  await playground.tab("Layout");
  await playground.field("layout as text").fill(`[queues."${MARKUP}"]\nnext = ["E"]\n[entrances.E]\n`);
  await page.reload();
  await playground.solved();
  await expect(page.frameLocator("#solver iframe").locator("body")).toContainText(MARKUP);
  expect(shell(await playground.copied("Copy as command"))).toContain("$(exit 9)");
  const link = await playground.copied("Copy link");

  await page.evaluate(() => localStorage.clear());
  const other = new Playground(await context.newPage());
  await other.open(new URL(link).hash);
  await other.tab("Layout");
  await expect(other.button(`queue ${MARKUP}`)).toBeVisible();
  await expect(other.field("flight list")).toHaveValue(LIST);
  await expect(other.root.locator("img[src=x]")).toHaveCount(0);
});

test("examples and broken links do not cost the user's case", async ({ playground, page }) => {
  await playground.open();
  await playground.tab("Flights");
  await playground.field("flight list").fill(LIST);
  await page.goto("playground.html#case=eJwrSS0u");
  await expect(playground.root.getByRole("alert")).toContainText("The link holds no case");
  for (const example of ["four", "starter"]) {
    await page.goto("about.html");
    await playground.open(`#example=${example}`);
  }
  await playground.field("Open").selectOption("1. flights.csv of 3 lines, on B");
  await expect(playground.field("flight list")).toHaveValue(LIST);
});

test("neither a second tab nor a generated list costs the user's case", async ({ playground, page, context }) => {
  const other = new Playground(await context.newPage());
  await other.open();
  await playground.open();
  await playground.tab("Flights");
  await playground.field("flight list").fill(LIST);
  await other.tab("Rules and solver");
  await other.field("Limit").fill("5");
  await expect(other.field("Open")).toContainText("of 3 lines");
  await page.reload();
  await playground.tab("Flights");
  await expect(playground.field("flight list")).toHaveValue(LIST);
  await playground.field("flight list").fill(`${LIST}C,9,M,1\n`);
  await playground.button("Generate").click();
  await expect(playground.field("Open")).toContainText("1. flights.csv of 4 lines");
});

test("each example that the book links to opens", async ({ playground, page }) => {
  const pages = readdirSync(`${ROOT}/book/src`).filter((name) => name.endsWith(".md"));
  const links = pages.flatMap((name) => readFileSync(`${ROOT}/book/src/${name}`, "utf8").match(/#example=\w+/g) ?? []);
  expect(links.length).toBeGreaterThan(7);
  for (const link of new Set(links)) {
    await page.goto("about.html");
    await playground.open(link);
    await expect(playground.root.getByRole("alert")).toBeEmpty();
    await expect(playground.results).toContainText(link.endsWith("disrupted") ? "proven impossible" : "under FCFS");
  }
});

test("nothing is wider than a phone", async ({ playground, page }) => {
  await page.setViewportSize({ width: 375, height: 700 });
  await playground.open("#example=airport");
  for (const tab of ["Plan", "Flights", "Layout", "Rules and solver"]) {
    await playground.tab(tab);
    expect(await playground.root.evaluate((root) => root.scrollWidth - root.clientWidth), tab).toBe(0);
  }
});

test("without its files, the page says how to add them", async ({ page }) => {
  await page.route("**/playground/main.js", (route) => route.abort());
  await page.goto("playground.html");
  await expect(page.locator("#solver")).toContainText("book/playground/build.sh");
});

test("it is under 2.5 MB compressed, with the notices of its libraries", () => {
  const files = readdirSync(`${ROOT}/book/book/playground`).map((name) =>
    readFileSync(`${ROOT}/book/book/playground/${name}`),
  );
  expect(files.reduce((sum, file) => sum + gzipSync(file).length, 0)).toBeLessThan(2_500_000);
  expect(readFileSync(`${ROOT}/book/book/playground/NOTICES.txt`, "utf8")).toMatch(/@codemirror\/view.*petgraph/s);
});

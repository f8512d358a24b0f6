// Prints the playground's times, beside those of the command on one thread.

import { expect } from "@playwright/test";
import { Playground, shell, test } from "../tests/playground";

const inOrder = (all: number[]): number[] => all.toSorted((a, b) => a - b);
const median = (all: number[]): number => inOrder(all)[all.length >> 1] ?? Number.NaN;
const spread = (all: number[]): string => `median ${median(all).toFixed(3)}, greatest ${Math.max(...all).toFixed(3)}`;

test("the first plan, with an empty cache", async ({ browser }) => {
  const seconds: number[] = [];
  for (let visit = 0; visit < 9; visit++) {
    const page = await browser.newPage();
    await page.goto("playground.html");
    const shown = await page.waitForFunction(() => document.querySelector("#solver iframe") && performance.now());
    seconds.push(Number(await shown.jsonValue()) / 1000);
    await new Playground(page).solved();
    await page.close();
  }
  console.log(`seconds to the first plan: ${spread(seconds)}`);
});

for (const flights of [20, 650]) {
  test(`${flights} flights on C`, async ({ playground }) => {
    test.slow();
    await playground.open();
    await playground.tab("Layout");
    await playground.field("Layout").selectOption("c");
    const [own, ratios, statuses]: [number[], number[], string[]] = [[], [], []];
    for (let seed = 101; seed <= (flights > 20 ? 105 : 120); seed++) {
      await playground.tab("Flights");
      await playground.field("flights").fill(`${flights}`);
      await playground.field("an hour").fill(flights > 20 ? "40" : "48");
      await playground.field("seed").fill(`${seed}`);
      await playground.button("Generate").click();
      await expect(playground.root).toContainText("Changed since this result");
      await playground.solve();
      await playground.tab("Plan");
      const script = (await playground.copied("Copy as command")).replace(
        "holdshort solve",
        "$& --format json --threads 1",
      );
      const [plan, command] = [JSON.parse(await playground.saved("Save as JSON")), JSON.parse(shell(script))];
      own.push(plan.stats.seconds);
      ratios.push(plan.stats.seconds / command.stats.seconds);
      statuses.push(plan.status);
    }
    const proven = statuses.filter((status) => status === "optimal").length;
    console.log(`${proven} of ${own.length} proven; seconds: ${spread(own)}; times the command's: ${spread(ratios)}`);
  });
}

import { expect } from "@playwright/test";
import { shell, test } from "./playground";

test("it opens with a solved example, on the plan's own page", async ({ playground, page }) => {
  await playground.open();
  await expect(playground.results).toContainText("proven optimal");
  await expect(page.frameLocator("#solver iframe").locator(".verdict")).toContainText("Proven optimal");
});

for (const [example, layout, solver] of [
  ["hour", "c", "auto"],
  ["hour", "holding-pad", "annealing"],
  ["hour", "b", "beam"],
  ["airport", null, "auto"],
  ["criterion", "c", "lns"],
  ["arrivals", "two-mixed", "auto"],
] as const) {
  test(`the copied command gives the same plan: ${example}, ${layout}, ${solver}`, async ({ playground }) => {
    await playground.open(`#example=${example}`);
    await playground.tab("Layout");
    if (layout) await playground.field("Layout").selectOption(layout);
    await playground.tab("Flights");
    if (example === "hour") {
      await playground.field("flights").fill("70");
      await playground.button("Generate").click();
      await expect(playground.root).toContainText("Flights that were read: 70.");
    }
    await playground.tab("Rules and solver");
    await playground.field("Solver").selectOption(solver);
    await playground.field("unit of the limit").selectOption("nodes");
    await playground.field("Limit").fill("400000");
    await playground.solve();
    await playground.tab("Plan");
    const script = (await playground.copied("Copy as command")).replace("holdshort solve", "$& --format json");
    const [own, command] = [JSON.parse(await playground.saved("Save as JSON")), JSON.parse(shell(script))];
    for (const key of ["status", "objective", "bound", "departures"]) expect(own[key], key).toEqual(command[key]);
  });
}

test("the values show while it runs, and Stop keeps the best plan", async ({ playground }) => {
  await playground.open();
  await playground.tab("Flights");
  await playground.field("flights").fill("300");
  await playground.field("an hour").fill("60");
  await playground.button("Generate").click();
  await expect(playground.root).toContainText("Flights that were read: 300.");
  await playground.tab("Layout");
  await playground.field("Layout").selectOption("holding-pad");
  await playground.tab("Rules and solver");
  await playground.field("Limit").fill("1000");
  await playground.button("Solve").click();
  await expect(playground.results).toContainText(/\d+ \(bound \d+\)searching/);
  const seen = Number(/(\d+) \(bound/.exec(await playground.results.innerText())?.[1]);
  await playground.button("Stop").click();
  await playground.solved();
  await playground.tab("Plan");
  const plan = JSON.parse(await playground.saved("Save as JSON"));
  expect([plan.status, plan.stats.stopped, plan.departures.length]).toEqual(["feasible", "interrupt", 300]);
  expect(plan.objective[0]).toBeLessThanOrEqual(seen);
});

test("a pinned result is set against the next, if the flights are the same", async ({ playground }) => {
  await playground.open("#example=four");
  await playground.button("Pin this result").click();
  await playground.tab("Layout");
  await playground.field("Layout").selectOption("single-file");
  await expect(playground.root).toContainText("Changed since this result: layout.");
  await playground.solve();
  await expect(playground.results).toContainText("layout. Now total-delay is 180 more. Both are proven optimal.");
  await playground.button("Pin this result").click();
  await playground.button("queue Q").press("ArrowRight");
  await playground.button("Add position").click();
  await expect(playground.button("position P1")).toBeVisible();
  await playground.solve();
  await expect(playground.results).toContainText("Now total-delay is 180 less.");
  expect(await playground.layout()).toContain(', changed"');
  await playground.field("Open").selectOption("hour");
  await expect(playground.results).toContainText("do not compare");
});

test("a change is given in the objective's unit", async ({ playground }) => {
  await playground.open("#example=criterion");
  await playground.button("Pin this result").click();
  await playground.tab("Layout");
  await playground.field("Layout").selectOption("open");
  await playground.solve();
  await expect(playground.results).toContainText("Now cost is 14300 passenger s less.");
});

test("four methods stand side by side", async ({ playground }) => {
  await playground.open("#example=four");
  await playground.button("Compare four methods").click();
  await expect(playground.results.locator("tbody tr")).toHaveText([
    /^FCFS480/,
    /^descent/,
    /^beam search300/,
    /^DP300proven/,
  ]);
  await playground.button("FCFS").click();
  await expect(playground.root).toContainText("The plan of FCFS.");
});

test("a crash of the worker leaves the page usable", async ({ playground, page }) => {
  await playground.open();
  for (const worker of page.workers()) {
    await worker.evaluate(() => {
      TextDecoder.prototype.decode = () => {
        throw new WebAssembly.RuntimeError("unreachable");
      };
    });
  }
  await playground.button("Solve").click();
  await expect(playground.root.getByRole("alert")).toContainText("The engine has crashed");
  await playground.solve();
  await expect(playground.results).toContainText("proven optimal");
});

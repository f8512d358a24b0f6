import { expect } from "@playwright/test";
import { shell, test } from "./playground";

test.beforeEach(async ({ playground }) => {
  await playground.open();
  await playground.tab("Flights");
});

test("the reader's advice is applied with a click", async ({ playground }) => {
  await playground.field("flight list").fill("id,ready,wake,sid,status\nA,08:00,M,1,ok\nB,08:01,M,2,cancelled\n");
  await expect(playground.root.getByRole("tab", { name: "Flights" })).toContainText("doubt");
  await playground.button("--drop cancelled").click();
  await expect(playground.root).toContainText("Flights that were read: 1.");
  expect(shell(await playground.copied("Copy as command"))).toContain("1 flight on layout B");
  await playground.field("flight list").fill("ready,wake,sid\n0,M,1\n");
  await expect(playground.field("How to read it"), "a new list is read afresh").toHaveValue("");
});

test("a bad cell is named with its line", async ({ playground }) => {
  await playground.field("flight list").fill("id,ready,wake,sid\nA,0,M,1\nB,soon,M,2\n");
  await expect(playground.root.locator(".notes .mistake")).toContainText(/soon.*flights.csv:3/s);
});

test("a workbook is read, kept and handed to the command", async ({ playground, page }) => {
  const cells = (row: string): string =>
    row.replace(/(\w+),?/g, '<table:table-cell office:value-type="string"><text:p>$1</text:p></table:table-cell>');
  const rows = ["id,ready,wake,sid", "A,0,H,x", "B,5,M,y"].map(
    (row) => `<table:table-row>${cells(row)}</table:table-row>`,
  );
  const members = {
    mimetype: "application/vnd.oasis.opendocument.spreadsheet",
    "META-INF/manifest.xml": "<manifest:manifest/>",
    "content.xml": `<office:spreadsheet><table:table table:name="day">${rows.join("")}</table:table></office:spreadsheet>`,
  };
  const zipping = `import base64, io, zipfile
file = io.BytesIO()
with zipfile.ZipFile(file, "w") as archive:
    for name, text in ${JSON.stringify(members)}.items(): archive.writestr(name, text)
print(base64.b64encode(file.getvalue()).decode())`;
  await playground.drop("day.ods", Buffer.from(shell(`python3 -c '${zipping}'`), "base64"));
  await expect(playground.root).toContainText("Flights that were read: 2.");
  await page.reload();
  await playground.solved();
  expect(shell(await playground.copied("Copy as command"))).toContain("2 flights on layout B");
});

test("a list that is too large is refused, and the last one stays", async ({ playground }) => {
  await playground.drop("year.csv", "0\n".repeat(800_000));
  await expect(playground.root.getByRole("alert")).toContainText("year.csv is too large");
  await expect(playground.field("flight list")).toHaveValue(/^id,/);
});

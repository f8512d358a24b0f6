// The playground as a user handles it, and the command to hold it against.

import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { test as base, expect, type Locator, type Page } from "@playwright/test";

export const ROOT = resolve(import.meta.dirname, "../../..");

export function shell(script: string): string {
  const env = { ...process.env, PATH: `${ROOT}/target/release:${process.env.PATH}` };
  return execFileSync("bash", ["-c", script], { cwd: ROOT, env, encoding: "utf8", stdio: "pipe" });
}

export class Playground {
  readonly root: Locator;
  readonly results: Locator;

  constructor(readonly page: Page) {
    this.root = page.locator("#solver");
    this.results = this.root.locator(".results");
  }

  async open(hash = ""): Promise<void> {
    await this.page.goto(`playground.html${hash}`);
    await this.solved();
  }

  async solved(): Promise<void> {
    await expect(this.results.locator(".verdict")).not.toBeEmpty();
    await expect(this.button("Stop")).toBeDisabled();
  }

  async solve(): Promise<void> {
    await this.button("Solve").click();
    await this.solved();
  }

  button(name: string): Locator {
    return this.root.getByRole("button", { name, exact: true });
  }

  field(name: string): Locator {
    return this.root.getByLabel(name, { exact: true });
  }

  tab(name: string): Promise<void> {
    return this.root.getByRole("tab", { name }).click();
  }

  async copied(button: string): Promise<string> {
    await this.button(button).click();
    await expect(this.root.getByRole("alert")).toContainText("is copied");
    return this.page.evaluate(() => navigator.clipboard.readText());
  }

  async saved(button: string): Promise<string> {
    const [download] = await Promise.all([this.page.waitForEvent("download"), this.button(button).click()]);
    return readFileSync(await download.path(), "utf8");
  }

  /** As it would be after a reload. */
  layout(): Promise<string> {
    return this.page.evaluate(() => JSON.parse(localStorage.getItem("holdshort-work") ?? "{}").layout ?? "");
  }

  /** On the panel that is shown. */
  async drop(name: string, content: string | Buffer): Promise<void> {
    const dataTransfer = await this.page.evaluateHandle(
      ([name = "", encoded = ""]) => {
        const transfer = new DataTransfer();
        transfer.items.add(new File([Uint8Array.from(atob(encoded), (byte) => byte.charCodeAt(0))], name));
        return transfer;
      },
      [name, Buffer.from(content).toString("base64")],
    );
    await this.root.getByRole("tabpanel").dispatchEvent("drop", { dataTransfer });
  }
}

/** No test may raise an error in the page, open a dialog, or reach another host. */
export const test = base.extend<{ playground: Playground }>({
  playground: async ({ page, baseURL }, use) => {
    const faults: string[] = [];
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("dialog", (dialog) => faults.push(dialog.message()));
    page.context().on("request", (request) => {
      if (/^https?:/.test(request.url()) && !request.url().startsWith(baseURL ?? "")) faults.push(request.url());
    });
    await use(new Playground(page));
    expect(faults).toEqual([]);
  },
});

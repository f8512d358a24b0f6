import { defineConfig } from "@playwright/test";

export default defineConfig({
  projects: ["tests", "benches"].map((name) => ({ name, testDir: name })),
  outputDir: "target/test-results",
  workers: 1,
  timeout: 60_000,
  expect: { timeout: 20_000 },
  reporter: "list",
  use: {
    baseURL: "http://localhost:4817/",
    launchOptions: { executablePath: process.env.CHROMIUM ?? "/usr/bin/chromium" },
    permissions: ["clipboard-read", "clipboard-write"],
    viewport: { width: 1500, height: 1100 },
  },
  webServer: { command: "sirv ../book --port 4817 --host localhost --quiet", port: 4817 },
});

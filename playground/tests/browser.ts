// Starts the server as a user would, and gives each test a fresh page of it.

import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { join } from "node:path";
import { after, test } from "node:test";

import { type BrowserContextOptions, chromium } from "playwright-core";

import { Playground } from "./playground.ts";

export const folder = join(import.meta.dirname, "..");

const server = spawn("bash", [join(folder, "serve"), "0"], {
  stdio: ["ignore", "pipe", "inherit"],
});
process.on("exit", () => server.kill());

export const origin = await new Promise<string>((resolve, reject) => {
  let said = "";
  server.stdout.on("data", (chunk: Buffer) => {
    said += chunk.toString();
    const address = /http:\/\/127\.0\.0\.1:\d+\//u.exec(said);
    if (address !== null) resolve(address[0]);
  });
  server.on("exit", () => reject(new Error(`the server ended:\n${said}`)));
});

const browser = await chromium.launch({ executablePath: process.env["CHROMIUM"] });
after(async () => {
  await browser.close();
  server.kill();
});

/** A test that also fails if the page throws, breaks its policy, opens a dialog or asks another host. */
export function onPage(
  name: string,
  body: (playground: Playground) => Promise<void>,
  options: BrowserContextOptions = {},
): void {
  void test(name, async () => {
    const context = await browser.newContext({
      viewport: { width: 1280, height: 900 },
      permissions: ["clipboard-read", "clipboard-write"],
      ...options,
    });
    const faults: string[] = [];
    context.on("weberror", (error) => faults.push(error.error().message));
    context.on("console", (line) => line.type() === "error" && faults.push(line.text()));
    context.on("request", (sent) => sent.url().startsWith(origin) || faults.push(sent.url()));
    context.on("dialog", (dialog) => {
      faults.push(`a dialog: ${dialog.message()}`);
      void dialog.dismiss();
    });
    try {
      await body(new Playground(await context.newPage(), origin));
      assert.deepEqual(faults, []);
    } finally {
      await context.close();
    }
  });
}

// What a person does with the page, and sees on it.

import assert from "node:assert/strict";
import { setTimeout as pause } from "node:timers/promises";
import { deflateSync } from "node:zlib";

import type { Page } from "playwright-core";

import type { Draft, Trial } from "../generated/engine.js";

/** No test is about time. This only keeps a broken page from hanging the run. */
const PATIENCE_MS = 120_000;

export async function eventually(check: () => Promise<void>): Promise<void> {
  for (const deadline = Date.now() + PATIENCE_MS; ; await pause(25)) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() > deadline) throw error;
    }
  }
}

export function fragment(value: unknown): string {
  return `#1.${deflateSync(JSON.stringify(value)).toString("base64url")}`;
}

export class Playground {
  readonly page: Page;
  readonly origin: string;

  constructor(page: Page, origin: string) {
    this.page = page;
    this.origin = origin;
    page.setDefaultTimeout(PATIENCE_MS);
  }

  /** Loads the page afresh. */
  async visit(address = this.origin): Promise<void> {
    await this.page.goto("about:blank");
    await this.page.goto(address);
    await this.settled();
  }

  async open(draft: Partial<Draft>, trial: Partial<Trial> = {}): Promise<void> {
    const sheet = {
      draft: { notation: "murex", text: "", files: [], ...draft },
      trial: { text: "", mode: "whole", lineEnd: "lf", ...trial },
    };
    await this.visit(this.origin + fragment(sheet));
  }

  async settled(): Promise<void> {
    await this.page.locator("body[data-progress=idle]").waitFor();
  }

  /** Replaces an editor's text. */
  async write(editor: "Grammar" | "Input", text: string): Promise<void> {
    await this.page.getByRole("textbox", { name: editor }).focus();
    await this.page.keyboard.press("ControlOrMeta+a");
    await (text === ""
      ? this.page.keyboard.press("Backspace")
      : this.page.keyboard.insertText(text));
  }

  /** The same by way of the clipboard, which leaves nothing on the browser's own stack of undos. */
  async paste(editor: "Grammar" | "Input", text: string): Promise<void> {
    const box = this.page.getByRole("textbox", { name: editor });
    await box.press("ControlOrMeta+a");
    await box.evaluate((element, pasted) => {
      const clipboardData = new DataTransfer();
      clipboardData.setData("text/plain", pasted);
      element.dispatchEvent(new ClipboardEvent("paste", { clipboardData, cancelable: true }));
    }, text);
  }

  async choose(label: string, option: string): Promise<void> {
    await this.page.getByRole("combobox", { name: label }).selectOption({ label: option });
  }

  async example(name: string): Promise<void> {
    const steps = () => this.page.evaluate(() => history.length);
    const before = await steps();
    await this.choose("Examples", name);
    await eventually(async () => assert.ok((await steps()) > before));
    await this.settled();
  }

  async examples(): Promise<string[]> {
    return this.texts("#examples option:not([hidden])");
  }

  async press(button: string): Promise<void> {
    await this.page.getByRole("button", { name: button, exact: true }).click();
  }

  async view(name: string): Promise<void> {
    await this.page.getByRole("tab", { name }).click();
  }

  async copied(button: string): Promise<string> {
    await this.page.evaluate(() => navigator.clipboard.writeText(""));
    await this.press(button);
    const read = () => this.page.evaluate(() => navigator.clipboard.readText());
    await eventually(async () => assert.notEqual(await read(), ""));
    return read();
  }

  async drop(selector: string, files: Record<string, string | Buffer>): Promise<void> {
    const encoded = Object.entries(files).map(([name, content]) => ({
      name,
      base64: Buffer.from(content).toString("base64"),
    }));
    const dataTransfer = await this.page.evaluateHandle((all) => {
      const transfer = new DataTransfer();
      for (const { name, base64 } of all) {
        transfer.items.add(new File([Uint8Array.fromBase64(base64)], name));
      }
      return transfer;
    }, encoded);
    await this.page.dispatchEvent(selector, "dragover", { dataTransfer });
    await this.page.dispatchEvent(selector, "drop", { dataTransfer });
  }

  texts(selector: string): Promise<string[]> {
    return this.page.locator(selector).allTextContents();
  }

  /** Waits until the elements have exactly these texts, or until their texts match. */
  async shows(selector: string, expected: string[] | RegExp): Promise<void> {
    await eventually(async () => {
      const texts = await this.texts(selector);
      if (expected instanceof RegExp) assert.match(texts.join("\n"), expected);
      else assert.deepEqual(texts, expected);
    });
  }

  /** The rows of the tree that are in sight, each as its level, its rule and its text. */
  tree(): Promise<string[]> {
    return this.page.getByRole("treeitem").evaluateAll((rows) =>
      rows.map((row) => {
        const parts = [...row.querySelectorAll(".name, .text")].map((part) => part.textContent);
        return [row.ariaLevel, ...parts].join(" ");
      }),
    );
  }

  async showsTree(expected: string[]): Promise<void> {
    await eventually(async () => assert.deepEqual(await this.tree(), expected));
  }
}

// The page without a pointer.

import assert from "node:assert/strict";

import { onPage } from "./browser.ts";
import type { Playground } from "./playground.ts";

async function keys(it: Playground, ...names: string[]): Promise<void> {
  for (const name of names) await it.page.keyboard.press(name);
}

function focused(it: Playground): Promise<string | undefined> {
  return it.page.evaluate(() => {
    const element = document.activeElement;
    return element?.ariaLabel ?? element?.textContent.trim();
  });
}

onPage("Tab reaches every control, and no editor traps it", async (it) => {
  await it.visit();
  const header = ["Examples", "Open file", "Copy as Rust", "Copy link"];
  const panes = ["Notation", "Start rule", "Grammar", "Mode", "Line ends", "Input", "Tree", "Tree"];
  for (const name of [...header, ...panes]) {
    await keys(it, "Tab");
    assert.equal(await focused(it), name);
  }
});

onPage("the arrows walk the tree, and light up each node", async (it) => {
  await it.open({ text: "s = pair pair; pair = n n; n = '0'..='9';" }, { text: "1234" });
  await it.page.getByRole("textbox", { name: "Input" }).focus();
  await keys(it, "Tab", "Tab");
  for (const [pressed, lit] of [
    [[], "1234"],
    [["ArrowDown", "ArrowRight"], "1"],
    [["ArrowLeft"], "12"],
    [["ArrowLeft", "ArrowDown"], "34"],
    [["End"], "4"],
  ] as const) {
    await keys(it, ...pressed);
    await it.shows("#input .lit", [lit]);
  }
  await it.showsTree(["1 s 1234", "2 pair 12", "2 pair 34", "3 n 3", "3 n 4"]);
  await keys(it, "Enter", "9");
  await it.shows("#input .cm-line", ["1239"]);
});

onPage("the arrows change the view, and Enter follows a name or takes a sample", async (it) => {
  await it.open({ text: "s = n n; n = '7';" });
  await it.page.getByRole("tab", { name: "Tree" }).focus();
  await keys(it, "ArrowRight");
  await it.shows(".rule:visible h2 a", ["s", "n"]);
  await keys(it, "Tab", "Tab", "Tab", "Enter");
  assert.equal(await it.page.evaluate(() => document.activeElement?.id), "rule-n");
  await it.page.getByRole("tab", { name: "Diagrams" }).focus();
  await keys(it, "ArrowRight");
  await it.shows(".sample:visible", ["77"]);
  await keys(it, "Tab", "Tab", "Enter");
  await it.shows("#verdict strong", ["Accepted"]);
});

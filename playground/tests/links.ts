// The address that holds a grammar and its input.

import assert from "node:assert/strict";
import { inflateSync } from "node:zlib";

import { onPage } from "./browser.ts";
import { eventually, fragment } from "./playground.ts";

onPage("a link holds everything in its fragment", async (it) => {
  const files = [{ name: "é.abnf", text: "word = 1*ALPHA" }];
  await it.open({ files });
  await it.choose("Notation", "ABNF");
  await it.write("Grammar", "all = *line ; 😀\nline = word CRLF");
  await it.choose("Start rule", "line");
  await it.choose("Mode", "Search in it");
  await it.choose("Line ends", "CRLF line ends");
  await it.write("Input", "😀 ab\n#%");
  const link = await it.copied("Copy link");
  const [base, packed = ""] = link.split("#1.");
  assert.equal(base, it.origin);
  assert.deepEqual(JSON.parse(inflateSync(Buffer.from(packed, "base64url")).toString()), {
    draft: { notation: "abnf", start: "line", text: "all = *line ; 😀\nline = word CRLF", files },
    trial: { text: "😀 ab\n#%", mode: "search", lineEnd: "crlf" },
  });
  await it.visit(link);
  await it.showsTree(["1 match ab↵", "2 line ab↵", "3 word ab"]);
});

onPage("a reload loses nothing", async (it) => {
  await it.visit();
  await it.write("Input", "7 ^ 7");
  await eventually(async () => assert.notEqual(await it.page.evaluate(() => location.hash), ""));
  await it.page.reload();
  await it.shows("#input .cm-line", ["7 ^ 7"]);
});

onPage("a damaged link is said to be, and stays in the address", async (it) => {
  const draft = { notation: "murex", text: "'a'", files: [] };
  const trial = { text: "a", mode: "whole", lineEnd: "lf" };
  const twice = [
    { name: "a", text: "" },
    { name: "a", text: "" },
  ];
  for (const damaged of [
    fragment({ draft, trial }).slice(0, -3),
    "#1.%%",
    "#other",
    fragment({ draft: { ...draft, notation: "peg" }, trial }),
    fragment({ draft: { ...draft, files: twice }, trial }),
    fragment({ draft, trial: { ...trial, text: "a".repeat(40 << 20) } }),
  ]) {
    await it.visit(it.origin + damaged);
    await it.shows("#notice", /damaged or cut short/u);
    await it.shows("#verdict strong", ["Accepted"]);
    assert.equal(it.page.url(), it.origin + damaged);
  }
});

onPage("without a clipboard, the text is there to copy by hand", async (it) => {
  await it.page.addInitScript("delete Navigator.prototype.clipboard");
  await it.open({ text: "dye = 'd';" });
  await it.press("Copy as Rust");
  assert.match(await it.page.getByRole("dialog").getByRole("textbox").inputValue(), /dye = 'd';/u);
});

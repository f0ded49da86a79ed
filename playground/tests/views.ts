// The tree, the diagrams, the samples and the tables.

import assert from "node:assert/strict";

import { onPage } from "./browser.ts";
import { eventually } from "./playground.ts";

onPage("pointing at a node lights up its text", async (it) => {
  const grammar = "pair = word gap '\\r' '\\n' word; word = ['😀' | 'é' | 'a'..='z']+; gap = ' '*;";
  await it.open({ text: grammar }, { text: "😀a\néb", lineEnd: "crlf" });
  await it.showsTree(["1 pair 😀a↵éb", "2 word 😀a", "2 gap ", "2 word éb"]);
  const rows = it.page.getByRole("treeitem");
  for (const [row, lit] of [
    [3, ["éb"]],
    [1, ["😀a"]],
    [0, ["😀a", "éb"]],
    [2, []],
  ] as const) {
    await rows.nth(row).hover();
    await it.shows("#input .lit", [...lit]);
  }
  await it.shows("#input .lit-empty", [""]);
  await it.page.hover("h1");
  await it.shows("#input .lit, #input .lit-empty", []);
  await rows.first().locator(".twist").click();
  await it.showsTree(["1 pair 😀a↵éb"]);
});

onPage("a node of bytes lights up the whole character that it is in", async (it) => {
  await it.open({ notation: "abnf", text: "all = *byte\nbyte = OCTET" }, { text: "aé" });
  await it.showsTree(["1 all aé", "2 byte a", "2 byte é", "2 byte é"]);
});

onPage("the diagrams follow the grammar, and their names lead to their rules", async (it) => {
  const rules = Array.from({ length: 30 }, (_, n) => `r${n} = 'x' r${n + 1}?;`).join("\n");
  await it.open({ text: `${rules}\nr30 = "end" r0?; _spare = 'y';` });
  await it.view("Diagrams");
  await it.shows("#rule-r30 svg text", ['"end"', "r0"]);
  const address = it.page.url();
  await it.page.click("#rule-r30 svg a");
  assert.equal(await it.page.evaluate(() => document.activeElement?.id), "rule-r0");
  assert.ok((await it.page.locator("#diagrams").evaluate((panel) => panel.scrollTop)) < 100);
  assert.equal(it.page.url(), address);

  await it.shows("#rule-_spare", []);
  await it.page.getByRole("checkbox").check();
  await it.shows("#rule-_spare svg text", ["'y'"]);
  await it.page.getByRole("checkbox").uncheck();
  await it.write("Grammar", "a = gone; b = 'b';");
  await it.shows("#diagram-list :is(.note, h2 a)", /all its rules are drawn.\na\nb$/u);
  await it.write("Grammar", "one = '1'{2,3};");
  await it.shows("#diagrams svg text", ["2 to 3", "'1'"]);
  await it.page.keyboard.type("(");
  await it.shows("#diagram-list.stale svg text", ["2 to 3", "'1'"]);
});

onPage("the samples are sentences, and one becomes the input", async (it) => {
  await it.visit();
  await it.example("A protocol in ABNF");
  await it.view("Samples");
  await it.shows(".sample", /^(ship [a-z][a-z-]* [a-z]{2}\\r\\n.*end\\r\\n\n?){12}$/iu);
  const before = await it.texts(".sample");
  await it.press("Other samples");
  await eventually(async () => assert.notDeepEqual(await it.texts(".sample"), before));
  await it.choose("Line ends", "LF line ends");
  for (const sample of await it.page.locator(".sample").all()) {
    await sample.click();
    await it.settled();
    const lines = await it.texts("#input .cm-line");
    assert.equal(lines.join("\\r\\n").replaceAll("\t", "\\t"), await sample.textContent());
    assert.deepEqual(await it.texts("#verdict strong"), ["Accepted"]);
  }
  await it.write("Grammar", "none = %x41 none");
  await it.shows("#sample-list", /no sentence at all/u);
  await it.write("Grammar", "byte = %xFF");
  await it.shows(".sample:disabled", ["\\xFF"]);
});

onPage("it says whether the grammar is deterministic, and why not", async (it) => {
  await it.open({ text: "p = '(' p ')' | 'x';" });
  await it.shows("#report", /^deterministic every input takes linear time to check$/u);
  await it.write("Grammar", "p = 'a' p 'a' | 'b' p 'b' | 'a' | 'b';");
  await it.shows(
    "#report",
    /^not deterministic.*Why: a conflict: on "[ab]+", one stack cannot follow p$/u,
  );
  await it.view("Tables");
  await it.shows("#tables:visible dd", /\d+ states/u);
});

onPage(
  "nothing sticks out of a phone's screen",
  async (it) => {
    await it.visit();
    await it.example("A whole Internet-Draft");
    for (const view of ["Tree", "Diagrams", "Samples", "Tables"]) {
      await it.view(view);
      await it.settled();
      const edges = await it.page
        .locator("html, .pane, header :is(button, select), .bar > *")
        .evaluateAll((all) => all.map((one) => one.getBoundingClientRect().left + one.scrollWidth));
      assert.ok(Math.max(...edges) <= 360, view);
    }
  },
  { viewport: { width: 360, height: 740 }, isMobile: true, hasTouch: true },
);

// Markup stays text, wherever it comes in. The page's policy is off, so it cannot hide a mistake.

import assert from "node:assert/strict";

import { onPage } from "./browser.ts";
import type { Playground } from "./playground.ts";

const MARKUP = "</svg></pre><script>alert(1)</script><img src=x onerror=alert(2)>";
const AS_TEXT = new RegExp(MARKUP.slice(0, 37).replaceAll(/[()]/gu, "\\$&"), "u");

function unguarded(name: string, body: (it: Playground) => Promise<void>): void {
  const checked = async (it: Playground) => {
    await body(it);
    for (const view of ["Tree", "Diagrams", "Samples", "Tables"]) {
      await it.view(view);
      await it.settled();
    }
    assert.equal(await it.page.locator("body script, img[src=x], [onerror], [onclick]").count(), 0);
  };
  onPage(name, checked, { bypassCSP: true });
}

unguarded("markup in a grammar stays text", async (it) => {
  await it.open({});
  await it.write("Grammar", `include "${MARKUP}";`);
  await it.shows("#report", AS_TEXT);
  await it.page.hover("#grammar .cm-lintRange-error");
  await it.shows(".cm-tooltip", AS_TEXT);
  await it.choose("Notation", "W3C EBNF");
  await it.write("Grammar", `<script> ::= '${MARKUP}' <" onclick="a>?\n<" onclick="a> ::= 'x'`);
  await it.shows("#start option", ["Default start", '" onclick="a', "script"]);
  await it.view("Diagrams");
  await it.shows("#rule-script svg text", AS_TEXT);
  await it.shows("#rule-script pre", AS_TEXT);
  await it.view("Samples");
  await it.shows(".sample", AS_TEXT);
});

unguarded("markup in an input stays text", async (it) => {
  await it.open({ text: "all = _*;" });
  await it.write("Input", MARKUP);
  await it.showsTree([`1 all ${MARKUP}`]);
  await it.write("Grammar", `"!" | "${MARKUP.slice(0, 37)}"`);
  await it.write("Input", "?");
  await it.shows("#verdict", AS_TEXT);
});

unguarded("markup in a file's name stays text", async (it) => {
  await it.visit();
  const name = `"${MARKUP}\\.abnf`;
  await it.drop("main", { [name]: "a = b" });
  await it.shows("#files .name", ["main", name]);
  await it.shows("#notice", AS_TEXT);
  await it.shows("#report .link", [`${name}:1`]);
  await it.drop("main", { [name]: 'a = "b"' });
  await it.shows("#tables", AS_TEXT);
  await it.shows("#rule-a small", /<img src=x/u);
});

unguarded("markup in a link stays text", async (it) => {
  const files = [{ name: MARKUP, text: `; ${MARKUP}` }];
  await it.open({ text: `a = "${MARKUP}";`, files, start: MARKUP }, { text: MARKUP });
  await it.shows("#start :checked", [MARKUP]);
  await it.shows("#files .name", ["main", MARKUP]);
  await it.shows("#report", AS_TEXT);
  await it.choose("Start rule", "Default start");
  await it.showsTree([`1 a ${MARKUP}`]);
  await it.visit(`${it.origin}#${MARKUP}`);
  await it.shows("#notice", /damaged/u);
});

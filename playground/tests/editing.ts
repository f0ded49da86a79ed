// The two editors, and the verdict as one types.

import assert from "node:assert/strict";

import { onPage } from "./browser.ts";

const FAULT = "#input .cm-lintRange-error";
const MISTAKE = "#grammar .cm-lintRange-error";

onPage("every example compiles cleanly and takes its input", async (it) => {
  await it.visit();
  const names = await it.examples();
  assert.ok(names.length >= 5);
  for (const name of names.toReversed()) {
    await it.example(name);
    await it.shows("#verdict strong", /^(Accepted|\d+ matches)$/u);
    assert.deepEqual(await it.texts(".problem"), [], name);
    assert.notDeepEqual(await it.tree(), [], name);
  }
});

onPage("the verdict at each key is that of the browser's own JSON parser", async (it) => {
  await it.visit();
  await it.example("JSON");
  const verdicts = new Set<string>();
  for (const text of ["-12.5e+3 0", '[true,{"é":"\\u00e9"}] ]', '"😀" x']) {
    await it.write("Input", "");
    let typed = "";
    for (const key of text) {
      typed += key;
      await it.page.keyboard.type(key);
      await it.shows("#input .cm-line", [typed]);
      await it.settled();
      let expected = "Accepted";
      try {
        JSON.parse(typed);
      } catch {
        expected = "Rejected";
      }
      assert.deepEqual(await it.texts("#verdict strong"), [expected], typed);
      verdicts.add(expected);
    }
  }
  assert.equal(verdicts.size, 2);
});

onPage("a fault is marked in place and told in the grammar's words", async (it) => {
  await it.open({
    text: "list = '[' item (',' item)* ']'; item = list | word; word = ['😀' | 'é' | '\\n']+;",
  });
  await it.write("Input", "[😀\n😀é,[ü]]");
  await it.shows(FAULT, ["ü"]);
  await it.shows(
    "#verdict",
    /line 2, column 5 unexpected 'ü'expected item.*in the list that begins at line 2, column 4/u,
  );
  await it.page.hover(FAULT);
  await it.shows(".cm-tooltip", /unexpected 'ü', expected `item`/u);
  await it.write("Input", "[é");
  await it.shows("#verdict", /unexpected end of input/u);
  await it.shows("#input .cm-lintPoint-error", [""]);
  await it.page.keyboard.type("]");
  await it.shows("#verdict strong", ["Accepted"]);
  await it.shows("#input .cm-lintPoint, #input .cm-lintRange", []);
});

for (const [notation, broken, mistake, said, mended] of [
  [
    "murex",
    "// é😀\na = 'x' bb;\nb = 'y';",
    "bb",
    /line 2 unknown name bb/u,
    "a = 'x' b; b = 'y';",
  ],
  ["ABNF", '; é😀\na = "x" b*\nb = "y"', "*", /line 2/u, 'a = "x" b\nb = "y"'],
  ["W3C EBNF", "/* é😀 */\na ::= 'x' [z-a]", "[z-a]", /line 2/u, "a ::= 'x' [y-z]"],
] as const) {
  onPage(`an error in ${notation} is marked in place`, async (it) => {
    await it.open({}, { text: "xy" });
    await it.choose("Notation", notation);
    await it.write("Grammar", broken);
    await it.shows(MISTAKE, [mistake]);
    await it.shows("#report .problem.error", said);
    await it.shows("#verdict strong", ["No verdict"]);
    assert.ok(await it.page.getByRole("button", { name: "Copy as Rust" }).isDisabled());
    await it.press("line 2");
    assert.equal(await it.page.evaluate(() => getSelection()?.toString()), mistake);
    await it.write("Grammar", mended);
    await it.shows("#verdict strong", ["Accepted"]);
    await it.shows(MISTAKE, []);
  });
}

onPage("a warning is marked, and stops nothing", async (it) => {
  await it.open({ text: "a = 'a'; spare = 'b';" }, { text: "a" });
  await it.shows("#grammar .cm-lintRange-warning", ["spare"]);
  await it.shows("#verdict strong", ["Accepted"]);
});

onPage("a grammar in another notation gets an offer", async (it) => {
  await it.open({ text: 'pair = 2DIGIT ":" 2DIGIT' }, { text: "12:30" });
  await it.press("Read it as ABNF");
  await it.shows("#verdict strong", ["Accepted"]);
});

onPage("any rule can be the start", async (it) => {
  await it.open(
    { notation: "abnf", text: 'time = two-digits ":" two-digits\ntwo-digits = 2DIGIT' },
    { text: "12" },
  );
  await it.shows("#start option", ["Default start", "time", "two-digits"]);
  await it.shows("#verdict strong", ["Rejected"]);
  await it.choose("Start rule", "two-digits");
  await it.showsTree(["1 two-digits 12"]);
  await it.write("Grammar", "other = DIGIT");
  await it.shows("#report .problem.error", /two-digits/u);
  await it.choose("Start rule", "Default start");
  await it.shows("#verdict strong", ["Rejected"]);
});

onPage("a search marks what a regular expression finds", async (it) => {
  const text = "😀 at 9:41, é 12:30:5 and 123:456";
  await it.open({ text: "time = n ':' n; n = ('0'..='9'){1,2};" }, { text });
  await it.choose("Mode", "Search in it");
  await it.shows(
    "#input .match",
    [...text.matchAll(/\d\d?:\d\d?/gu)].map(([found]) => found),
  );
  await it.shows("#verdict strong", ["3 matches"]);
  assert.deepEqual((await it.tree()).slice(0, 4), [
    "1 match 9:41",
    "2 time 9:41",
    "3 n 9",
    "3 n 41",
  ]);
  await it.write("Input", "never");
  await it.shows("#verdict strong", ["No match"]);
});

onPage("line ends that are in the way can be mended with one press", async (it) => {
  await it.open(
    { notation: "abnf", text: "lines = 1*(word CRLF)\nword = 1*ALPHA" },
    { text: "ab\ncd" },
  );
  await it.press("Use CRLF line ends");
  await it.press("Add a final line end");
  await it.showsTree(["1 lines ab↵cd↵", "2 word ab", "2 word cd"]);
  await it.write("Grammar", "lines = 1*ALPHA LF 1*ALPHA");
  await it.press("Use LF line ends");
  await it.press("Remove the final line end");
  await it.shows("#verdict strong", ["Accepted"]);
});

onPage("a pasted CRLF is one line end", async (it) => {
  await it.open({ text: '"a\\r\\nb"' }, { lineEnd: "crlf" });
  await it.paste("Input", "a\r\nb");
  await it.shows("#verdict strong", ["Accepted"]);
});

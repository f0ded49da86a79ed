// "Copy as Rust": rustc compiles what is copied, and the macro's trees are the page's.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { copyFileSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";

import type { Draft } from "../generated/engine.js";
import { folder, onPage } from "./browser.ts";

const checkout = join(folder, "..");
const crate = join(folder, "target", "copied");
const TURN = "\u202E";

/** Grammars that would break out of a careless copy, or that rustc would refuse. Each takes its text. */
const AWKWARD: [Partial<Draft>, string][] = [
  [{ notation: "abnf", text: 'a = DQUOTE "#" "##" ; "###); }; compile_error!("out");' }, '"###'],
  [{ notation: "abnf", text: `a = "x" ; "${"#".repeat(300)} ${TURN}` }, "x"],
  [{ notation: "abnf", text: 'a = "y" b-c\nb-c = "z"', start: "b-c" }, "z"],
  [{ notation: "ebnf", text: "a ::= <1 + b>\n<1 + b> ::= '\\'", start: "1 + b" }, "\\"],
  [{ text: `a = b"x" d'y'; d = 'd'; // }; ${TURN}` }, "xdy"],
  [{ text: `a\u00A0= '${TURN}' r#"${TURN}\\"# "one\n  two";\u200B` }, `${TURN}${TURN}\\one\n  two`],
  [{ text: "a = 'a' b; b = ';'; a a // the start", start: "b" }, ";"],
  [
    { text: "#![skip([' '])] hue hue", files: [{ name: 'h"ue.abnf', text: 'hue = "red"' }] },
    "red red",
  ],
];

const OUTLINE = `
fn outline(nodes: murex::Children, level: usize) {
    for node in nodes {
        println!("{level} {}", node.name());
        outline(node.children(), level + 1);
    }
}
`;

onPage(
  "what is copied as Rust compiles, and gives the trees that the page shows",
  async (it) => {
    rmSync(crate, { recursive: true, force: true });
    mkdirSync(join(crate, "src"), { recursive: true });
    const [modules, calls, shown]: [string[], string[], string[]] = [[], [], []];
    const copy = async (input: string, isSearch: boolean) => {
      const name = `case${modules.length}`;
      modules.push(`mod ${name} {\n${await it.copied("Copy as Rust")}}`);
      const bytes = `&[${Buffer.from(input).join(", ")}u8]`;
      calls.push(
        isSearch
          ? `for tree in ${name}::GRAMMAR.find_iter(${bytes}) { println!("1 match"); outline(tree.unwrap().children(), 2); }`
          : `outline(${name}::GRAMMAR.parse(${bytes}).unwrap().children(), 1);`,
      );
      const rows = it.page.getByRole("treeitem");
      assert.ok((await rows.count()) > 0, input);
      shown.push(
        ...(await rows.evaluateAll((all) =>
          all.map((row) => `${row.ariaLevel} ${row.querySelector(".name")?.textContent}`),
        )),
      );
    };

    await it.visit();
    for (const name of (await it.examples()).toReversed()) {
      await it.example(name);
      const lineEnd = (await it.page.inputValue("#line-end")) === "crlf" ? "\r\n" : "\n";
      const input = (await it.texts("#input .cm-line")).join(lineEnd);
      await copy(input, (await it.page.inputValue("#mode")) === "search");
    }
    for (const [draft, text] of AWKWARD) {
      await it.open(draft, { text });
      await copy(text, false);
      for (const file of draft.files ?? []) writeFileSync(join(crate, file.name), file.text);
    }

    for (const name of ["draft-dye-order.txt", "recipe.abnf"]) {
      copyFileSync(join(checkout, "examples", name), join(crate, name));
    }
    copyFileSync(join(checkout, "Cargo.lock"), join(crate, "Cargo.lock"));
    const manifest = `package = { name = "copied", edition = "2024" }
      workspace = {}
      profile.dev.debug = false
      dependencies.murex.path = "../../.."`;
    writeFileSync(join(crate, "Cargo.toml"), manifest);
    writeFileSync(
      join(crate, "src", "main.rs"),
      [...modules, OUTLINE, "fn main() {", ...calls, "}"].join("\n"),
    );
    const printed = execFileSync("cargo", ["run", "--quiet", "--target-dir", ".."], {
      cwd: crate,
      encoding: "utf8",
      stdio: "pipe",
    });
    assert.deepEqual(printed.trimEnd().split("\n"), shown);
  },
  // Tall enough for every row of each tree.
  { viewport: { width: 1280, height: 3000 } },
);

onPage("the manual shows what is copied", async (it) => {
  const text = 'time = two-digits ":" two-digits\ntwo-digits = 2DIGIT';
  await it.open({ notation: "abnf", text, start: "two-digits" });
  const manual = readFileSync(join(checkout, "docs", "playground.md"), "utf8");
  assert.equal(await it.copied("Copy as Rust"), /```rust\n([^`]*)```/u.exec(manual)?.[1]);
});

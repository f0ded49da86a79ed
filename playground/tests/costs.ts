// Costly grammars and inputs, memory, and the size of the download.

import assert from "node:assert/strict";
import { readFileSync, readdirSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { gzipSync } from "node:zlib";

import { folder, onPage } from "./browser.ts";
import { type Playground, eventually } from "./playground.ts";

/** Cubic on a run of `a`. */
const COSTLY = "s = s s s 'b'? | 'a' s 'a' | s 'a' s 'c'? | 'a';";
const RUN = "a".repeat(20_001);
/** `MUREX_EDITS` asks for a longer session. */
const EDITS = Number(process.env["MUREX_EDITS"] ?? 90);

/** Does `script` in the page as soon as work can be cancelled, so that no test races with the work. */
async function whenCancellable(it: Playground, script: string): Promise<void> {
  await it.page.evaluate(`new MutationObserver((_, observer) => {
    const cancel = document.querySelector("#activity button");
    if (cancel?.textContent !== "Cancel") return;
    observer.disconnect();
    ${script}
  }).observe(document.querySelector("#activity"), { childList: true })`);
}

for (const [way, script] of [
  ["its button", "cancel.click()"],
  [
    "Escape",
    "document.activeElement.dispatchEvent(new KeyboardEvent('keydown', { key: 'Escape', bubbles: true }))",
  ],
] as const) {
  onPage(`a costly input is cancelled by ${way}, and the page goes on`, async (it) => {
    await it.open({ text: COSTLY });
    await whenCancellable(it, script);
    await it.write("Input", RUN);
    await it.shows("#activity", /^Cancelled/u);
    await eventually(async () => assert.equal(await Promise.resolve(it.page.workers().length), 0));
    await it.write("Input", "aaa");
    await it.shows("#verdict strong", ["Accepted"]);
    await it.shows("#activity", [""]);
  });
}

onPage("one can type while a costly input runs, and the newer input wins", async (it) => {
  await it.open({ text: COSTLY });
  await whenCancellable(it, "window.typed = document.execCommand('insertText', false, 'c')");
  await it.write("Input", RUN);
  await eventually(async () => assert.equal(await it.page.evaluate("window.typed"), true));
  await it.write("Input", "x");
  await it.shows("#verdict", /unexpected 'x'/u);
  await it.settled();
  await it.shows("#verdict", /unexpected 'x'/u);
});

onPage("a costly input that is left to run ends at the limit", async (it) => {
  await it.open({ text: COSTLY }, { text: RUN });
  await it.shows("#verdict", /^Too costly.*work limit exceeded/u);
});

onPage("a tree can be deep and long", async (it) => {
  await it.open({ text: "p = '(' p? ')';" }, { text: "(".repeat(100_000) + ")".repeat(100_000) });
  await it.shows("#verdict strong", ["Accepted"]);
  await it.shows("#tree-note", ["These are the first 50,000 nodes."]);
  await it.page.getByRole("tree").press("End");
  await it.shows("[role=treeitem][aria-selected=true] .depth", ["50000"]);
  assert.ok((await it.tree()).length < 100);
});

onPage(
  "a grammar at the limit of nesting is compiled and drawn, and one past it refused",
  async (it) => {
    await it.open(
      { text: `r = ${"('a' | 'b' ".repeat(200)}'z'${")?".repeat(200)};` },
      { text: "bba" },
    );
    await it.shows("#verdict strong", ["Accepted"]);
    await it.view("Diagrams");
    await eventually(async () => assert.equal((await it.texts(".terminal")).length, 401));
    await it.write("Grammar", `r = ${"(".repeat(5000)}'z'${")".repeat(5000)};`);
    await it.shows("#report .error", /200/u);
  },
);

onPage("editing does not grow the memory", async (it) => {
  // Overhears what each worker says of its memory.
  await it.page.addInitScript(`window.workers = 0; window.Worker = class extends Worker {
    constructor(...args) {
      super(...args);
      workers += 1;
      this.addEventListener("message", ({ data }) => (window.memory = data.memory));
    }
  }`);
  await it.visit();
  const inspector = await it.page.context().newCDPSession(it.page);
  const edit = async (from: number, to: number) => {
    for (let n = from; n < to; n += 1) {
      // Each grammar is new. They take turns at both engines, and at each view.
      const core = n % 2 === 0 ? "'[' v* ']'" : "'a' v 'a' | 'b' v 'b' | '[' v* ']'";
      await it.paste("Grammar", `v = ${core} | w; w = "${n}" regex(r"[\\p{Greek}\\d]*");`);
      await it.shows("#grammar .cm-line", new RegExp(`"${n}"`, "u"));
      await it.settled();
      await it.paste("Input", `[${`[${n}]`.repeat(50)}${n % 3 === 0 ? "?" : "]"}`);
      await it.shows("#verdict strong", [n % 3 === 0 ? "Rejected" : "Accepted"]);
      await it.page.evaluate(`document.querySelectorAll("[role=tab]")[${n % 4}].click()`);
      await it.settled();
    }
    await inspector.send("HeapProfiler.collectGarbage");
    const { usedSize } = await inspector.send("Runtime.getHeapUsage");
    const { nodes } = await inspector.send("Memory.getDOMCounters");
    const [worker, workers] = await it.page.evaluate<[number, number]>("[memory, workers]");
    console.log(
      `after ${to} grammars: worker ${worker} B, page ${usedSize} B, ${nodes} nodes, ${workers} workers`,
    );
    return { usedSize, nodes, worker, workers };
  };
  const early = await edit(0, EDITS / 3);
  const late = await edit(EDITS / 3, EDITS);
  // A leak that made the worker large enough to be replaced would not show in its size.
  assert.ok(late.workers - early.workers <= 2);
  assert.ok(late.worker <= early.worker + (2 << 20));
  assert.ok(late.usedSize <= early.usedSize + (2 << 20));
  assert.ok(late.nodes <= early.nodes + 500);
});

void test("the download is under 1.5 MB gzipped, and names no folder of its builder", () => {
  const files = readdirSync(join(folder, "dist")).map((name) =>
    readFileSync(join(folder, "dist", name)),
  );
  const size = files.reduce((sum, file) => sum + gzipSync(file).length, 0);
  console.log(`${files.length} files, ${size} bytes gzipped`);
  assert.ok(files.length > 0 && size < 1_500_000);
  assert.ok(
    files.every((file) => !file.includes(`${homedir()}/`) && !file.includes(join(folder, ".."))),
  );
});

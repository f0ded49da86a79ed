// The ways in and out of the workbench: examples, files, links and Rust.

import { byId, reason } from "./dom.ts";
import { copy, notify } from "./panels/toasts.ts";
import { Address } from "./sheet/address.ts";
import { examples, first } from "./sheet/examples.ts";
import { openGrammars, readInput } from "./sheet/files.ts";
import { Workbench } from "./workbench.ts";

const menu = byId("examples", HTMLSelectElement);
const picker = byId("picker", HTMLInputElement);
const copyRust = byId("copy-rust", HTMLButtonElement);

const workbench: Workbench = new Workbench({
  edited() {
    menu.value = "";
    address.edited();
  },
  analysed(analysis) {
    copyRust.disabled = analysis.built === undefined;
  },
  closed(name) {
    const { draft, trial } = workbench.sheet;
    const files = draft.files.filter((file) => file.name !== name);
    void address.go({ draft: { ...draft, files }, trial });
  },
});

const address = new Address({
  current: () => workbench.sheet,
  show(sheet = first) {
    menu.value = [...examples].find(([, example]) => example === sheet)?.[0] ?? "";
    workbench.load(sheet);
  },
  warn: (text) => notify("warning", text),
});

menu.append(...[...examples.keys()].map((name) => new Option(name)));
menu.addEventListener("change", () => void address.go(examples.get(menu.value) ?? first));

copyRust.addEventListener("click", () => {
  const rust = workbench.analysis?.built?.rust;
  if (rust === undefined) notify("news", "The grammar has to compile first.");
  else void copy(rust, "Copied the grammar as Rust.");
});

async function copyLink(): Promise<void> {
  const link = await address.link();
  if (link === undefined) notify("warning", "This is too much for a link.");
  else await copy(link, "Copied a link to this grammar and input.");
}
byId("copy-link", HTMLElement).addEventListener("click", () => void copyLink());

async function open(files: File[], as: "grammar" | "input"): Promise<void> {
  const [file] = files;
  if (file === undefined) return;
  try {
    if (as === "input") {
      if (files.length > 1) throw new Error("the input is one file");
      workbench.useInput(await readInput(file));
      return;
    }
    const { analysis, sheet: before } = workbench;
    const lacks =
      analysis !== undefined && analysis.built === undefined && before.draft.text.trim() !== "";
    const { sheet, notice } = await openGrammars(files, () => workbench.sheet, lacks);
    await address.go(sheet);
    if (sheet.trial.text === "") workbench.tabs.show("diagrams");
    notify("news", notice);
  } catch (error) {
    notify("warning", `Nothing was opened: ${reason(error)}.`);
  }
}

byId("open", HTMLElement).addEventListener("click", () => picker.click());
picker.addEventListener("change", () => {
  void open([...(picker.files ?? [])], "grammar");
  picker.value = "";
});

/** What a file would be taken for where it is now. */
function role({ target, dataTransfer }: DragEvent): "grammar" | "input" | undefined {
  if (dataTransfer?.types.includes("Files") !== true) return undefined;
  return target instanceof Element && target.closest("#input-pane") !== null ? "input" : "grammar";
}

// These come before the editors' own handlers, which would paste a file into the text.
for (const type of ["dragover", "dragleave", "drop"] as const) {
  const handle = (event: DragEvent) => {
    const as = role(event);
    if (as === undefined) return;
    event.preventDefault();
    event.stopPropagation();
    document.body.dataset["drop"] = type === "dragover" ? as : "";
    if (type === "drop") void open([...(event.dataTransfer?.files ?? [])], as);
  };
  addEventListener(type, handle, { capture: true });
}

await address.read();

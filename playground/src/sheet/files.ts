// What becomes of files that are opened or dropped.

import type { Draft, GrammarFile } from "../../generated/engine.js";
import { Engine } from "../work/engine.ts";
import type { Sheet } from "./sheet.ts";

/** The compiler's limit on a grammar's source, and about the most that an editor is good for. */
const MOST_BYTES = 4 << 20;
const MOST_FILES = 50;

export interface Opened {
  sheet: Sheet;
  notice: string;
}

async function bytesOf(file: File): Promise<Uint8Array> {
  if (file.size > MOST_BYTES) throw new Error(`${file.name} has more than 4 MiB`);
  return new Uint8Array(await file.arrayBuffer());
}

/** An input's text. A byte order mark stays, since a grammar would meet it too. */
export async function readInput(file: File): Promise<string> {
  const bytes = await bytesOf(file);
  try {
    return new TextDecoder("utf-8", { fatal: true, ignoreBOM: true }).decode(bytes);
  } catch {
    throw new Error(`${file.name} is not UTF-8, and an input here must be`);
  }
}

function quoted(name: string): string {
  return `"${name.replaceAll(/["\\]/gu, "\\$&")}"`;
}

function mentions(text: string, name: string): boolean {
  return text.includes(quoted(name)) || text.includes(`/${quoted(name).slice(1)}`);
}

/**
 * Files join a grammar that names them or `lacks` something, and else take its place.
 * A worker of their own reads them, since the page's may be busy.
 */
export async function openGrammars(
  dropped: File[],
  current: () => Sheet,
  lacks: boolean,
): Promise<Opened> {
  const engine = new Engine();
  const { signal } = new AbortController();
  try {
    const files = new Map<string, GrammarFile>();
    let caveat = "";
    for (const file of dropped) {
      const decoded = await engine.call(signal, "decode", await bytesOf(file));
      if (decoded === undefined) throw new Error(`${file.name} is not a text file`);
      if (decoded.guessed) caveat = ` ${file.name} is not Unicode, and was read as Windows-1252.`;
      files.set(file.name, { name: file.name, text: decoded.text });
    }
    const names = [...files.keys()];
    const { draft, trial } = current();
    const joins = lacks || names.some((name) => mentions(draft.text, name));
    const kept = joins ? draft.files.filter((file) => !files.has(file.name)) : [];
    if (kept.length + files.size > MOST_FILES)
      throw new Error(`a grammar here has ${MOST_FILES} files at most`);
    if (joins) {
      const sheet = { draft: { ...draft, files: [...kept, ...files.values()] }, trial };
      return { sheet, notice: `Added ${names.join(", ")} to the grammar.${caveat}` };
    }
    const text = names.map((name) => `include ${quoted(name)};\n`).join("");
    const fresh: Draft = { notation: "murex", text, files: [...files.values()], start: undefined };
    if (!names.some((name) => name.endsWith(".murex"))) {
      fresh.start = await engine.call(signal, "widest", fresh);
    }
    return {
      sheet: { draft: fresh, trial: { ...trial, text: "" } },
      notice: `Opened ${names.join(", ")}.${caveat} Back returns to what was here.`,
    };
  } finally {
    engine.end();
  }
}

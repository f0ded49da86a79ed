// All that a person has written and chosen: what a link holds, and what an example is.

import * as v from "valibot";

import type { Draft, LineEnd, Trial } from "../../generated/engine.js";

export interface Sheet {
  draft: Draft;
  trial: Trial;
}

export const notationSchema = v.picklist(["murex", "abnf", "ebnf"]);
export const modeSchema = v.picklist(["whole", "search"]);
export const lineEndSchema = v.picklist(["lf", "crlf"]);

const MOST_FILES = 200;

const schema = v.object({
  draft: v.object({
    notation: notationSchema,
    text: v.string(),
    files: v.pipe(
      v.array(v.object({ name: v.pipe(v.string(), v.nonEmpty()), text: v.string() })),
      v.maxLength(MOST_FILES),
      v.check((files) => new Set(files.map((file) => file.name)).size === files.length),
    ),
    start: v.optional(v.string()),
  }),
  trial: v.object({ text: v.string(), mode: modeSchema, lineEnd: lineEndSchema }),
});

/** Throws unless `value` has the shape of a sheet. */
export function toSheet(value: unknown): Sheet {
  const { draft, trial } = v.parse(schema, value);
  return { draft: { ...draft, start: draft.start }, trial };
}

/** The editor's text and the line ends that give exactly `text`. */
export function asInput(text: string, otherwise: LineEnd): Pick<Trial, "text" | "lineEnd"> {
  if (!text.includes("\n")) return { text, lineEnd: otherwise };
  if (/(?<!\r)\n/u.test(text)) return { text, lineEnd: "lf" };
  return { text: text.replaceAll("\r\n", "\n"), lineEnd: "crlf" };
}

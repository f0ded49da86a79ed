// Colours for the three notations. They are a reading aid: the compiler alone says what is right.

import { StreamLanguage, syntaxHighlighting } from "@codemirror/language";
import { simpleMode } from "@codemirror/legacy-modes/mode/simple-mode";
import type { Extension } from "@codemirror/state";
import { classHighlighter } from "@lezer/highlight";

import type { GrammarFile, Notation } from "../../generated/engine.js";

type Rules = Parameters<typeof simpleMode>[0]["start"];

const blockComment = { regex: /\/\*/, token: "comment", next: "comment" };

const rules: Record<Notation, Rules> = {
  murex: [
    { regex: /\/\/.*/, token: "comment" },
    blockComment,
    { regex: /b?r(#*)".*?"\1i?/, token: "string" },
    { regex: /b?r#+"/, token: "string", next: "raw" },
    { regex: /b?"(?:[^"\\]|\\.)*"i?|b?'(?:[^'\\]|\\.)*'i?/, token: "string" },
    { regex: /(#!?\[)(\w+)/, token: ["punctuation", "keyword"] },
    { regex: /\w+(?=\s*=)/, token: "def" },
    { regex: /(?:include|abnf|ebnf|regex|textbook)(?=\s*[("])|mu(?= \w+\.)/, token: "keyword" },
    { regex: /\d+/, token: "number" },
    { regex: /\w+/, token: null },
  ],
  abnf: [
    { regex: /;.*/, token: "comment" },
    { regex: /(?:%[si])?"[^"]*"|%[bdx][\dA-F.-]+/i, token: "string" },
    { regex: /<[^>]*>/, token: "keyword" },
    { regex: /[a-z][\w-]*(?=\s*=)/i, token: "def" },
    { regex: /[a-z][\w-]*/i, token: null },
    { regex: /[\d*#]+/, token: "number" },
  ],
  ebnf: [
    blockComment,
    { regex: /\/\/.*|# .*|\[\w+\](?=.*::=)|\[\s*(?:WFC|VC):[^\]]*\]/, token: "comment" },
    { regex: /"[^"]*"|'[^']*'|#x[\dA-Fa-f]+|\[[^\]]*\]/, token: "string" },
    { regex: /@\w+/, token: "keyword" },
    { regex: /(?:[\w.-]+|<[^>]*>)(?=\s*::=)/, token: "def" },
    { regex: /\w+/, token: null },
  ],
};

function until(end: RegExp, token: string): Rules {
  return [
    { regex: end, token, next: "start" },
    { regex: /.+/, token },
  ];
}

export function colours(notation: Notation): Extension {
  const mode = {
    start: rules[notation],
    comment: until(/.*?\*\//, "comment"),
    raw: until(/.*?"#+/, "string"),
  };
  return [StreamLanguage.define(simpleMode(mode)), syntaxHighlighting(classHighlighter)];
}

/** A whole document is mostly prose, and gets none. */
export function coloursOf({ name }: GrammarFile): Extension {
  const notation = (["murex", "abnf", "ebnf"] as const).find((end) => name.endsWith(`.${end}`));
  return notation === undefined ? [] : colours(notation);
}

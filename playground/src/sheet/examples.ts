// The sheets of the Examples menu.

import draftText from "../../../examples/draft-dye-order.txt";
import json from "../../../examples/json.murex";
import language from "../../../examples/language.murex";
import recipe from "../../../examples/recipe.abnf";
import arithmetic from "../../examples/arithmetic.murex";
import calls from "../../examples/calls.murex";
import harbour from "../../examples/harbour.abnf";
import palindromes from "../../examples/palindromes.murex";
import settings from "../../examples/settings.ebnf";
import type { Draft, Trial } from "../../generated/engine.js";
import type { Sheet } from "./sheet.ts";

function sheet(draft: Partial<Draft>, trial: Partial<Trial>): Sheet {
  return {
    draft: { notation: "murex", text: "", files: [], start: undefined, ...draft },
    trial: { text: "", mode: "whole", lineEnd: "lf", ...trial },
  };
}

const program = `fn fib(n) {
  if n < 2 { return n; }  // the base
  return fib(n - 1) + fib(n - 2);
}
let answer = fib(10) - 13;
`;

const report = `SHIP Whelk GR
ARRIVES 06:40 FROM Tyre
CARGO 12 jars, 3 crates(40 shells, 2 nets)
END
`;

const order = `// The draft takes two rules from the recipes, which leave \`name\` to prose.
include "draft-dye-order.txt";
include "recipe.abnf";
#[replace] recipe::name = regex(r"\\p{L}+");
`;

export const first = sheet({ text: arithmetic }, { text: "2 * (x + 1.5) - max(y, 3) ^ 2" });

export const examples = new Map<string, Sheet>([
  ["Arithmetic", first],
  [
    "JSON",
    sheet(
      { text: `#![keep(object, member, array, string, number)]\n\n${json}` },
      { text: '{\n  "dye": "purple",\n  "shells": [12000, 1.4e3],\n  "fast": true\n}\n' },
    ),
  ],
  ["A small language", sheet({ text: language }, { text: program })],
  [
    "A protocol in ABNF",
    sheet({ notation: "abnf", text: harbour }, { text: report, lineEnd: "crlf" }),
  ],
  [
    "Settings in W3C EBNF",
    sheet(
      { notation: "ebnf", text: settings },
      { text: 'vat {\n  heat = on;\n  days = 3, 10;\n  label = "πορφύρα";\n}\n' },
    ),
  ],
  [
    "A whole Internet-Draft",
    sheet(
      {
        text: order,
        files: [
          { name: "draft-dye-order.txt", text: draftText },
          { name: "recipe.abnf", text: recipe },
        ],
      },
      { text: "Order: 12-tyre 250g from purple(3g murex, 40ml brine(2g salt))" },
    ),
  ],
  [
    "A search for calls",
    sheet(
      { text: calls },
      {
        text: "First soak(wool, 3), then dip(wring(wool), vat(2)).\nThis one is cut short: dry(wool, air(",
        mode: "search",
      },
    ),
  ],
  ["Palindromes", sheet({ text: palindromes }, { text: "bananab" })],
]);

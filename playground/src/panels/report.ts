// Beneath the grammar: its problems, or whether it is deterministic. And the facts about its tables.

import type { Analysis, Built, Notation, Place, Problem } from "../../generated/engine.js";
import { type Content, button, byId, fill, make, message } from "../dom.ts";

const NAMES: Record<Notation, string> = { murex: "murex", abnf: "ABNF", ebnf: "W3C EBNF" };

export interface Actions {
  reveal(place: Place): void;
  useNotation(notation: Notation): void;
}

export function showReport({ problems, built, rather }: Analysis, actions: Actions): void {
  const offer = (notation: Notation) =>
    make(
      "p",
      "",
      button("", () => actions.useNotation(notation), `Read it as ${NAMES[notation]}`),
    );
  const report = byId("report", HTMLElement);
  report.dataset["tone"] = built === undefined ? "bad" : built.deterministic ? "good" : "wary";
  fill(
    report,
    rather === undefined ? undefined : offer(rather),
    ...(built === undefined ? [] : engine(built)),
    ...problems.map((problem) => entry(problem, actions)),
  );

  const facts = built?.facts.flatMap(({ heading, text }) => [
    make("dt", "", heading),
    make("dd", "", ...message(text)),
  ]);
  const none = make("p", "note", "There are no tables while the grammar has an error.");
  fill(byId("tables", HTMLElement), facts === undefined ? none : make("dl", "", ...facts));
}

function engine({ facts }: Built): Content[] {
  const fact = (heading: string) => facts.find((row) => row.heading === heading)?.text;
  const [kind = "", meaning = ""] = fact("engine")?.split(": ") ?? [];
  const why = fact("why");
  return [
    make("p", "", make("strong", "", kind), " ", meaning),
    why === undefined ? undefined : make("p", "detail", "Why: ", ...message(why)),
  ];
}

function entry({ severity, message: text, help, place }: Problem, actions: Actions): HTMLElement {
  const where = (at: Place) =>
    button(
      "link",
      () => actions.reveal(at),
      at.file === undefined ? `line ${at.line}` : `${at.file}:${at.line}`,
    );
  return make(
    "div",
    `problem ${severity}`,
    make("p", "", make("strong", "", severity), " ", place && where(place), " ", ...message(text)),
    make("p", "detail", ...message(help)),
  );
}

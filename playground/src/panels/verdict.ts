// Beneath the input: what came of it.

import type { Fault, Remedy, Span, Verdict } from "../../generated/engine.js";
import { type Content, button, byId, counted, fill, make, message } from "../dom.ts";

const REMEDIES: Record<Remedy, string> = {
  useLf: "Use LF line ends",
  useCrlf: "Use CRLF line ends",
  addNewline: "Add a final line end",
  dropNewline: "Remove the final line end",
};

export interface Actions {
  reveal(span: Span): void;
  apply(remedy: Remedy): void;
}

function show(tone: "good" | "bad" | "wary" | "none", ...content: Content[]): void {
  const panel = byId("verdict", HTMLElement);
  panel.dataset["tone"] = tone;
  fill(panel, ...content);
}

function headline(word: string, ...rest: Content[]): HTMLElement {
  return make("p", "", make("strong", "", word), " ", ...rest);
}

export function showNoVerdict(why: string): void {
  show("none", headline("No verdict", why));
}

/** The fault that a verdict has, if any. */
export function faultOf(verdict: Verdict): Fault | undefined {
  if (verdict.kind === "accepted") return undefined;
  return verdict.kind === "found" ? verdict.stopped : verdict.fault;
}

export function showVerdict(verdict: Verdict, actions: Actions): void {
  const describe = (word: string, fault: Fault): Content[] => {
    const where = `line ${fault.line}, column ${fault.column}`;
    const details = [fault.characters ?? [], fault.within.map(({ text }) => text)].flat();
    return [
      headline(
        word,
        button("link", () => actions.reveal(fault.span), where),
        " ",
        ...message(fault.title),
      ),
      fault.expected === undefined ? undefined : make("p", "", ...message(fault.expected)),
      ...details.map((text) => make("p", "detail", ...message(text))),
    ];
  };
  switch (verdict.kind) {
    case "accepted":
      return show("good", headline("Accepted", "the input is a sentence of the grammar"));
    case "rejected": {
      const { fault, remedy } = verdict;
      const offer =
        remedy &&
        make(
          "p",
          "",
          button("", () => actions.apply(remedy), REMEDIES[remedy]),
        );
      const [first, ...rest] = describe("Rejected", fault);
      return show("bad", first, offer, ...rest);
    }
    case "undecided":
      return show("wary", ...describe("Too costly", verdict.fault));
    case "found": {
      const { count, stopped } = verdict;
      const found = headline(count === 0 ? "No match" : counted(count, "match", "matches"));
      if (stopped !== undefined) return show("wary", found, ...describe("Stopped", stopped));
      return show(count === 0 ? "bad" : "good", found);
    }
  }
}

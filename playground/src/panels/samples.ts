// Sample sentences.

import type { Sample, Samples } from "../../generated/engine.js";
import { button, byId, fill, make } from "../dom.ts";

export function showSamples(samples: Samples, use: (text: string) => void): void {
  const item = ({ shown, text }: Sample) => {
    const choice = button("sample", () => use(text ?? ""), shown);
    choice.disabled = text === undefined;
    if (text === undefined) choice.title = "This is not UTF-8, so the editor cannot hold it.";
    if (text === "") choice.ariaLabel = "The empty text";
    return make("li", "", choice);
  };
  const items =
    samples.kind === "some"
      ? samples.sentences.map(item)
      : [make("li", "note", `None: ${samples.reason}.`)];
  fill(byId("sample-list", HTMLElement), ...items);
}

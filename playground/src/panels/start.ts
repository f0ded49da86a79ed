// The choice of a start rule.

import { byId } from "../dom.ts";

const MOST_LISTED = 5000;

export class StartPicker {
  readonly #select = byId("start", HTMLSelectElement);
  #rules: string[] = [];

  constructor(changed: () => void) {
    this.#select.addEventListener("change", changed);
  }

  get value(): string | undefined {
    return this.#select.value === "" ? undefined : this.#select.value;
  }

  load(start: string | undefined): void {
    this.#rules = [];
    this.#draw(start);
  }

  offer(rules: string[]): void {
    // An open menu would close if it were made anew.
    if (rules.join("\n") === this.#rules.join("\n")) return;
    this.#rules = rules;
    this.#draw(this.value);
  }

  /** A choice stays though its rule has gone. The compiler then says so. */
  #draw(start: string | undefined): void {
    const names = new Set([...this.#rules.slice(0, MOST_LISTED), start ?? []].flat());
    const sorted = [...names].toSorted(new Intl.Collator("en").compare);
    const options = sorted.map((name) => new Option(name, name));
    this.#select.replaceChildren(new Option("Default start", ""), ...options);
    this.#select.value = start ?? "";
  }
}

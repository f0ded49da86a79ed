// The railroad diagrams.

import type { Drawing } from "../../generated/engine.js";
import { byId, counted, fill, make } from "../dom.ts";

/** The diagrams are folded anew when their room has changed by this many pixels. */
const STEP = 40;

export class DiagramPanel {
  readonly #list = byId("diagram-list", HTMLElement);
  readonly #all = byId("all-rules", HTMLInputElement);
  #width = 0;

  constructor(changed: () => void) {
    this.#all.addEventListener("change", changed);
    this.#list.addEventListener("click", (event) => this.#follow(event));
    new ResizeObserver(() => {
      const width = Math.floor(this.#list.clientWidth / STEP) * STEP;
      if (width === 0 || width === this.#width) return;
      this.#width = width;
      changed();
    }).observe(this.#list);
  }

  /** Zero until the panel has been on show. */
  get width(): number {
    return this.#width;
  }

  get all(): boolean {
    return this.#all.checked;
  }

  show({ html, omitted, unasked }: Drawing): void {
    // While a rule is half typed, the last diagrams stay.
    this.#list.classList.toggle("stale", html === undefined);
    if (html === undefined) return;
    // The page's one piece of markup from a string. `murex-views` has escaped the grammar in it.
    this.#list.innerHTML = html;
    if (unasked)
      this.#list.prepend(
        make("p", "note", "While the grammar has an error, all its rules are drawn."),
      );
    if (omitted === 0) return;
    const left = counted(omitted, "diagram is", "diagrams are");
    this.#list.append(make("p", "note", `${left} left out. The command murex diagram draws all.`));
  }

  clear(): void {
    fill(this.#list);
  }

  /** The fragment of the address is taken, so a link between rules is followed by hand. */
  #follow(event: MouseEvent): void {
    const link = event.target instanceof Element ? event.target.closest("a") : null;
    const fragment = link?.getAttribute("href") ?? link?.getAttribute("xlink:href");
    if (typeof fragment !== "string") return;
    event.preventDefault();
    const section = document.getElementById(fragment.slice(1));
    section?.setAttribute("tabindex", "-1");
    section?.focus({ preventScroll: true });
    section?.scrollIntoView({ block: "start" });
  }
}

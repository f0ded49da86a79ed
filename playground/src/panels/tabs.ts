// Which view is on show.

import { byId } from "../dom.ts";

const VIEWS = ["tree", "diagrams", "samples", "tables"] as const;
export type View = (typeof VIEWS)[number];

function tab(view: View): HTMLElement {
  return byId(`tab-${view}`, HTMLElement);
}

export class Tabs {
  readonly #changed: () => void;
  #current: View = "tree";

  constructor(changed: () => void) {
    this.#changed = changed;
    VIEWS.forEach((view, index) => {
      tab(view).addEventListener("click", () => this.show(view));
      tab(view).addEventListener("keydown", ({ key }) => {
        const target = { ArrowLeft: index - 1, ArrowRight: (index + 1) % VIEWS.length }[key];
        const next = target === undefined ? undefined : VIEWS.at(target);
        if (next === undefined) return;
        this.show(next);
        tab(next).focus();
      });
    });
    this.#draw();
  }

  get current(): View {
    return this.#current;
  }

  show(view: View): void {
    this.#current = view;
    this.#draw();
    this.#changed();
  }

  #draw(): void {
    for (const view of VIEWS) {
      const isCurrent = view === this.#current;
      tab(view).ariaSelected = String(isCurrent);
      tab(view).tabIndex = isCurrent ? 0 : -1;
      byId(view, HTMLElement).hidden = !isCurrent;
    }
  }
}

// The tree. Only the rows in sight are elements, so its size costs the page little.

import type { Row, Rows, Span } from "../../generated/engine.js";
import { byId, counted, fill, make } from "../dom.ts";

const ROW_HEIGHT = 24;
/** Rows are indented no further, and past this their depth is written out. */
const DEEPEST = 24;
const EXCERPT = 120;
const ESCAPES: Partial<Record<string, string>> = { "\n": "↵", "\t": "⇥" };

export interface Actions {
  light(span: Span | undefined): void;
  select(span: Span): void;
}

export class TreePanel {
  readonly #list = byId("tree-rows", HTMLElement);
  readonly #sheet = make("div", "rows");
  readonly #actions: Actions;
  #rows: Row[] = [];
  #input = "";
  /** These three hold indices of rows. */
  #folded = new Set<number>();
  #unfolded: number[] = [];
  #active = 0;

  constructor(actions: Actions) {
    this.#actions = actions;
    const list = this.#list;
    list.append(this.#sheet);
    list.addEventListener("scroll", () => this.#draw());
    new ResizeObserver(() => this.#draw()).observe(list);
    list.addEventListener("pointerover", (event) => this.#light(this.#indexAt(event)));
    list.addEventListener("pointerleave", () => this.#rest());
    list.addEventListener("focus", () => list.matches(":focus-visible") && this.#rest());
    list.addEventListener("blur", () => this.#light(undefined));
    list.addEventListener("click", (event) => this.#click(event));
    list.addEventListener("keydown", (event) => this.#press(event));
  }

  /** `otherwise` says why there are no rows, if there are none. */
  show({ rows, clipped, limited }: Rows, input: string, otherwise: string): void {
    this.#rows = rows;
    this.#input = input;
    this.#folded.clear();
    this.#active = 0;
    const note = byId("tree-note", HTMLElement);
    if (limited) fill(note, "A sentence is too costly to get a tree.");
    else if (clipped) fill(note, `These are the first ${counted(rows.length, "node", "nodes")}.`);
    else fill(note, rows.length === 0 ? otherwise : undefined);
    this.#list.hidden = rows.length === 0;
    this.#unfold();
  }

  clear(why: string): void {
    this.show({ rows: [], clipped: false, limited: false }, "", why);
  }

  #depth(index: number): number {
    return this.#rows[index]?.depth ?? -1;
  }

  #hasChildren(index: number): boolean {
    return this.#depth(index + 1) > this.#depth(index);
  }

  #unfold(): void {
    this.#unfolded = [];
    let deepest = Infinity;
    this.#rows.forEach(({ depth }, index) => {
      if (depth > deepest) return;
      deepest = this.#folded.has(index) ? depth : Infinity;
      this.#unfolded.push(index);
    });
    this.#sheet.style.height = `${this.#unfolded.length * ROW_HEIGHT}px`;
    this.#draw();
  }

  #draw(): void {
    const { scrollTop, clientHeight } = this.#list;
    const first = Math.floor(scrollTop / ROW_HEIGHT);
    const inSight = this.#unfolded.slice(first, first + Math.ceil(clientHeight / ROW_HEIGHT) + 1);
    this.#sheet.style.paddingTop = `${first * ROW_HEIGHT}px`;
    fill(this.#sheet, ...inSight.map((index) => this.#element(index)));
    this.#list.setAttribute("aria-activedescendant", `node-${this.#active}`);
  }

  #element(index: number): HTMLElement | undefined {
    const row = this.#rows[index];
    if (row === undefined) return undefined;
    const text = this.#input.slice(row.from, Math.min(row.to, row.from + EXCERPT));
    const element = make(
      "div",
      "row",
      make("span", "twist"),
      row.depth > DEEPEST ? make("span", "depth", String(row.depth + 1)) : undefined,
      make("span", row.rule === undefined ? "name found" : "name", row.rule ?? "match"),
      make(
        "span",
        "text",
        text.replaceAll(/[\p{Cc}\p{Bidi_Control}]/gu, (odd) => ESCAPES[odd] ?? "·"),
      ),
    );
    element.id = `node-${index}`;
    element.role = "treeitem";
    element.ariaLevel = String(row.depth + 1);
    element.ariaSelected = String(index === this.#active);
    if (this.#hasChildren(index)) element.ariaExpanded = String(!this.#folded.has(index));
    element.style.setProperty("--depth", String(Math.min(row.depth, DEEPEST)));
    return element;
  }

  #indexAt({ target }: Event): number | undefined {
    const row = target instanceof Element ? target.closest(".row") : null;
    return row === null ? undefined : Number(row.id.slice("node-".length));
  }

  #light(index: number | undefined): void {
    this.#actions.light(index === undefined ? undefined : this.#rows[index]);
  }

  /** What is lit while the pointer is elsewhere. */
  #rest(): void {
    this.#light(document.activeElement === this.#list ? this.#active : undefined);
  }

  #activate(index: number | undefined): void {
    if (index === undefined) return;
    this.#active = index;
    const top = this.#unfolded.indexOf(index) * ROW_HEIGHT;
    const least = top + ROW_HEIGHT - this.#list.clientHeight;
    this.#list.scrollTop = Math.min(top, Math.max(least, this.#list.scrollTop));
    this.#draw();
    this.#light(index);
  }

  #toggle(index: number): void {
    if (!this.#folded.delete(index) && this.#hasChildren(index)) this.#folded.add(index);
    this.#unfold();
  }

  #click(event: MouseEvent): void {
    const index = this.#indexAt(event);
    if (index === undefined) return;
    if (event.target instanceof Element && event.target.matches(".twist")) this.#toggle(index);
    this.#activate(index);
  }

  #press(event: KeyboardEvent): void {
    const [active, unfolded] = [this.#active, this.#unfolded];
    const move = (by: number) => {
      const place = Math.max(0, Math.min(unfolded.length - 1, unfolded.indexOf(active) + by));
      this.#activate(unfolded[place]);
    };
    const page = Math.floor(this.#list.clientHeight / ROW_HEIGHT);
    const [isFolded, isParent] = [this.#folded.has(active), this.#hasChildren(active)];
    const parent = () =>
      unfolded.findLast((row) => row < active && this.#depth(row) < this.#depth(active));
    const row = this.#rows[active];
    const keys: Partial<Record<string, () => void>> = {
      ArrowDown: () => move(1),
      ArrowUp: () => move(-1),
      PageDown: () => move(page),
      PageUp: () => move(-page),
      End: () => move(Infinity),
      Home: () => move(-Infinity),
      ArrowRight: () => (isFolded ? this.#toggle(active) : move(isParent ? 1 : 0)),
      ArrowLeft: () => (isParent && !isFolded ? this.#toggle(active) : this.#activate(parent())),
      Enter: () => row && this.#actions.select(row),
    };
    const act = event.altKey || event.metaKey ? undefined : keys[event.key];
    if (act === undefined) return;
    event.preventDefault();
    act();
  }
}

// The grammar's own text and its files, one at a time in one editor.

import { type Diagnostic, lintGutter, setDiagnostics } from "@codemirror/lint";
import { Compartment, EditorState, type Extension } from "@codemirror/state";
import { EditorView } from "@codemirror/view";

import type { Draft, Notation, Place, Problem } from "../../generated/engine.js";
import { button, byId, fill, make } from "../dom.ts";
import { colours, coloursOf } from "./colours.ts";
import { basics, select, within } from "./common.ts";

/** A file's name, or nothing for the grammar's own text. */
type Key = string | undefined;

export interface Listener {
  edited(): void;
  closed(file: string): void;
}

export class GrammarEditor {
  readonly #view = new EditorView({ parent: byId("grammar", HTMLElement) });
  readonly #tabs = byId("files", HTMLElement);
  readonly #notation = new Compartment();
  readonly #listener: Listener;
  /** The state of the text on show is in the view, and is out of date here. */
  #states = new Map<Key, EditorState>();
  #shown: Key;
  #problems: Problem[] = [];

  constructor(listener: Listener) {
    this.#listener = listener;
  }

  load({ notation, text, files }: Draft): void {
    const state = (doc: string, more: Extension) => {
      const extensions = [lintGutter(), basics("Grammar", () => this.#listener.edited()), more];
      return EditorState.create({ doc, extensions });
    };
    const own = state(text, this.#notation.of(colours(notation)));
    this.#states = new Map([[undefined, own]]);
    for (const file of files) this.#states.set(file.name, state(file.text, coloursOf(file)));
    this.#shown = undefined;
    this.#problems = [];
    this.#view.setState(own);
    this.#drawTabs();
  }

  texts(): Pick<Draft, "text" | "files"> {
    this.#states.set(this.#shown, this.#view.state);
    const files = [...this.#states].flatMap(([name, { doc }]) =>
      name === undefined ? [] : [{ name, text: doc.toString() }],
    );
    return { text: this.#states.get(undefined)?.doc.toString() ?? "", files };
  }

  setNotation(notation: Notation): void {
    this.#show(undefined);
    this.#view.dispatch({ effects: this.#notation.reconfigure(colours(notation)) });
  }

  mark(problems: Problem[]): void {
    this.#problems = problems;
    const { state } = this.#view;
    const marks = problems.flatMap(({ severity, message, help, place }): Diagnostic[] =>
      place === undefined || place.file !== this.#shown
        ? []
        : [{ ...within(state.doc, place.span), severity, message: `${message}\n${help}` }],
    );
    this.#view.dispatch(setDiagnostics(state, marks));
  }

  reveal({ file, span }: Place): void {
    this.#show(file);
    select(this.#view, span);
  }

  #show(key: Key): void {
    const state = this.#states.get(key);
    if (key === this.#shown || state === undefined) return;
    this.#states.set(this.#shown, this.#view.state);
    this.#shown = key;
    this.#view.setState(state);
    this.mark(this.#problems);
    this.#markTab();
  }

  #drawTabs(): void {
    const tab = (key: Key) => {
      const name = button("name", () => this.#show(key), key ?? "main");
      if (key === undefined) return make("span", "file", name);
      const close = button("close", () => this.#listener.closed(key), "×");
      close.ariaLabel = `Close ${key}`;
      return make("span", "file", name, close);
    };
    fill(this.#tabs, ...[...this.#states.keys()].map(tab));
    this.#tabs.hidden = this.#states.size === 1;
    this.#markTab();
  }

  #markTab(): void {
    const keys = [...this.#states.keys()];
    this.#tabs.querySelectorAll(".name").forEach((name, index) => {
      name.ariaCurrent = String(keys[index] === this.#shown);
    });
  }
}

// The input, with its fault, its matches, and the node that is pointed at.

import { type Diagnostic, setDiagnostics } from "@codemirror/lint";
import { EditorState, StateEffect, StateField } from "@codemirror/state";
import {
  Decoration,
  type DecorationSet,
  EditorView,
  WidgetType,
  placeholder,
} from "@codemirror/view";

import type { Fault, Span } from "../../generated/engine.js";
import { byId, make } from "../dom.ts";
import { basics, select, within } from "./common.ts";

/** Stands where a span has no text to colour. */
class Caret extends WidgetType {
  override toDOM(): HTMLElement {
    return make("span", "lit-empty");
  }
}

/** Spans of one class, which are all replaced at once. */
class Layer {
  readonly #set = StateEffect.define<DecorationSet>();
  readonly #mark: Decoration;
  readonly field = StateField.define<DecorationSet>({
    create: () => Decoration.none,
    update: (marks, { effects, changes }) =>
      effects.find((effect) => effect.is(this.#set))?.value ?? marks.map(changes),
    provide: (field) => EditorView.decorations.from(field),
  });

  constructor(className: string) {
    this.#mark = Decoration.mark({ class: className });
  }

  show(view: EditorView, spans: Span[]): void {
    const ranges = spans.map((span) => {
      const { from, to } = within(view.state.doc, span);
      return from < to
        ? this.#mark.range(from, to)
        : Decoration.widget({ widget: new Caret() }).range(from);
    });
    view.dispatch({ effects: this.#set.of(Decoration.set(ranges, true)) });
  }
}

export class InputEditor {
  readonly #view = new EditorView({ parent: byId("input", HTMLElement) });
  readonly #matches = new Layer("match");
  readonly #lit = new Layer("lit");
  readonly #edited: () => void;

  constructor(edited: () => void) {
    this.#edited = edited;
  }

  load(doc: string): void {
    const extensions = [
      basics("Input", this.#edited),
      placeholder("Type or drop some text to try"),
      // A carriage return is a character like any other, but a pasted line end is a line end.
      EditorState.lineSeparator.of("\n"),
      EditorView.clipboardInputFilter.of((text) => text.replaceAll("\r\n", "\n")),
      this.#lit.field,
      this.#matches.field,
    ];
    this.#view.setState(EditorState.create({ doc, extensions }));
  }

  text(): string {
    return this.#view.state.doc.toString();
  }

  /** An edit, which can be undone. */
  replace(insert: string): void {
    this.#view.dispatch({ changes: { from: 0, to: this.#view.state.doc.length, insert } });
  }

  mark(fault: Fault | undefined, matches: Span[]): void {
    const { state } = this.#view;
    const marks: Diagnostic[] = [];
    if (fault !== undefined) {
      const message = [fault.title, fault.expected ?? []].flat().join(", ");
      marks.push({ ...within(state.doc, fault.span), severity: "error", message });
      for (const { span, text } of fault.within) {
        marks.push({ ...within(state.doc, span), severity: "info", message: text });
      }
    }
    this.#view.dispatch(setDiagnostics(state, marks));
    this.#matches.show(this.#view, matches);
    this.light(undefined);
  }

  light(span: Span | undefined): void {
    this.#lit.show(this.#view, span === undefined ? [] : [span]);
    if (span === undefined) return;
    const { from } = within(this.#view.state.doc, span);
    this.#view.dispatch({ effects: EditorView.scrollIntoView(from) });
  }

  select(span: Span): void {
    select(this.#view, span);
  }
}

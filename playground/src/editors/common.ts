// What the two editors share. Tab leaves an editor, as it does any other control.

import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { bracketMatching } from "@codemirror/language";
import { lintKeymap } from "@codemirror/lint";
import { searchKeymap } from "@codemirror/search";
import type { Extension, Text } from "@codemirror/state";
import { EditorView, highlightSpecialChars, keymap, lineNumbers } from "@codemirror/view";

import type { Span } from "../../generated/engine.js";
import { make } from "../dom.ts";

/** A character that cannot be seen, as an escape. Few fonts have the pictures for such. */
function unseen(code: number): HTMLElement {
  return make("span", "unseen", code === 13 ? "\\r" : `\\u{${code.toString(16)}}`);
}

export function basics(label: string, changed: () => void): Extension {
  return [
    lineNumbers(),
    highlightSpecialChars({ render: unseen }),
    history(),
    bracketMatching(),
    keymap.of([...defaultKeymap, ...historyKeymap, ...searchKeymap, ...lintKeymap]),
    EditorView.lineWrapping,
    EditorView.contentAttributes.of({ "aria-label": label }),
    EditorView.updateListener.of((update) => {
      if (update.docChanged) changed();
    }),
  ];
}

/** A span may be older than the text. */
export function within(doc: Text, { from, to }: Span): Span {
  return { from: Math.min(from, doc.length), to: Math.min(to, doc.length) };
}

export function select(view: EditorView, span: Span): void {
  const { from, to } = within(view.state.doc, span);
  const effects = EditorView.scrollIntoView(from, { y: "center" });
  view.dispatch({ selection: { anchor: from, head: to }, effects });
  view.focus();
}

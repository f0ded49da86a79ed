// What floats over the page: work that takes long, and notices.

import { type Content, button, byId, fill, make } from "../dom.ts";
import type { Progress } from "../work/scheduler.ts";

/** Work that ends sooner is not worth a flicker. */
const PATIENCE_MS = 250;
const NOTICE_MS = 6000;

export class Activity {
  readonly #element = byId("activity", HTMLElement);
  readonly #label = make("span", "");
  readonly #cancel: HTMLElement;
  readonly #retry: HTMLElement;
  #timer: ReturnType<typeof setTimeout> | undefined;

  constructor(cancel: () => void, retry: () => void) {
    this.#cancel = button("", cancel, "Cancel");
    this.#cancel.title = "Esc";
    this.#retry = button("", retry, "Run again");
    addEventListener("keydown", ({ key, defaultPrevented }) => {
      if (key === "Escape" && !defaultPrevented && this.#cancel.isConnected) cancel();
    });
  }

  show(progress: Progress): void {
    document.body.dataset["progress"] = progress.kind;
    if (progress.kind === "busy") {
      fill(this.#label, `${progress.activity}…`);
      if (this.#timer !== undefined) return;
      this.#draw();
      this.#timer = setTimeout(() => this.#draw(this.#label, this.#cancel), PATIENCE_MS);
      return;
    }
    clearTimeout(this.#timer);
    this.#timer = undefined;
    if (progress.kind === "idle") return this.#draw();
    const text = progress.kind === "failed" ? `murex stopped: ${progress.reason}.` : "Cancelled.";
    this.#draw(make("span", "", text), this.#retry);
  }

  /** While this says anything, the results on show may be out of date. */
  #draw(...content: Content[]): void {
    const hadFocus = this.#element.contains(document.activeElement);
    fill(this.#element, ...content);
    document.body.classList.toggle("behind", content.length > 0);
    if (hadFocus) this.#element.querySelector("button")?.focus();
  }
}

let expiry: ReturnType<typeof setTimeout> | undefined;

/** A warning stays until it is dismissed. */
export function notify(kind: "news" | "warning", text: string): void {
  const notice = byId("notice", HTMLElement);
  const dismiss = () => fill(notice);
  clearTimeout(expiry);
  fill(
    notice,
    make("span", "", text),
    kind === "warning" ? button("", dismiss, "Dismiss") : undefined,
  );
  if (kind === "news") expiry = setTimeout(dismiss, NOTICE_MS);
}

/** Where the clipboard is out of reach, the text is shown to be copied by hand. */
export async function copy(text: string, done: string): Promise<void> {
  try {
    await navigator.clipboard.writeText(text);
    notify("news", done);
  } catch {
    const dialog = byId("by-hand", HTMLDialogElement);
    const area = dialog.querySelector("textarea");
    dialog.showModal();
    if (area !== null) area.value = text;
    area?.select();
  }
}

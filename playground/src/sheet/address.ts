// Keeps the sheet in the page's address, so that a reload or the Back button loses nothing.

import { fromFragment, toFragment } from "./link.ts";
import type { Sheet } from "./sheet.ts";

const PAUSE_MS = 500;
/** Chromium takes no address of more than 2 MiB. */
const LONGEST = 2_000_000;

export interface Host {
  current(): Sheet;
  /** Nothing stands for the first example. */
  show(sheet: Sheet | undefined): void;
  warn(text: string): void;
}

export class Address {
  readonly #host: Host;
  #timer: ReturnType<typeof setTimeout> | undefined;
  /** Reads and writes take time, and must not overtake one another. */
  #queue: Promise<unknown> = Promise.resolve();
  #fits = true;

  constructor(host: Host) {
    this.#host = host;
    addEventListener("hashchange", () => void this.read());
  }

  /** Shows the sheet that the address holds. */
  read(): Promise<void> {
    this.#forget();
    return this.#inTurn(async () => {
      const sheet = await fromFragment(location.hash);
      this.#host.show(sheet);
      if (sheet === undefined && location.hash !== "") {
        this.#host.warn("This link is damaged or cut short, so here is an example in its place.");
      }
    });
  }

  /** Notes an edit, which is written once the typing pauses. */
  edited(): void {
    this.#forget();
    this.#timer = setTimeout(() => void this.link(), PAUSE_MS);
  }

  /** Shows another sheet as a new step of the browser's history. */
  async go(sheet: Sheet): Promise<void> {
    await this.link();
    this.#host.show(sheet);
    await this.#write("pushState");
  }

  /** The address of the current sheet, unless that is too large for one. */
  link(): Promise<string | undefined> {
    return this.#write("replaceState");
  }

  #write(how: "pushState" | "replaceState"): Promise<string | undefined> {
    this.#forget();
    return this.#inTurn(async () => {
      const before = location.hash;
      const fragment = await toFragment(this.#host.current());
      const fitted = this.#fits;
      this.#fits = fragment.length <= LONGEST;
      if (fitted && !this.#fits) {
        this.#host.warn("This is too much for a link, so a reload would lose it.");
      }
      // The person may have gone back meanwhile.
      if (!this.#fits || location.hash !== before) return undefined;
      history[how](null, "", fragment);
      return location.href;
    });
  }

  #forget(): void {
    clearTimeout(this.#timer);
  }

  #inTurn<T>(work: () => Promise<T>): Promise<T> {
    const result = this.#queue.then(work);
    this.#queue = result.catch(() => undefined);
    return result;
  }
}

// What the page and its worker say to each other.

import type { Session } from "../../generated/engine.js";

export type Method = Exclude<keyof Session, "free" | symbol>;

export interface Call<M extends Method = Method> {
  /** Compiled once by the page, so that a new worker starts at once. */
  module: WebAssembly.Module;
  method: M;
  args: Parameters<Session[M]>;
}

export type Reply<M extends Method = Method> =
  | {
      kind: "done";
      value: ReturnType<Session[M]>;
      /** The size of the module's memory, in bytes. */
      memory: number;
    }
  | { kind: "failed"; reason: string };

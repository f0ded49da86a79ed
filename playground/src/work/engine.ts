// The page's side of a worker, which is ended to cancel a call and replaced at the next.

import type { Session } from "../../generated/engine.js";
import type { Call, Method, Reply } from "./protocol.ts";

/** WebAssembly's memory never shrinks, so a worker that a costly call has grown past this is ended. */
const MOST_MEMORY = 128 << 20;

let compiled: Promise<WebAssembly.Module> | undefined;

async function load(): Promise<WebAssembly.Module> {
  const response = await fetch(new URL("engine_bg.wasm", import.meta.url));
  if (!response.ok) throw new Error(`its WebAssembly could not be loaded (${response.status})`);
  return WebAssembly.compile(await response.arrayBuffer());
}

export class Engine {
  #worker: Worker | undefined;

  /** One call at a time. It fails if `signal` is aborted first. */
  async call<M extends Method>(
    signal: AbortSignal,
    method: M,
    ...args: Parameters<Session[M]>
  ): Promise<ReturnType<Session[M]>> {
    const module = await (compiled ??= load()).catch((error: unknown) => {
      compiled = undefined;
      throw error;
    });
    signal.throwIfAborted();
    const worker = (this.#worker ??= new Worker(new URL("worker.js", import.meta.url), {
      type: "module",
    }));
    const listening = new AbortController();
    const reply = await new Promise<Reply<M>>((resolve) => {
      const options = { signal: listening.signal };
      const fail = (reason: string) => () => resolve({ kind: "failed", reason });
      worker.addEventListener(
        "message",
        (event: MessageEvent<Reply<M>>) => resolve(event.data),
        options,
      );
      worker.addEventListener("error", fail("its worker could not run"), options);
      signal.addEventListener("abort", fail("it was cancelled"), options);
      worker.postMessage({ module, method, args } satisfies Call<M>);
    });
    listening.abort();
    if (reply.kind === "failed" || reply.memory > MOST_MEMORY) this.end();
    if (reply.kind === "failed") throw new Error(reply.reason);
    return reply.value;
  }

  end(): void {
    this.#worker?.terminate();
    this.#worker = undefined;
  }
}

// Runs murex away from the page's thread.

import { Session, initSync } from "../../generated/engine.js";
import { reason } from "../dom.ts";
import type { Call, Reply } from "./protocol.ts";

let session: Session | undefined;

function answer({ module, method, args }: Call): Reply {
  try {
    const { memory } = initSync({ module });
    session ??= new Session();
    // oxlint-disable-next-line typescript/no-unsafe-type-assertion -- `Call` ties `args` to `method`.
    const value = Reflect.apply(session[method], session, args) as never;
    return { kind: "done", value, memory: memory.buffer.byteLength };
  } catch (error) {
    return { kind: "failed", reason: reason(error) };
  }
}

addEventListener("message", (event: MessageEvent<Call>) => postMessage(answer(event.data)));

// A sheet as the fragment of an address: a version, then JSON, deflated, in base64url.

import { type Sheet, toSheet } from "./sheet.ts";

const PREFIX = "#1.";
/** A short link can inflate to any size. */
const MOST_BYTES = 32 << 20;

export async function toFragment(sheet: Sheet): Promise<string> {
  const json = new Blob([JSON.stringify(sheet)]).stream();
  const packed = await new Response(
    json.pipeThrough(new CompressionStream("deflate")),
  ).arrayBuffer();
  const binary = Array.from(new Uint8Array(packed), (byte) => String.fromCodePoint(byte)).join("");
  return PREFIX + btoa(binary).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

/** Gives nothing for a fragment that is cut short, altered, or no sheet at all. */
export async function fromFragment(fragment: string): Promise<Sheet | undefined> {
  if (!fragment.startsWith(PREFIX)) return undefined;
  try {
    const binary = atob(fragment.slice(PREFIX.length).replaceAll("-", "+").replaceAll("_", "/"));
    const packed = new Blob([Uint8Array.from(binary, (byte) => byte.codePointAt(0) ?? 0)]).stream();
    const json = packed.pipeThrough(new DecompressionStream("deflate")).pipeThrough(bounded());
    return toSheet(await new Response(json).json());
  } catch {
    return undefined;
  }
}

function bounded(): TransformStream<Uint8Array, Uint8Array> {
  let size = 0;
  return new TransformStream({
    transform(chunk, controller) {
      size += chunk.length;
      if (size > MOST_BYTES) throw new RangeError("the link holds too much");
      controller.enqueue(chunk);
    },
  });
}

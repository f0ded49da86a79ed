// Finds and makes elements. A string that passes through here is text, never markup.

export function byId<T extends HTMLElement>(id: string, type: new () => T): T {
  const found = document.getElementById(id);
  if (found instanceof type) return found;
  throw new Error(`the page has no ${type.name} #${id}`);
}

export type Content = Node | string | undefined;

export function make<K extends keyof HTMLElementTagNameMap>(
  tag: K,
  className: string,
  ...content: Content[]
): HTMLElementTagNameMap[K] {
  const element = document.createElement(tag);
  if (className !== "") element.className = className;
  fill(element, ...content);
  return element;
}

export function fill(element: HTMLElement, ...content: Content[]): void {
  element.replaceChildren(...content.filter((part) => part !== undefined));
}

export function button(className: string, act: () => void, ...content: Content[]) {
  const element = make("button", className, ...content);
  element.addEventListener("click", act);
  return element;
}

const CHARACTER = String.raw`(?:\bb)?'(?:[^'\\]|\\x\w\w|\\u\{\w+\}|\\.)'`;
const STRING = String.raw`(?:\bb)?"(?:[^"\\\n]|\\.)*"`;
const CODE = new RegExp(`(\`[^\`\n]+\`|${CHARACTER}(?:\\.\\.=${CHARACTER})?|${STRING})`, "u");

/** A message of murex's, with its names and literals set as code. */
export function message(text: string): Content[] {
  return text.split(CODE).map((part, index) => {
    if (index % 2 === 0) return part;
    return part.startsWith("`")
      ? make("code", "", part.slice(1, -1))
      : make("code", "literal", part);
  });
}

export function counted(count: number, one: string, many: string): string {
  return `${count.toLocaleString("en")} ${count === 1 ? one : many}`;
}

export function reason(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

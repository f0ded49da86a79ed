// The bundler loads these files as text.

declare module "*.murex" {
  const text: string;
  export default text;
}
declare module "*.abnf" {
  export { default } from "*.murex";
}
declare module "*.ebnf" {
  export { default } from "*.murex";
}
declare module "*.txt" {
  export { default } from "*.murex";
}

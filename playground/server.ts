// Serves the files of `dist` on the loopback address, at the given port or a free one from 8000 on.

import { join } from "node:path";

import { context } from "esbuild";

const [, , given] = process.argv;
if (given !== undefined && !/^\d+$/u.test(given)) {
  console.error("usage: bash playground/serve [PORT]");
  process.exit(2);
}

const server = await context({});
const { port } = await server.serve({
  host: "127.0.0.1",
  port: given === undefined ? undefined : Number(given),
  servedir: join(import.meta.dirname, "dist"),
});
console.log(`The playground is at http://127.0.0.1:${port}/`);

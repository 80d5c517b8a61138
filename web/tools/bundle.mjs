// Usage: node bundle.mjs FOLDER name=entry.ts ...

import { createRequire } from "node:module";
import { build } from "esbuild";

const oldest = createRequire(import.meta.url)("../browsers.json");
const [outdir, ...pairs] = process.argv.slice(2);

await build({
  entryPoints: Object.fromEntries(pairs.map((pair) => pair.split(/=(.*)/, 2))),
  outdir,
  bundle: true,
  minify: true,
  format: "esm",
  target: Object.entries(oldest).map(([name, version]) => name.replace("safari_", "") + version),
  charset: "utf8",
  loader: { ".svg": "dataurl", ".png": "dataurl" },
  external: ["node:*", "ws", "module", "worker_threads"], // imported only under Node
  logLevel: "warning",
}).catch(() => process.exit(1));

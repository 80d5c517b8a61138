// Runs the unit tests in test/ with Node's runner. esbuild first turns their imports into JavaScript.
// Usage: node test.mjs [PART OF A FILE NAME]

import { spawnSync } from "node:child_process";
import { mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

const folder = fileURLToPath(new URL("../test", import.meta.url));
const part = process.argv[2] ?? "";
const names = readdirSync(folder).filter((it) => it.endsWith(".test.js") && it.includes(part));
if (names.length === 0) {
  console.error(`No test file in ${folder} has "${part}" in its name`);
  process.exit(1);
}

const outdir = mkdtempSync(join(tmpdir(), "inklattice-units-"));
try {
  await build({
    entryPoints: names.map((name) => join(folder, name)),
    outdir,
    outExtension: { ".js": ".mjs" },
    bundle: true,
    format: "esm",
    platform: "node",
    sourcemap: "inline",
    logLevel: "warning",
  });
  const files = readdirSync(outdir).map((name) => join(outdir, name));
  const options = ["--enable-source-maps", "--test", "--test-reporter=spec"];
  const run = spawnSync(process.execPath, [...options, ...files], { stdio: "inherit" });
  process.exitCode = run.status ?? 1;
} finally {
  rmSync(outdir, { recursive: true });
}

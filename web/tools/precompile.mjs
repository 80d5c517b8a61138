// Rewrites a zip file with a function of bytecode.py, run by the Python that will load the result.
// Usage: node precompile.mjs STDLIB.zip bytecode.py FUNCTION ARCHIVE.zip [ARGUMENT ...]

import { readFileSync, writeFileSync } from "node:fs";
import { loadPyodide } from "pyodide";

const [stdLibURL, script, name, archive, ...rest] = process.argv.slice(2);
const pyodide = await loadPyodide({ stdLibURL, env: { PYTHONHASHSEED: "0" } });
pyodide.FS.writeFile("/tmp/in.zip", readFileSync(archive));
pyodide.runPython(readFileSync(script, "utf8"));
pyodide.globals.get(name)("/tmp/in.zip", "/tmp/out.zip", ...rest);
writeFileSync(archive, pyodide.FS.readFile("/tmp/out.zip"));

// Finishes a build with the `split` feature: `node scripts/split.js PANEL.wasm DIR`.
//
// The splitter must run between the linker and wasm-bindgen, where Trunk has no hook. So this makes
// the panel's script and wasm afresh, in two parts, and puts them in place of Trunk's. It also
// shrinks them, the boot script and the workbook reader.
import { execFile } from "node:child_process";
import { createHash } from "node:crypto";
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { promisify } from "node:util";

import { minify } from "terser";

const [linked = "", dist = ""] = process.argv.slice(2);
const scratch = mkdtempSync(join(tmpdir(), "invites-split-"));
const WASM_FEATURES = [
  "bulk-memory",
  "nontrapping-float-to-int",
  "sign-ext",
  "reference-types",
  "multivalue",
];

/** @type {(command: string, ...args: string[]) => Promise<unknown>} */
const run = (command, ...args) => promisify(execFile)(command, args, { cwd: scratch });

const SHRINKING = [
  // Rebuilds the control flow. That leaves much to clean up, so -Oz runs twice.
  "--flatten",
  "--rereloop",
  "-Oz",
  "-Oz",
  // Instances of one generic function end up side by side, where they compress better.
  "--reorder-functions-by-name",
  "--strip-debug",
  ...WASM_FEATURES.map((feature) => `--enable-${feature}`),
];

/** Takes a wasm file or a script. @param {string} file */
async function shrink(file) {
  const path = resolve(scratch, file);
  if (file.endsWith(".wasm")) return run("wasm-opt", path, "-o", path, ...SHRINKING);
  const { code = "" } = await minify(readFileSync(path, "utf8"), { module: true });
  writeFileSync(path, code);
}

try {
  await run("wasm-split-cli", resolve(linked), ".", "--out-name", "panel");
  await run(
    "wasm-bindgen",
    "panel.wasm",
    "--target=web",
    "--keep-lld-exports",
    "--no-demangle",
    "--out-dir=.",
  );

  // The four files refer to each other, so they share one hash.
  const files = ["panel.js", "panel_bg.wasm", "__wasm_split.js", "split_pages.wasm"];
  const others = ["boot.js", "invites-workbook_bg.wasm"].map((name) => resolve(dist, name));
  await Promise.all([...files, ...others].map(shrink));
  const contents = files.map((file) => readFileSync(join(scratch, file)));
  const hash = createHash("sha256").update(Buffer.concat(contents)).digest("hex").slice(0, 16);
  const names = [
    `invites-panel-${hash}.js`,
    `invites-panel-${hash}_bg.wasm`,
    `invites-loader-${hash}.js`,
    `invites-pages-${hash}.wasm`,
  ];
  /** A name before a colon is one that the wasm imports by, and stays. @param {string} script */
  const renamed = (script) =>
    files.reduce(
      (text, file, index) => text.replaceAll(new RegExp(`${file}(?!":)`, "g"), names[index]),
      script,
    );

  for (const name of readdirSync(dist).filter((name) => name.startsWith("invites-panel-"))) {
    rmSync(join(dist, name));
  }
  names.forEach((name, index) =>
    writeFileSync(join(dist, name), name.endsWith(".js") ? renamed(`${contents[index]}`) : contents[index]),
  );

  const page = readFileSync(join(dist, "index.html"), "utf8")
    .replaceAll(/invites-panel-[0-9a-f]+/g, `invites-panel-${hash}`)
    .replace("</head>", `<link rel="modulepreload" href="./${names[2]}"></head>`);
  writeFileSync(join(dist, "index.html"), page);
} finally {
  rmSync(scratch, { recursive: true });
}

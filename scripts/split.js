// Finishes a build with the `split` feature: `node scripts/split.js PANEL.wasm DIR`.
//
// The splitter must run between the linker and wasm-bindgen, where Trunk has no hook. So this makes
// the panel's script and wasm afresh, in parts, and puts them in place of Trunk's. It also
// shrinks them, the boot script, the style sheets and the workbook reader.
import { execFile } from "node:child_process";
import { createHash } from "node:crypto";
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { promisify } from "node:util";

import { minify } from "terser";

import { namedByLikeness } from "./name-by-likeness.js";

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
  // Nothing but the far end of the stack lies in the first kilobyte of memory.
  "--low-memory-unused",
  // Near copies compress better than the one function with extra arguments that would replace them.
  "--skip-pass=merge-similar-functions",
  // So do small functions written out, rather than called by a number.
  "--always-inline-max-function-size=6",
  // Large functions compress better apart, even if they have only one caller.
  "--one-caller-inline-max-function-size=60",
  // Rebuilds the control flow. That leaves much to clean up, so -Oz runs twice.
  "--flatten",
  "--rereloop",
  "-Oz",
  "-Oz",
];

/** @param {string} path @param {string[]} passes */
const optimise = (path, passes) =>
  run(
    "wasm-opt",
    path,
    "-o",
    path,
    ...passes,
    "--strip-debug",
    "--strip-producers",
    "--strip-target-features",
    ...WASM_FEATURES.map((feature) => `--enable-${feature}`),
  );

/**
 * wasm-bindgen gives each import a long name with a random hash, which does not compress. This numbers
 * them instead, at the same length, in the wasm and in its script alike.
 * @param {string[]} files
 */
function numberImports(files) {
  const numbers = new Map();
  /** @param {string} name */
  const numbered = (name) => {
    if (!numbers.has(name)) numbers.set(name, `${numbers.size}`.padStart(name.length, "_"));
    return numbers.get(name);
  };
  for (const path of files.map((file) => join(scratch, file))) {
    writeFileSync(
      path,
      readFileSync(path, "latin1").replaceAll(/__wbg_\w+?_[0-9a-f]{16}/g, numbered),
      "latin1",
    );
  }
}

/** Takes a wasm file or a script. @param {string} file */
async function shrink(file) {
  const path = resolve(scratch, file);
  if (file.endsWith(".wasm")) {
    await optimise(path, SHRINKING);
    writeFileSync(path, namedByLikeness(readFileSync(path)));
    return optimise(path, ["--reorder-functions-by-name"]);
  }
  const { code = "" } = await minify(readFileSync(path, "utf8"), { module: true });
  writeFileSync(path, code);
}

/** Puts the page's style sheets into one file without comments. @param {string} page */
function joinStyles(page) {
  const link = /<link rel="stylesheet" href="([^"]+)"[^>]*>/g;
  const paths = [...page.matchAll(link)].map(([, href]) => join(dist, href));
  const css = paths
    .map((path) => readFileSync(path, "utf8"))
    .join("")
    .replaceAll(/\/\*.*?\*\//gs, "")
    .replaceAll(/\n\s*/g, "\n");
  const name = `style-${createHash("sha256").update(css).digest("hex").slice(0, 16)}.css`;
  paths.forEach((path) => rmSync(path));
  writeFileSync(join(dist, name), css);
  return page.replaceAll(link, "").replace("</head>", `<link rel="stylesheet" href="./${name}"></head>`);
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

  numberImports(["panel.js", "panel_bg.wasm"]);

  // The splitter also makes a file of the code that several parts share. They all refer to each other, so they
  // share one hash.
  const parts = readdirSync(scratch).filter((file) => file.endsWith(".wasm") && !file.startsWith("panel"));
  const files = ["panel.js", "panel_bg.wasm", "__wasm_split.js", ...parts];
  const others = ["boot.js", "invites-workbook_bg.wasm"].map((name) => resolve(dist, name));
  await Promise.all([...files, ...others].map(shrink));
  const contents = files.map((file) => readFileSync(join(scratch, file)));
  const hash = createHash("sha256").update(Buffer.concat(contents)).digest("hex").slice(0, 16);
  const names = [
    `invites-panel-${hash}.js`,
    `invites-panel-${hash}_bg.wasm`,
    `invites-loader-${hash}.js`,
    ...parts.map((file) => `invites-${file.replace(/^split_|\.wasm$/g, "")}-${hash}.wasm`),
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

  const page = joinStyles(readFileSync(join(dist, "index.html"), "utf8"))
    .replaceAll(/invites-panel-[0-9a-f]+/g, `invites-panel-${hash}`)
    .replace("</head>", `<link rel="modulepreload" href="./${names[2]}"></head>`);
  writeFileSync(join(dist, "index.html"), page);
} finally {
  rmSync(scratch, { recursive: true });
}

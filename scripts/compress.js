// Puts a .br and a .gz beside each file of a built panel: `node scripts/compress.js DIR`.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { brotliCompressSync, constants, gzipSync } from "node:zlib";

const folder = process.argv[2] ?? "dist";
// Brotli's mode for fonts suits wasm better than its general one.
const FOR_WASM = {
  params: { [constants.BROTLI_PARAM_MODE]: constants.BROTLI_MODE_FONT, [constants.BROTLI_PARAM_LGBLOCK]: 16 },
};

// Not config.json: it is there to be edited, and a compressed copy would go stale.
for (const name of readdirSync(folder).filter((name) => /\.(html|css|js|wasm)$/.test(name))) {
  const path = join(folder, name);
  const bytes = readFileSync(path);
  writeFileSync(`${path}.gz`, gzipSync(bytes, { level: 9 }));
  writeFileSync(`${path}.br`, brotliCompressSync(bytes, name.endsWith(".wasm") ? FOR_WASM : {}));
}

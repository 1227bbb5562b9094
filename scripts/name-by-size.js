// Names each function of a wasm file for its size. `wasm-opt --reorder-functions-by-name` then puts
// the instances of one generic function side by side, where they compress about 1% better.

const CODE_SECTION = 10;

/** A number as unsigned LEB128. @param {number} value @returns {number[]} */
const encode = (value) => (value < 128 ? [value] : [(value & 127) | 128, ...encode(value >>> 7)]);

/** Puts the length before `bytes`. @param {Buffer} bytes */
const sized = (bytes) => Buffer.concat([Buffer.from(encode(bytes.length)), bytes]);

/** @param {Buffer} wasm */
function functionBodies(wasm) {
  let at = 8;
  /** @returns {number} */
  const number = () => {
    const byte = wasm[at++];
    return byte < 128 ? byte : byte - 128 + number() * 128;
  };
  const bytes = () => {
    const size = number();
    return wasm.subarray(at, (at += size));
  };
  while (wasm[at++] !== CODE_SECTION) bytes();
  number();
  return Array.from({ length: number() }, bytes);
}

/** Returns `wasm`, which must have no names, with a name section. @param {Buffer<ArrayBuffer>} wasm */
export function namedBySize(wasm) {
  const imports = WebAssembly.Module.imports(new WebAssembly.Module(wasm));
  const first = imports.filter(({ kind }) => kind === "function").length;
  const entries = functionBodies(wasm).map((body, place) => {
    const name = `${`${body.length}`.padStart(7, "0")}_${body.toString("hex", 0, 200)}_${place}`;
    return Buffer.concat([Buffer.from(encode(first + place)), sized(Buffer.from(name))]);
  });
  const names = sized(Buffer.concat([Buffer.from(encode(entries.length)), ...entries]));
  const section = sized(Buffer.concat([sized(Buffer.from("name")), Buffer.from([1]), names]));
  return Buffer.concat([wasm, Buffer.from([0]), section]);
}

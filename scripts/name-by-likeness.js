// Names the functions of a wasm file so that each sorts after those that it is most like.
// `wasm-opt --reorder-functions-by-name` then puts them side by side, where they compress about 2% better.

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

/** Two functions are alike if they share runs of this many bytes. */
const RUN = 5;
/** A run that more functions have than this says nothing about them. */
const COMMON = 200;
/** How much less each earlier function counts than the one after it. */
const FADING = 0.9;

/** Returns the place of each function in the new order. @param {Buffer[]} bodies */
function places(bodies) {
  const runs = bodies.map(
    (body) => new Set(Array.from({ length: body.length - RUN + 1 }, (_, at) => body.readUIntLE(at, RUN))),
  );
  /** @type {Map<number, number[]>} */
  const owners = new Map();
  runs.forEach((own, index) =>
    own.forEach((run) => owners.get(run)?.push(index) ?? owners.set(run, [index])),
  );

  const [left, likeness, placed] = [
    new Set(bodies.keys()),
    new Float64Array(bodies.length),
    bodies.map(() => 0),
  ];
  const weight = (/** @type {number} */ index) => likeness[index] / Math.sqrt(runs[index].size + 1);
  while (left.size > 0) {
    const next = [...left].reduce((best, index) => (weight(index) > weight(best) ? index : best));
    placed[next] = bodies.length - left.size;
    left.delete(next);
    likeness.forEach((value, index) => (likeness[index] = value * FADING));
    for (const run of runs[next]) {
      const sharing = owners.get(run) ?? [];
      if (sharing.length < COMMON) sharing.forEach((index) => (likeness[index] += sharing.length ** -0.5));
    }
  }
  return placed;
}

/** Returns `wasm`, which must have no names, with a name section. @param {Buffer<ArrayBuffer>} wasm */
export function namedByLikeness(wasm) {
  const imports = WebAssembly.Module.imports(new WebAssembly.Module(wasm));
  const first = imports.filter(({ kind }) => kind === "function").length;
  const entries = places(functionBodies(wasm)).map((place, index) => {
    const name = `f${`${place}`.padStart(6, "0")}`;
    return Buffer.concat([Buffer.from(encode(first + index)), sized(Buffer.from(name))]);
  });
  const names = sized(Buffer.concat([Buffer.from(encode(entries.length)), ...entries]));
  const section = sized(Buffer.concat([sized(Buffer.from("name")), Buffer.from([1]), names]));
  return Buffer.concat([wasm, Buffer.from([0]), section]);
}

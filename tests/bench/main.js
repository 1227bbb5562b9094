// Runs the benchmarks named on the command line, or all. See scripts/bench.
import { cpus, totalmem } from "node:os";

const ALL = ["load", "lists", "history", "access", "sending", "proxy"];
const wanted = process.argv.length > 2 ? process.argv.slice(2) : ALL;
if (!wanted.every((name) => ALL.includes(name))) throw new Error(`Choose among: ${ALL.join(", ")}`);

console.log(`${cpus().length} × ${cpus()[0].model}, ${Math.round(totalmem() / 2 ** 30)} GiB`);
for (const name of wanted) {
  console.log(`\n${name}`);
  await (await import(`./${name}.js`)).default();
}

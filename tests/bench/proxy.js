// The proxy against one nginx worker, both logging to a file and in front of the same upstream.
import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, openSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { promisify } from "node:util";

import { startProxy } from "../browser/support/servers.js";
import { medians, report } from "./measure.js";

const REPLY = JSON.stringify(JSON.parse(readFileSync("tests/fixtures/invitation.json")));
const REQUEST = `wrk.method = "POST"
wrk.body = "permission=write&email=john%40example.com"
wrk.headers["Content-Type"] = "application/x-www-form-urlencoded"
wrk.headers["Authorization"] = "Bearer sandbox-token"`;
/** As the panel sends it. The proxy remembers each of these writes, with its reply. */
const REQUEST_WITH_ID = `${REQUEST}
local sent = 0
function request()
  sent = sent + 1
  wrk.headers["x-invites-request-id"] = string.format("%d-%012d", os.time(), sent)
  return wrk.format()
end`;
const MOST_ROUNDS = 60;

async function startNginx(folder, name, http) {
  const probe = createServer().listen(0, "127.0.0.1");
  await once(probe, "listening");
  const address = `127.0.0.1:${probe.address().port}`;
  await once(probe.close(), "close");
  const config = join(folder, `${name}.conf`);
  const scratch = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"]
    .map((kind) => `${kind}_temp_path ${folder}/${kind};`)
    .join(" ");
  writeFileSync(
    config,
    `daemon off; worker_processes 1; pid ${config}.pid; events {} http { ${scratch} ${http(address)} }`,
  );
  const child = spawn("nginx", ["-e", "stderr", "-c", config], { stdio: "inherit" });
  await sleep(500);
  return { address, url: `http://${address}`, stop: () => child.kill() && once(child, "exit") };
}

async function load(folder, url, script = "post.lua") {
  const { stdout } = await promisify(execFile)("wrk", [
    "-t1",
    "-c32",
    "-d5s",
    "-s",
    join(folder, script),
    `${url}/1.0/invitations/roger/ramjet`,
  ]);
  if (/Non-2xx|Socket errors/.test(stdout)) throw new Error(stdout);
  return {
    rate: Number(/Requests\/sec:\s+(\S+)/.exec(stdout)[1]),
    count: Number(/(\d+) requests in/.exec(stdout)[1]),
  };
}

const megabytes = (pid, field) =>
  (Number(new RegExp(`${field}:\\s+(\\d+)`).exec(readFileSync(`/proc/${pid}/status`, "utf8"))[1]) * 1024) /
  1e6;

export default async function () {
  const folder = mkdtempSync(join(tmpdir(), "invites-bench-"));
  writeFileSync(join(folder, "post.lua"), REQUEST);
  writeFileSync(join(folder, "id.lua"), REQUEST_WITH_ID);
  const upstream = await startNginx(
    folder,
    "upstream",
    (at) => `access_log off; server { listen ${at}; default_type application/json; return 200 '${REPLY}'; }`,
  );
  const nginx = await startNginx(
    folder,
    "peer",
    (at) => `access_log ${folder}/access.log; upstream api { server ${upstream.address}; keepalive 32; }
      server { listen ${at}; location / { proxy_pass http://api; proxy_http_version 1.1; proxy_set_header Connection ""; } }`,
  );
  const proxy = await startProxy(upstream.url, [], { stderr: openSync(join(folder, "proxy.log"), "w") });
  try {
    let [served, first] = [0, 0];
    const round = async () => {
      const { rate, count } = await load(folder, proxy.url);
      served += count;
      first ||= megabytes(proxy.pid, "VmRSS");
      return rate;
    };
    const { ours, theirs } = await medians(5, async () => ({
      ours: await round(),
      theirs: (await load(folder, nginx.url)).rate,
    }));
    report("Proxy", ours, "requests/s");
    report("nginx", theirs, "requests/s");
    report("  ratio", ours / theirs, "×", 2);
    for (let rounds = 0; served < 1e6 && rounds < MOST_ROUNDS; rounds++) await round();
    report("Resident after the first five seconds", first, "MB", 1);
    report(`Resident after ${served} requests`, megabytes(proxy.pid, "VmRSS"), "MB", 1);
    report("Resident at its peak", megabytes(proxy.pid, "VmHWM"), "MB", 1);
    const { rate } = await medians(3, () => load(folder, proxy.url, "id.lua"));
    report("Proxy, each request with an id", rate, "requests/s");
    report("Resident after those", megabytes(proxy.pid, "VmRSS"), "MB", 1);
  } finally {
    await Promise.all([proxy, nginx, upstream].map((server) => server.stop()));
    rmSync(folder, { recursive: true });
  }
}

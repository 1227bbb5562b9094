// The real proxy, the sandbox and a plain file server, each on a free loopback port.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { basename, extname } from "node:path";

export const launchOptions = {
  executablePath: process.env.CHROMIUM,
  // No name resolves, so the browser can reach nothing but loopback.
  args: ["--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1", "--no-proxy-server", "--disable-quic"],
};

export async function start(program, args, { stderr = "ignore", env = {} } = {}) {
  const child = spawn(program, args, { env, stdio: ["ignore", "pipe", stderr] });
  const ended = once(child, "exit");
  const failed = ended.then(() => Promise.reject(new Error(`${program} did not start`)));
  const [line] = await Promise.race([once(child.stdout, "data"), failed]);
  const stop = async (signal = "SIGKILL") => {
    child.kill(signal);
    await ended;
  };
  return { url: /http:\S+/.exec(line)[0], pid: child.pid, stop };
}

/**
 * All of its upstreams are always `upstream`. With `oauth` it has the sandbox's OAuth client, and `secret`
 * can make that wrong. BUNDLED_PROXY names an installed binary to test instead.
 */
export function startProxy(
  upstream,
  flags = [],
  { port = 0, stderr, oauth = false, secret = "sandbox-secret" } = {},
) {
  const bundled = process.env.BUNDLED_PROXY;
  const args = [
    "--listen",
    `127.0.0.1:${port}`,
    "--upstream",
    upstream,
    "--org-upstream",
    upstream,
    ...flags,
  ];
  if (!bundled) args.push("--panel", "dist");
  const client = { INVITES_OAUTH_CLIENT_ID: "sandbox-client", INVITES_OAUTH_CLIENT_SECRET: secret };
  const env = { INVITES_OAUTH_UPSTREAM: upstream, ...(oauth ? client : {}) };
  return start(bundled ?? "target/release/invites-proxy", args, { stderr, env });
}

export async function startSandbox(flags = []) {
  const server = await start("target/release/invites-sandbox", ["--listen", "127.0.0.1:0", ...flags]);
  const call = async (command, init) => {
    const response = await fetch(`${server.url}/_sandbox/${command}`, init);
    if (!response.ok) throw new Error(await response.text());
    return response.json();
  };
  const post = (command, body) => call(command, { method: "POST", body: JSON.stringify(body) });
  const requests = async (text = "") =>
    (await call("requests")).filter(({ method, path }) => `${method} ${path}`.includes(text));
  return {
    ...server,
    requests,
    world: async () => (await call("world")).workspaces,
    mail: async () => (await call("world")).mail,
    switches: (values) => post("switches", values),
    faults: (...faults) => post("faults", faults),
    release: () => post("release"),
    change: (change) => post("change", change),
    /** Every repository invitation that arrived, as "address repository permission". */
    invitations: async () =>
      (await requests("POST /1.0/invitations/")).map(({ path, body }) => {
        const form = new URLSearchParams(body);
        return `${form.get("email")} ${path.replace("/1.0/invitations/", "")} ${form.get("permission")}`;
      }),
  };
}

/** Serves dist/ under /tools/invites/ with no headers of note. `host.config` stands in for config.json,
 * `host.headers` are added to each reply, and `host.edit` changes the page. */
export async function startStaticHost() {
  const types = {
    ".html": "text/html",
    ".js": "text/javascript",
    ".css": "text/css",
    ".wasm": "application/wasm",
    ".svg": "image/svg+xml",
  };
  const host = { config: "{}", requests: [], headers: {}, edit: (text) => text };
  const server = createServer(async (request, response) => {
    host.requests.push(request.headers);
    const path = new URL(request.url, "http://host").pathname.replace(/\/$/, "/index.html");
    const file =
      basename(path) === "config.json"
        ? host.config
        : await readFile(`dist/${basename(path)}`).catch(() => null);
    if (file === null || !path.startsWith("/tools/invites/")) return response.writeHead(404).end();
    response.writeHead(200, { "content-type": types[extname(path)] ?? "text/plain", ...host.headers });
    response.end(path.endsWith(".html") ? host.edit(`${file}`) : file);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const origin = `http://127.0.0.1:${server.address().port}`;
  return Object.assign(host, {
    origin,
    url: `${origin}/tools/invites/`,
    stop: () => server.close().closeAllConnections(),
  });
}

export const people = (count, name = "p") =>
  Array.from({ length: count }, (_, n) => `${name}${n}@example.com`);

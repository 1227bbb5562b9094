// The recipe of docs/deployment.md: nginx and the proxy, started from the files in examples/.
import { execFileSync, spawn } from "node:child_process";
import { createHash, X509Certificate } from "node:crypto";
import { once } from "node:events";
import {
  chmodSync,
  cpSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { connect, createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";

import { expect } from "@playwright/test";

import { start } from "./servers.js";

const REQUEST = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout - -subj /CN=127.0.0.1";
const certificate = execFileSync("openssl", REQUEST.split(" "), { stdio: "pipe" });
const publicKey = new X509Certificate(certificate).publicKey.export({ type: "spki", format: "der" });

/** Chromium caches nothing from a host whose certificate it only tolerates, so it is told to trust this one. */
export const TRUST = `--ignore-certificate-errors-spki-list=${createHash("sha256").update(publicKey).digest("base64")}`;

async function freePorts(count) {
  const servers = Array.from({ length: count }, () => createServer().listen(0, "127.0.0.1"));
  await Promise.all(servers.map((server) => once(server, "listening")));
  const ports = servers.map((server) => server.address().port);
  await Promise.all(servers.map((server) => once(server.close(), "close")));
  return ports;
}

const isOpen = (port) =>
  new Promise((resolve) => {
    const socket = connect(port, "127.0.0.1", () => resolve(Boolean(socket.end())));
    socket.on("error", () => resolve(false));
  });

/** The example with this test's names, ports and folders in place of a server's. */
function example(name, replacements) {
  let text = readFileSync(`examples/${name}`, "utf8");
  for (const [from, to] of replacements) {
    expect(text, name).toContain(from);
    text = text.replaceAll(from, to);
  }
  return text;
}

export async function deploy(sandbox, replicas) {
  const folder = mkdtempSync(join(tmpdir(), "invites-deployment-"));
  chmodSync(folder, 0o755);
  const [panelPort, gatewayPort, ...ports] = await freePorts(4);
  const [origin, proxyUrl] = [panelPort, gatewayPort].map((port) => `https://127.0.0.1:${port}`);
  const write = (name, content) => writeFileSync(join(folder, name), content);
  const files = join(folder, "www/invites");
  cpSync("dist", files, { recursive: true });
  const configure = (config) => write("www/invites/config.json", JSON.stringify(config));
  configure({ proxy_url: proxyUrl });
  for (const name of ["fullchain.pem", "privkey.pem"]) write(name, certificate);
  write("oauth-client-secret", "sandbox-secret\n");

  const listening = (name, port) => [
    `443 ssl http2;\n    server_name ${name}`,
    `127.0.0.1:${port} ssl http2;\n    server_name ${name}`,
  ];
  write(
    "site.conf",
    example("nginx.conf", [
      listening("tools.example.com", panelPort),
      listening("invites-proxy.example.com", gatewayPort),
      ["/etc/ssl/invites", folder],
      ["/var/www/tools", join(folder, "www")],
      ["127.0.0.1:8787", `127.0.0.1:${ports[0]}`],
      ["# server 127.0.0.1:8788;", replicas > 1 ? `server 127.0.0.1:${ports[1]};` : ""],
    ]),
  );
  // This is what Debian's own nginx.conf puts around a site.
  const temporary = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"].map(
    (kind) => `${kind}_temp_path ${folder}/${kind};`,
  );
  write(
    "nginx.conf",
    `daemon off; pid ${folder}/pid; error_log ${folder}/error.log;
    load_module /usr/lib/nginx/modules/ngx_http_brotli_static_module.so;
    events {}
    http { include /etc/nginx/mime.types; gzip on; access_log ${folder}/access.log; ${temporary.join(" ")} include ${folder}/site.conf; }`,
  );
  const nginx = spawn(
    "/usr/sbin/nginx",
    ["-e", join(folder, "error.log"), "-c", join(folder, "nginx.conf")],
    { stdio: "inherit" },
  );
  await expect.poll(() => isOpen(gatewayPort)).toBe(true);

  const proxies = [];
  async function startReplica(number) {
    const unit = example("invites-proxy.service", [
      ["127.0.0.1:8787", `127.0.0.1:${ports[number]}`],
      ["https://tools.example.com", origin],
      ["YOUR_CLIENT_ID", "sandbox-client"],
      ["%d", folder],
    ]);
    const env = Object.fromEntries(
      [...unit.matchAll(/^Environment=(\w+)=(.*)$/gm)].map((match) => match.slice(1)),
    );
    const upstreams = ["--upstream", "--org-upstream", "--oauth-upstream"].flatMap((flag) => [
      flag,
      sandbox.url,
    ]);
    proxies[number] = await start("target/release/invites-proxy", upstreams, { env });
  }
  for (let number = 0; number < replicas; number++) await startReplica(number);
  await sandbox.change({ callback_url: `${origin}/invites/` });

  return {
    url: `${origin}/invites/`,
    proxyUrl,
    configure,
    startReplica,
    /** Stops it as systemd does. */
    stopReplica: (number) => proxies[number].stop("SIGTERM"),
    logs: () => ["access.log", "error.log"].map((name) => readFileSync(join(folder, name), "utf8")).join(""),
    /** Puts the same panel there under another hash, as a new release has. */
    upgrade() {
      const [, hash] = /invites-panel-([0-9a-f]+)/.exec(readFileSync(join(files, "index.html"), "utf8"));
      const renamed = (text) => text.replaceAll(hash, "f".repeat(hash.length));
      for (const name of readdirSync(files)) {
        const path = join(files, name);
        if (/\.(html|js)\.(br|gz)$/.test(name)) rmSync(path);
        else if (/\.(html|js)$/.test(name)) writeFileSync(renamed(path), renamed(readFileSync(path, "utf8")));
        else renameSync(path, renamed(path));
      }
    },
    async stop() {
      await Promise.all([once(nginx, "exit"), nginx.kill(), ...proxies.map((proxy) => proxy.stop())]);
      rmSync(folder, { recursive: true });
    },
  };
}
